//! Woven threads.

use super::grid::{self, Grid};
use crate::prelude::random::Key;
use crate::prelude::*;
use crate::shared::formulas::chance;

choice! {
    pub enum Draft {
        /// Over one and under one. It repeats every 2 threads.
        Plain,
        /// Over two and under two, in pairs. It repeats every 4 threads.
        Basket,
        /// Over two and under two, in diagonal ribs. It repeats every 4 threads.
        Twill,
        /// Over three and under one, in diagonal ribs. It repeats every 4 threads.
        Denim,
        /// A twill whose ribs turn back. It repeats every 8 threads across and 4 down.
        Herringbone,
        /// Over seven and under one, with the dips scattered. It repeats every 8 threads.
        Satin,
    }
}

choice! {
    pub enum Output {
        /// Round threads that rise and dip, with 0 in the gaps.
        Height,
        /// 1 on the threads and 0 in the gaps, antialiased.
        Mask,
        /// 1 where an upright thread is on top, and 0 on level threads and in gaps, antialiased.
        Warp,
        /// A random value in 0..1 for each thread. A gap has that of the nearest.
        Id,
        /// From 0 to 1 along the top thread at each crossing in red, and across it in green.
        Uv,
    }
}

node! {
    /// Threads that pass over and under one another: cloth, wicker and carbon fibre.
    ///
    /// Its ports all show the same threads.
    Weave {
        /// The order of over and under.
        kind: Draft = Plain,
        /// Threads across, or across and down. A wrapped axis needs whole repeats.
        scale: Scale = 8 => slider(8, 256),
        /// What to show.
        output: Output = Height,
        /// The width of a thread, as a share of the step from one to the next.
        width: f32 = 0.8 => range(0.01, 1),
        /// Each thread is thinner at random by up to this share.
        uneven: f32 = 0 => range(0, 1),
        /// Picks other random values.
        seed: Seed = 0,
    } => example("Weave(kind: Twill, scale: 12, uneven: 0.15)").within(0.0, 1.0)
}

/// A thread's height is `FLOOR`, up to `LIFT` for passing over, and up to `BULGE` for being round.
const FLOOR: f32 = 0.1;
const LIFT: f32 = 0.55;
const BULGE: f32 = 0.35;

impl Draft {
    fn repeat(self) -> [i64; 2] {
        match self {
            Self::Plain => [2, 2],
            Self::Basket | Self::Twill | Self::Denim => [4, 4],
            Self::Herringbone => [8, 4],
            Self::Satin => [8, 8],
        }
    }

    /// 1 if the upright thread is on top at a crossing, and 0 if not.
    fn over(self, column: i64, row: i64) -> f32 {
        let (x, y) = (column & 7, row & 7);
        f32::from(match self {
            Self::Plain => (x + y) % 2 == 0,
            Self::Basket => (x / 2 + y / 2) % 2 == 0,
            Self::Twill => (x + y) % 4 < 2,
            Self::Denim => (x + y) % 4 < 3,
            Self::Herringbone => (if x < 4 { x } else { 9 - x } + y) % 4 < 2,
            Self::Satin => (3 * x + y) % 8 != 0,
        })
    }
}

impl Node for Weave {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (frame, [across, down]) = (builder.frame(), self.kind.repeat());
        grid::check_repeat(frame, self.scale, across as f64, &format!("`{:?}`", self.kind))?;
        let grid = Grid::new(frame, self.scale.cells_shaped(frame, 1.0, down as f64)?);
        let format = if self.output == Output::Uv { Format::Xyz } else { Format::Gray };
        let (mean, visibility) = (self.mean(), grid::visibility(grid.shorter_side()));
        if visibility == 0.0 {
            return Ok(grid::mean_only(builder, format, mean));
        }
        let key = builder.random(self.seed, "weave").key();
        Ok(builder.step(format).cost(1.5).joint((self.output, mean), move |siblings| {
            self.draw(grid, key, siblings);
            for Sibling { part: (_, mean), out, .. } in siblings {
                grid::fade_to_mean(out, *mean, visibility);
            }
        }))
    }
}

/// A pixel against the nearest thread of one direction. Lengths are in steps between threads.
#[derive(Clone, Copy)]
struct Thread {
    offset: f32,
    width: f32,
    id: f32,
    /// The pixels in a step.
    pixels: f32,
}

impl Thread {
    #[inline(always)]
    fn cover(self) -> f32 {
        grid::bands(self.offset.abs(), self.width, self.pixels)
    }

    /// Where the pixel lies from one side to the other, in -1..1.
    #[inline(always)]
    fn across(self) -> f32 {
        2.0 * self.offset / self.width
    }

    /// How much of the pixel belongs to the next thread's cell.
    #[inline(always)]
    fn spill(self) -> f32 {
        saturate(0.5 - (0.5 - self.offset.abs()) * self.pixels)
    }
}

/// A pixel near the crossing of two threads.
#[derive(Clone, Copy)]
struct Crossing {
    warp: Thread,
    weft: Thread,
    /// Whether the warp is on top here, at the nearer crossing beside, and at that above or below.
    over: [f32; 3],
}

