//! The flags that make many jobs of one graph, and take a share of them.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use texgraph::Rect;

use crate::flags;

const MOST_JOBS: u64 = 100_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Batches")]
pub struct BatchFlags {
    /// Render each seed from A to B, both included
    #[arg(long, value_name = "A..B", value_parser = seeds, conflicts_with = "seed")]
    seeds: Option<RangeInclusive<u64>>,
    /// Cut the picture into C columns and R rows of files
    #[arg(long, value_name = "CxR", value_parser = flags::size)]
    tiles: Option<(usize, usize)>,
    /// Do only every Nth job from the Kth, with K from 1 to N
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
}

/// What sets one of a graph's jobs apart.
#[derive(Clone, Copy)]
pub struct Variant {
    pub seed: Option<u64>,
    pub tile: Option<Tile>,
}

/// For each axis, a tile's index and the number of tiles.
#[derive(Clone, Copy)]
pub struct Tile(pub [(usize, usize); 2]);

impl BatchFlags {
    /// The jobs of each graph, in order.
    pub fn variants(&self) -> Result<Vec<Variant>> {
        let (columns, rows) = self.tiles.unwrap_or((1, 1));
        let seed_count =
            self.seeds.as_ref().map_or(1, |seeds| (seeds.end() - seeds.start()).saturating_add(1));
        let count = seed_count.saturating_mul(columns as u64).saturating_mul(rows as u64);
        ensure!(
            count <= MOST_JOBS,
            "--seeds and --tiles make {count} jobs a graph, past the limit of {MOST_JOBS}"
        );
        let variant = |index: usize| Variant {
            seed: self
                .seeds
                .as_ref()
                .map(|seeds| seeds.start() + (index / (columns * rows)) as u64),
            tile: self
                .tiles
                .map(|_| Tile([(index % columns, columns), (index / columns % rows, rows)])),
        };
        Ok((0..count as usize).map(variant).collect())
    }

    /// Whether the job with this index, among those of all the graphs, is for this process.
    pub fn owns(&self, job: usize) -> bool {
        self.shard.is_none_or(|(own, count)| job % count == own - 1)
    }
}

impl Tile {
    /// Its share of `whole`. Tiles differ in size by a pixel at most.
    pub fn of(self, whole: Rect) -> Result<Rect> {
        let [(_, columns), (_, rows)] = self.0;
        ensure!(
            columns <= whole.width && rows <= whole.height,
            "{}x{} pixels cannot be cut into {columns}x{rows} tiles",
            whole.width,
            whole.height
        );
        let cut = |start: i64, len: usize, (index, count): (usize, usize)| {
            let edge = |index: usize| start + (len as u64 * index as u64 / count as u64) as i64;
            edge(index)..edge(index + 1)
        };
        Ok(Rect::spanning(
            cut(whole.x, whole.width, self.0[0]),
            cut(whole.y, whole.height, self.0[1]),
        ))
    }
}

fn seeds(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let ends = text
        .split_once("..")
        .map(|(first, last)| (first.parse(), last.trim_start_matches('=').parse()));
    match ends {
        Some((Ok(first), Ok(last))) if first <= last => Ok(first..=last),
        _ => Err("write the first and the last seed, such as 1..20"),
    }
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    match text.split_once('/').map(|(own, count)| (own.parse(), count.parse())) {
        Some((Ok(own @ 1..), Ok(count))) if own <= count => Ok((own, count)),
        _ => Err("write K/N with K from 1 to N, such as 2/8"),
    }
}
