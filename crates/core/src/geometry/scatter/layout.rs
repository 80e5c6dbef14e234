//! Where the copies lie. Each follows from the hash of its cell, so any tile can find its own.

use crate::prelude::random::Key;
use crate::prelude::*;
use crate::shared::formulas::chance;
use crate::shared::sampler::{self, Reader};

/// Random points are dealt to cells about this many at a time: enough to clump as chance does.
const POINTS_A_CELL: f64 = 8.0;

/// The cells that hold the centres of the copies.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// In the frame, across and down.
    cells: [f64; 2],
    /// The size of one, in pixels.
    cell: [f64; 2],
    wrap: [bool; 2],
    jitter: f64,
    stagger: f64,
    /// The points that the cells of a frame share, if not one each.
    points: Option<i64>,
}

impl Grid {
    pub fn regular(frame: Frame, cells: [f64; 2], jitter: f64, stagger: f64) -> Self {
        let cell = [0, 1].map(|axis| sampler::extent(frame)[axis] / cells[axis]);
        Self { cells, cell, wrap: frame.wrap, jitter, stagger, points: None }
    }

    pub fn random(frame: Frame, count: u32) -> Self {
        let cells = (f64::from(count) / POINTS_A_CELL).max(1.0);
        let across = (cells / frame.aspect()).sqrt().clamp(1.0, cells).round();
        let cells = [across, (cells / across).round().max(1.0)];
        Self { points: Some(count.into()), ..Self::regular(frame, cells, 1.0, 0.0) }
    }

    /// Copies in the frame.
    pub fn count(self) -> f64 {
        self.points.map_or(self.cells[0] * self.cells[1], |points| points as f64)
    }

    /// The width in pixels of the largest copy that fits the space each has.
    pub fn room(self, frame: Frame) -> f64 {
        match self.points {
            Some(_) => frame.width as f64 / self.count().sqrt(),
            None => self.cell[0].min(self.cell[1] / frame.aspect()),
        }
    }

    fn points_in(self, [column, row]: [i64; 2]) -> u32 {
        let Some(points) = self.points else { return 1 };
        let [across, down] = self.cells.map(|cells| cells as i64);
        let index = row.rem_euclid(down) * across + column.rem_euclid(across);
        ((index + 1) * points / (across * down) - index * points / (across * down)) as u32
    }

    /// The hash and the centre of each copy whose centre lies within `bounds`.
    fn points(self, key: Key, bounds: sampler::Bounds) -> Vec<(u32, [f64; 2])> {
        let range = |axis: usize, stagger: f64| {
            let [low, high] = bounds[axis].map(|place| place / self.cell[axis]);
            (low - stagger).floor() as i64..=high.floor() as i64
        };
        let mut points = Vec::new();
        for row in range(1, 0.0) {
            for column in range(0, self.stagger) {
                let cell = [column, row];
                let home = [0, 1].map(|axis| match self.wrap[axis] {
                    true => cell[axis].rem_euclid(self.cells[axis] as i64),
                    false => cell[axis],
                });
                let shift = [self.stagger * (home[1] & 1) as f64, 0.0];
                for point in 0..self.points_in(home) {
                    let hash = random::derive(key.at(home[0], home[1]), point);
                    let center = [0, 1].map(|axis| {
                        let stray = f64::from(chance(hash, axis as u32) - 0.5) * self.jitter;
                        (cell[axis] as f64 + 0.5 + shift[axis] + stray) * self.cell[axis]
                    });
                    if (0..2).all(|a| (bounds[a][0]..=bounds[a][1]).contains(&center[a])) {
                        points.push((hash, center));
                    }
                }
            }
        }
        points
    }
}

/// One copy.
pub struct Placed {
    /// In pixels.
    pub center: [f64; 2],
    /// Its size as a share of the largest.
    pub share: f64,
    /// Its width and height in pixels.
    pub size: [f64; 2],
    pub turns: f32,
    pub value: f32,
    pub id: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub grid: Grid,
    pub key: Key,
    /// Of the largest copy, in pixels.
    pub size: [f64; 2],
    pub turns: f32,
    pub vary_size: f64,
    pub vary_turns: f32,
    pub vary_value: f32,
}

impl Layout {
    /// How many copies at most lie on the average pixel.
    pub fn layers(self, frame: Frame) -> f64 {
        self.grid.count() * self.size[0] * self.size[1] / frame.rect().area() as f64
    }

    /// The pixels from the centre of a copy to beyond the farthest that it touches.
    pub fn reach(self) -> f64 {
        // An edge fades over a pixel, or over a pixel of the input if that is larger.
        let [width, height] = self.size;
        let input = [0, 1].map(|axis| self.grid.cell[axis] * self.grid.cells[axis]);
        let (x, y) = (width + (width / input[0]).max(1.0), height + (height / input[1]).max(1.0));
        (x * x + y * y).sqrt() / 2.0 + 0.01
    }

    /// The copies that may touch `rect`, from the bottom up. `maps` are density, size and angle.
    pub fn copies(self, rect: Rect, maps: &mut [Option<Reader>; 3]) -> Vec<Placed> {
        let mut points = self.grid.points(self.key, sampler::around(rect, [self.reach(); 2]));
        // The sort is stable, so even a copy that overlaps its own repeat has one order everywhere.
        points.sort_by_key(|&(hash, _)| hash);
        let [xs, ys] =
            [0, 1].map(|a| points.iter().map(|(_, center)| center[a]).collect::<Vec<_>>());
        let [densities, sizes, turns] = [(0, 1.0), (1, 1.0), (2, 0.0)].map(|(map, default)| {
            let mut values = vec![default; points.len()];
            if let Some(map) = &mut maps[map] {
                map.read(&xs, &ys, &mut values);
            }
            values
        });
        let placed = points.into_iter().enumerate().filter_map(|(index, (hash, center))| {
            let share = 1.0 - self.vary_size * f64::from(chance(hash, 2));
            let share = share * f64::from(saturate(sizes[index]));
            (chance(hash, 3) < densities[index] && share > 1e-6).then(|| Placed {
                center,
                share,
                size: self.size.map(|side| side * share),
                turns: self.turns + turns[index] + self.vary_turns * (chance(hash, 4) - 0.5),
                value: 1.0 - self.vary_value * chance(hash, 5),
                id: 1.0 - chance(hash, 6),
            })
        });
        placed.collect()
    }
}
