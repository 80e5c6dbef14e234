//! `texgraph render`.

mod destination;
mod encoding;
mod job;
mod plan;
mod summary;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail};
use texgraph::Rect;
use texgraph::material::Target;

use crate::flags::{self, EngineFlags, GraphFlags, is_stream};
use crate::{Status, console};
pub use destination::Claims;
use encoding::EncodingFlags;
use job::Job;
use summary::Summary;

/// Four digits number them all.
const MOST_FRAMES: u16 = 10_000;

/// Render graphs to image files
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  texgraph render marble.ron -o marble.png\n  \
                        texgraph render bricks.ron -o maps/ --size 2048 --set rows=12\n  \
                        texgraph render bricks.ron -o maps/ --target godot\n  \
                        texgraph render reptile.ron -o skin.gif --frames 50 --size 256")]
pub struct Render {
    /// Graph files; `-` is standard input
    #[arg(required = true, value_name = "GRAPH")]
    graphs: Vec<PathBuf>,
    /// A file for the main output, a folder/ for every output, or `-` for standard output. It may
    /// hold {graph}, {output}, {seed} and {frame}
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    graph: GraphFlags,
    /// Render this output; may be repeated
    #[arg(long, value_name = "NAME")]
    output: Vec<String>,
    /// Render this named node instead of the outputs
    #[arg(long, value_name = "NAME", conflicts_with = "output")]
    node: Option<String>,
    #[command(flatten)]
    encoding: EncodingFlags,
    /// Pack the material's maps for an engine, with a material file for glTF and Godot
    #[arg(long, value_enum, value_name = "ENGINE", conflicts_with_all = ["node", "frames"])]
    target: Option<TargetFlag>,
    /// Render N frames as $time runs from 0 towards 1, to numbered files or one .gif or .apng
    #[arg(long, value_name = "N", value_parser = frames)]
    frames: Option<u16>,
    /// The frames a second of a GIF or APNG [default: 25]
    #[arg(long, value_name = "N", requires = "frames")]
    fps: Option<u16>,
    /// Render only these pixels of the full size; they may lie outside the frame
    #[arg(long, value_name = "X,Y,W,H", value_parser = flags::region, allow_hyphen_values = true)]
    region: Option<Rect>,
    #[command(flatten)]
    engine: EngineFlags,
    /// Print the files written, timings and cache counts as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TargetFlag {
    Gltf,
    Godot,
    Unity,
    Unreal,
}

impl From<TargetFlag> for Target {
    fn from(flag: TargetFlag) -> Self {
        match flag {
            TargetFlag::Gltf => Self::Gltf,
            TargetFlag::Godot => Self::Godot,
            TargetFlag::Unity => Self::Unity,
            TargetFlag::Unreal => Self::Unreal,
        }
    }
}

fn frames(text: &str) -> Result<u16, String> {
    let count = text.parse().ok().filter(|count| (1..=MOST_FRAMES).contains(count));
    count.ok_or_else(|| format!("write a whole number from 1 to the limit of {MOST_FRAMES} frames"))
}

impl Render {
    pub fn run(&self) -> Result<Status> {
        if self.json && self.out.as_deref().is_some_and(is_stream) {
            bail!("--json and `-o -` cannot share standard output");
        }
        let (start, mut status) = (Instant::now(), Status::Success);
        let mut fail = |error: anyhow::Error| status = status.max(console::failure(&error));
        let jobs: Vec<Job> =
            self.graphs.iter().filter_map(|path| self.job(path).map_err(&mut fail).ok()).collect();
        self.refuse_clashes(&jobs)?;
        let mut evaluator = self.engine.evaluator()?;
        if jobs.len() == 1 && self.frames.is_none() {
            // Nothing would ever read what was kept.
            evaluator = evaluator.cache_budget(0);
        }
        let mut summary = Summary::new(self.json, start);
        for job in jobs {
            job.run(&evaluator, &mut summary).unwrap_or_else(&mut fail);
        }
        summary.finish(self.engine.simd(), evaluator.install(rayon::current_num_threads))?;
        Ok(status)
    }

    fn refuse_clashes(&self, jobs: &[Job]) -> Result<()> {
        let mut claims = Claims::default();
        let named = jobs.iter().flat_map(|job| job.frames.first.files());
        self.graphs
            .iter()
            .filter(|path| !is_stream(path))
            .chain(named)
            .for_each(|path| claims.read(path));
        for job in jobs {
            for file in &job.files {
                let what = format!("{:?} of {}", file.output, job.path.display());
                file.paths.iter().try_for_each(|path| claims.write(path, what.clone()))?;
            }
            if let Some((path, _)) = &job.material {
                claims.write(path, format!("the material of {}", job.path.display()))?;
            }
        }
        claims.finish()
    }
}