impl Crossing {
    #[inline(always)]
    fn height(self) -> f32 {
        let Self { warp, weft, over: [here, beside, beyond] } = self;
        let height = |thread: Thread, from: f32, to: f32, along: f32| {
            let lift = from + (to - from) * math::smoothstep(along.abs());
            let across = thread.across();
            FLOOR + LIFT * lift + BULGE * max(1.0 - across * across, 0.0)
        };
        let upright = height(warp, here, beyond, weft.offset);
        let level = height(weft, 1.0 - here, 1.0 - beside, warp.offset);
        let (a, b) = (warp.cover(), weft.cover());
        a * b * max(upright, level) + a * (1.0 - b) * upright + (1.0 - a) * b * level
    }

    #[inline(always)]
    fn warp_share(self) -> f32 {
        let Self { warp, weft, over: [here, beside, beyond] } = self;
        let over = saturate(here + (beside - here) * warp.spill() + (beyond - here) * weft.spill());
        warp.cover() * (1.0 - weft.cover() * (1.0 - over))
    }

    #[inline(always)]
    fn shows_warp(self) -> bool {
        let (warp, weft) = (self.warp.across().abs(), self.weft.across().abs());
        if max(warp, weft) <= 1.0 { self.over[0] == 1.0 } else { warp < weft }
    }

    #[inline(always)]
    fn uv(self) -> [f32; 3] {
        let (along, across) = match self.shows_warp() {
            true => (self.weft.offset, -self.warp.across()),
            false => (self.warp.offset, self.weft.across()),
        };
        [0.5 + along, saturate(0.5 + 0.5 * across), 0.0]
    }
}

impl Weave {
    fn mean(&self) -> f32 {
        let width = self.width * (1.0 - self.uneven / 2.0);
        let over = (0..64).map(|at| self.kind.over(at % 8, at / 8)).sum::<f32>() / 64.0;
        let (crossed, single) = (width * width, 2.0 * width * (1.0 - width));
        let height = |lift: f32| FLOOR + LIFT * lift + BULGE * 2.0 / 3.0;
        match self.output {
            // The top thread of a crossing has on average made most of its climb.
            Output::Height => crossed * height(0.9) + single * height(0.5),
            Output::Mask => crossed + single,
            Output::Warp => crossed * over + single / 2.0,
            Output::Id | Output::Uv => 0.5,
        }
    }

    /// The nearest thread to a column or row of pixels, with its number and that of the next nearest.
    fn thread(&self, grid: Grid, key: Key, axis: usize, pixel: i64) -> (Thread, [i64; 2]) {
        let place = (pixel as f64 + 0.5) / grid.size[axis];
        let (index, offset) = (place.floor() as i64, (place - place.floor() - 0.5) as f32);
        let hash = key.at(grid.wrap(axis, index), axis as i64);
        let width = self.width * (1.0 - self.uneven * chance(hash, 0));
        let thread =
            Thread { offset, width, id: random::unit(hash), pixels: grid.size[axis] as f32 };
        (thread, [index, if offset < 0.0 { index - 1 } else { index + 1 }])
    }

    /// The outputs share the tables of threads.
    fn draw(&self, grid: Grid, key: Key, siblings: &mut [Sibling<(Output, f32)>]) {
        let tile = siblings[0].tile;
        let warps: Vec<_> = tile.rect.columns().map(|x| self.thread(grid, key, 0, x)).collect();
        let table = |value: &dyn Fn(Thread, [i64; 2]) -> f32| -> Vec<f32> {
            warps.iter().map(|&(thread, columns)| value(thread, columns)).collect()
        };
        let threads = [table(&|t, _| t.offset), table(&|t, _| t.width), table(&|t, _| t.id)];
        let [here, beside] = [0, 1].map(|which| {
            let row = |row| table(&|_, columns| self.kind.over(columns[which], row));
            (0..self.kind.repeat()[1]).map(row).collect::<Vec<_>>()
        });
        let pixels = grid.size[0] as f32;
        let outputs: Vec<Output> = siblings.iter().map(|sibling| sibling.part.0).collect();
        let planes = siblings.iter_mut().flat_map(|sibling| sibling.out.iter());
        let mut rows: Vec<_> = planes.map(|plane| tile.rows(plane)).collect();
        for y in tile.rect.rows() {
            let (weft, indices) = self.thread(grid, key, 1, y);
            let [row, next] = indices.map(|row| row.rem_euclid(here.len() as i64) as usize);
            let planes: [&[f32]; 6] =
                [&threads[0], &threads[1], &threads[2], &here[row], &beside[row], &here[next]];
            let mut outs = rows.iter_mut().filter_map(|rows| Some(rows.next()?.1));
            macro_rules! each {
                (|$crossing:ident| $formula:expr) => {{
                    let outs = std::array::from_fn(|_| outs.next().unwrap_or_default());
                    per_pixel!(tile.simd, planes, outs, |[offset, width, id, a, b, c]| {
                        let warp = Thread { offset, width, id, pixels };
                        let $crossing = Crossing { warp, weft, over: [a, b, c] };
                        $formula
                    })
                }};
            }
            for output in &outputs {
                match output {
                    Output::Height => each!(|at| [at.height()]),
                    Output::Mask => {
                        each!(|at| [1.0 - (1.0 - at.warp.cover()) * (1.0 - weft.cover())])
                    }
                    Output::Warp => each!(|at| [at.warp_share()]),
                    Output::Id => each!(|at| [if at.shows_warp() { at.warp.id } else { weft.id }]),
                    Output::Uv => each!(|at| at.uv()),
                }
            }
        }
    }
}
