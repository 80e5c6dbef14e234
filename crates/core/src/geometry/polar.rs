//! Between rows and rings.

use std::f32::consts::TAU;

use crate::prelude::*;
use crate::shared::moving::Cargo;
use crate::shared::pyramid::{Patches, Pyramid};
use crate::shared::sampler::{self, Level};
use crate::shared::settings::turns;

choice! {
    pub enum Direction {
        /// Rows become rings: the top row shrinks to the centre, and columns become spokes.
        ToRings,
        /// Rings become rows, which undoes `ToRings`. The result tiles across.
        ToRows,
    }
}

node! {
    /// Bends a texture round a point, or unrolls it from one.
    ///
    /// It is filtered wherever it shrinks, so the spokes do not alias where they meet.
    Polar {
        /// The texture to bend.
        input: Signal,
        /// Which way to bend.
        direction: Direction = ToRings,
        /// The position of the point.
        center: (f64, f64) = (0.5, 0.5) => slider(0, 1),
        /// The radius of the ring that matches the bottom row, as a length.
        radius: f64 = 0.5 => range(0.01, 16).slider(0.05, 1),
        /// Where the left edge lies, in degrees clockwise from the right.
        angle: f64 = 0 => slider(-180, 180),
        /// What lies beyond the frame. With `ToRings`, `Transparent` leaves a disc.
        edge: Edge = Auto,
    } => example("Polar(input: Tiling(kind: Hexagon, scale: (18, 6)), radius: 0.72)")
        .within(0.0, 1.0).positional().moves("input")
}

impl Node for Polar {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let frame = builder.frame();
        let [width, height] = sampler::extent(frame);
        let rings = Rings {
            center: sampler::in_pixels(frame, self.center),
            start: turns(self.angle),
            width,
            spacing: frame.pixels(self.radius) / height,
        };
        let axes = if self.direction == Direction::ToRings { &[Axis::Y][..] } else { &Axis::BOTH };
        let cargo = Cargo::with_edge_along(builder, self.input, self.edge, axes);
        let weighted = builder.premultiplied(cargo.signal, cargo.edge);
        let borders = cargo.signal.borders(cargo.edge);
        let bent = match self.direction {
            Direction::ToRings => {
                rings.bend(builder, cargo.sampled(Level::new(weighted, [Border::Wrap, borders[1]])))
            }
            Direction::ToRows => {
                rings.unroll(builder, cargo.sampled(Level::new(weighted, borders)))
            }
        };
        builder.mends_seams();
        builder.breaks_seams([self.direction == Direction::ToRings, true]);
        let direction = self.direction;
        Ok(cargo.turned_by_place(builder, bent, move |place| rings.jacobian(direction, place)))
    }
}

/// In pixels.
#[derive(Clone, Copy)]
struct Rings {
    center: [f64; 2],
    /// In turns.
    start: f32,
    /// Of a row.
    width: f64,
    /// From the ring of one row to that of the next.
    spacing: f64,
}

impl Rings {
    fn jacobian(self, direction: Direction, [x, y]: [f64; 2]) -> [f32; 4] {
        let (column, spacing) = (TAU / self.width as f32, self.spacing as f32);
        if direction == Direction::ToRows {
            let (sin, cos) = math::sin_cos_turns((x / self.width).fract() as f32 + self.start);
            let around = y as f32 * column;
            return [-sin * around, cos * around, cos, sin];
        }
        let (right, down) = ((x - self.center[0]) as f32, (y - self.center[1]) as f32);
        let outwards = math::length(right, down) * column / spacing;
        [-down, right * outwards, right, down * outwards]
    }

    fn bend(self, builder: &mut Builder, input: Level) -> Signal {
        let Self { center, start, width, spacing } = self;
        let bounds = move |rect| {
            let [inner, outer] = sampler::radii(rect, center);
            [[0.0, width], [(inner * 0.9999 - 1.0) / spacing, (outer * 1.0001 + 1.0) / spacing]]
        };
        let pyramid = Pyramid::new(builder, input, (width / 8.0).max(1.0 / spacing));
        pyramid.sample(builder.step(input.format()), 0, bounds, move |tile| {
            let mut patches = Patches::new(tile);
            let ([xs, ys], [around, .., outwards]) = (&mut patches.centers, &mut patches.sides);
            outwards.fill((1.0 / spacing) as f32);
            vectorized!(tile.simd, {
                for ((x, y), around) in xs.iter_mut().zip(ys).zip(around) {
                    let (right, down) = ((*x - center[0]) as f32, (*y - center[1]) as f32);
                    let radius = math::length(right, down);
                    *x = f64::from(math::atan2(down, right) / TAU - start) * width;
                    *y = f64::from(radius) / spacing;
                    *around = width as f32 / max(TAU * radius, 1.0);
                }
            });
            patches
        })
    }

    fn unroll(self, builder: &mut Builder, input: Level) -> Signal {
        let Self { center, start, width, spacing } = self;
        let column = f64::from(TAU) / width;
        let bounds = move |rect| {
            let [top, bottom] = sampler::around(rect, [1.0; 2])[1];
            let radius = bottom.max(-top) * spacing * (1.0001 + column / 2.0);
            center.map(|center| [center - radius, center + radius])
        };
        let outermost = builder.frame().height as f64 * spacing;
        let pyramid = Pyramid::new(builder, input, spacing.max(outermost * column));
        pyramid.sample(builder.step(input.format()), 0, bounds, move |tile| {
            let mut patches = Patches::new(tile);
            let ([xs, ys], [ax, ay, bx, by]) = (&mut patches.centers, &mut patches.sides);
            let spokes: Vec<(f32, f32)> = (xs[..tile.rect.width].iter())
                .map(|x| math::sin_cos_turns((x / width).fract() as f32 + start))
                .collect();
            for (pixel, &(sin, cos)) in spokes.iter().cycle().take(xs.len()).enumerate() {
                let radius = ys[pixel] * spacing;
                xs[pixel] = center[0] + radius * f64::from(cos);
                ys[pixel] = center[1] + radius * f64::from(sin);
                let (around, outwards) = ((radius * column) as f32, spacing as f32);
                (ax[pixel], ay[pixel]) = (-sin * around, cos * around);
                (bx[pixel], by[pixel]) = (cos * outwards, sin * outwards);
            }
            patches
        })
    }
}
