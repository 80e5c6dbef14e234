//! Looking a texture up by a map of coordinates.

use crate::prelude::random::Key;
use crate::prelude::*;
use crate::shared::formulas::chance;
use crate::shared::moving::Cargo;
use crate::shared::pyramid::{Patches, Pyramid};
use crate::shared::sampler::{self, Bounds};
use crate::shared::settings::{both_ways, turns};
use crate::shared::slopes::{cross, gentler};

node! {
    /// Shows a texture at the coordinates that a map gives, such as the `Uv` of a pattern.
    ///
    /// Connect the pattern's `Id` too, and each cell shows another part of the input: every plank
    /// gets its own wood. The input is filtered wherever it shrinks, and cell borders stay sharp.
    Sample {
        /// The texture to look up.
        input: Signal,
        /// Where to look: red is across and green is down, each in 0..1.
        uv: Signal,
        /// A value that is constant within each cell, from which its random choices follow.
        id: Option<Gray>,
        /// The share of the input that 0..1 covers, or `(across, down)`. Give it the proportions
        /// of the cells to keep the input from stretching.
        span: Scale = 1 => range(0, 64).slider(0.05, 2),
        /// Turns the input within each cell, in degrees clockwise.
        angle: f64 = 0 => slider(-180, 180),
        /// With `id`: the range of each cell's random move, as a share of the input.
        vary_offset: f64 = 1 => range(0, 16).slider(0, 1),
        /// With `id`: the range of each cell's random turn, in degrees. 360 is any direction.
        vary_angle: f32 = 0 => range(0, 360),
        /// Makes the turn of `vary_angle` a multiple of this. 180 keeps the line of a grain.
        angle_step: f32 = 0 => range(0, 360),
        /// What lies beyond the frame of the input.
        edge: Edge = Auto,
        /// With `id`: picks other moves and turns.
        seed: Seed = 0,
    } => example(
        "Sample(input: Perlin(scale: (2, 24)), uv: Voronoi(scale: 4, output: Uv),
            id: Voronoi(scale: 4, output: Id), span: 0.7, vary_angle: 360)"
    ).within(0.0, 1.0).positional().moves("input")
}

impl Node for Sample {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.id.is_none() {
            let random = ["vary_offset", "vary_angle", "angle_step", "seed"];
            builder.idle(&random, "without an `id`");
        }
        let size = sampler::extent(builder.frame());
        let span = both_ways(self.span);
        let lookup = Lookup {
            size,
            span: [0, 1].map(|axis| (span[axis] * size[axis]) as f32),
            turns: turns(self.angle),
            vary_offset: if self.id.is_some() { self.vary_offset } else { 0.0 },
            vary_turns: if self.id.is_some() { self.vary_angle / 360.0 } else { 0.0 },
            turn_step: self.angle_step / 360.0,
            key: builder.random(self.seed, "sample").key(),
        };
        let cargo = Cargo::new(builder, self.input, self.edge);
        let input = cargo.level(builder);
        let bounds = lookup.bounds();
        let endless = input.borders().map(|border| border == Border::Endless);
        let limits = [0, 1].map(|axis| if endless[axis] { bounds[axis] } else { [-1e12, 1e12] });
        let pyramid = Pyramid::new(builder, input, f64::MAX);
        let id = self.id.map_or_else(|| builder.constant(0.0), Signal::from);
        let patches = move |tile: &Tile| Patches { limits, ..lookup.patches(tile) };
        let step = reading(builder.step(input.format()), self.uv, id);
        let sampled = pyramid.sample(step, 2, move |_| limits, patches);
        let jacobian = move |tile: &Tile| lookup.patches(tile).sides;
        Ok(cargo.turned(builder, sampled, |step| (reading(step, self.uv, id), 2), jacobian))
    }
}

/// Gives a step the two inputs that [`Lookup::patches`] reads.
fn reading<'b, 'a>(step: StepBuilder<'b, 'a>, uv: Signal, id: Signal) -> StepBuilder<'b, 'a> {
    step.around(uv, Edge::Auto, |rect| rect.grow(1, 1)).input(id)
}

#[derive(Clone, Copy)]
struct Lookup {
    size: [f64; 2],
    /// The pixels that coordinates from 0 to 1 cover.
    span: [f32; 2],
    turns: f32,
    vary_offset: f64,
    vary_turns: f32,
    turn_step: f32,
    key: Key,
}

impl Lookup {
    /// What coordinates in 0..1 can show.
    fn bounds(self) -> Bounds {
        let turned = self.turns != 0.0 || self.vary_turns != 0.0;
        [0, 1].map(|axis| {
            let span =
                if turned { math::length(self.span[0], self.span[1]) } else { self.span[axis] };
            let width = f64::from(span) + self.vary_offset * self.size[axis];
            [-width, width].map(|offset| (self.size[axis] + offset) / 2.0)
        })
    }

    fn patches(self, tile: &Tile) -> Patches {
        let (width, area) = (tile.rect.width, tile.rect.area());
        // For u and then v: the offset from the middle, and its change across and down.
        let [u, v] = [0, 1].map(|channel| {
            let (window, span) = (tile.window(0, channel), self.span[channel]);
            let mut planes: [Vec<f32>; 3] = std::array::from_fn(|_| vec![0.0; area]);
            for row in 0..tile.rect.height {
                let cross = cross(&window, row);
                let out = planes.each_mut().map(|plane| &mut plane[row * width..][..width]);
                per_pixel!(tile.simd, cross, out, |[here, left, right, above, below]| {
                    let across = gentler(here - left, right - here);
                    [(here - 0.5) * span, across * span, gentler(here - above, below - here) * span]
                });
            }
            planes
        });
        let mut patches = Patches::new(tile);
        let ([xs, ys], [ax, ay, bx, by]) = (&mut patches.centers, &mut patches.sides);
        let mut start = 0;
        for run in tile.input(1).gray().chunk_by(|a, b| a.to_bits() == b.to_bits()) {
            let (middle, (sin, cos)) = self.cell(run[0]);
            for pixel in start..start + run.len() {
                let turned = |plane: usize| {
                    let (u, v) = (u[plane][pixel], v[plane][pixel]);
                    (cos * u + sin * v, cos * v - sin * u)
                };
                let (x, y) = turned(0);
                (xs[pixel], ys[pixel]) = (middle[0] + f64::from(x), middle[1] + f64::from(y));
                (ax[pixel], ay[pixel]) = turned(1);
                (bx[pixel], by[pixel]) = turned(2);
            }
            start += run.len();
        }
        patches
    }

    /// The place that the middle of a cell shows, and the sine and cosine of its turn.
    fn cell(self, id: f32) -> ([f64; 2], (f32, f32)) {
        let hash = self.key.at(id.to_bits().into(), 0);
        let swing = |index: usize| chance(hash, index as u32) - 0.5;
        let middle =
            [0, 1].map(|axis| self.size[axis] * (0.5 + self.vary_offset * f64::from(swing(axis))));
        let turn = swing(2) * self.vary_turns;
        let stepped = (turn / self.turn_step).round_ties_even() * self.turn_step;
        (middle, math::sin_cos_turns(self.turns + if stepped.is_finite() { stepped } else { turn }))
    }
}
