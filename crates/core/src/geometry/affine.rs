//! Mappings that keep straight lines straight.

use super::translate::SNAP;
use crate::prelude::*;
use crate::shared::moving::{Cargo, Content};
use crate::shared::sampler;
use crate::shared::settings::both_ways;

const SMALLEST_SCALE: f64 = 0.001;

node! {
    /// Scales, shears, turns and moves a texture, in that order.
    ///
    /// What shrinks is filtered first, along each axis as far as it needs, so it does not alias.
    /// Flips, moves by whole pixels and the quarter turns of a square are exact.
    ///
    /// The result tiles only if whole repeats of the input fit the frame: with a `scale` of 1/2 or
    /// 1/3, a whole `shear`, a quarter turn, or an `angle` of 45 at a `scale` of 0.70710678.
    ///
    /// Values are moved, never changed. To turn the vectors of a normal map too, make it the `normal`
    /// of a `Material`.
    Transform {
        /// The texture to transform.
        input: Signal,
        /// How far to move it, as fractions of the width and the height.
        offset: (f64, f64) = (0, 0) => slider(-1, 1),
        /// How far to turn it, in degrees clockwise.
        angle: f64 = 0 => slider(-180, 180),
        /// How many times larger it becomes, or `(across, down)`. A negative number flips it.
        scale: Scale = 1 => range(-1000, 1000).slider(0.1, 4),
        /// How far it slants: right for each step down, and then down for each step right.
        shear: (f64, f64) = (0, 0) => range(-16, 16).slider(-1, 1),
        /// The position that scaling, shearing and turning leave in place.
        center: (f64, f64) = (0.5, 0.5) => slider(0, 1),
        /// What lies beyond the frame. `Transparent` gives a single copy.
        edge: Edge = Auto,
    } => example("Transform(input: Fill(input: Star(radius: 0.4)), angle: 25, scale: (0.4, 0.25))")
        .within(0.0, 1.0).positional().moves("input")
}

impl Node for Transform {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let scale = both_ways(self.scale);
        if scale.iter().any(|scale| scale.abs() < SMALLEST_SCALE) {
            let help = format!("keep it at least {SMALLEST_SCALE} away from 0");
            return Err(Problem::new("scale", "it shrinks the input to nothing").help(help));
        }
        let [cos, sin] = math::direction(self.angle);
        let undo = |[x, y]: [f64; 2]| {
            let (x, y) = (cos * x + sin * y, cos * y - sin * x);
            let y = y - self.shear.1 * x;
            [(x - self.shear.0 * y) / scale[0], y / scale[1]]
        };
        let (across, down) = (undo([1.0, 0.0]), undo([0.0, 1.0]));
        let [center, offset] =
            [self.center, self.offset].map(|pair| sampler::in_pixels(builder.frame(), pair));
        let moved = undo([center[0] + offset[0], center[1] + offset[1]]);
        let mapping = Affine([0, 1].map(|axis| {
            let shift = center[axis] - moved[axis];
            let shift = if (shift - shift.round()).abs() < SNAP { shift.round() } else { shift };
            [across[axis], down[axis], shift]
        }));
        Ok(mapping.apply(builder, self.input, self.edge))
    }
}

node! {
    /// Fills the frame with smaller copies of itself, filtered so that they do not alias.
    Repeat {
        /// The texture to repeat.
        input: Signal,
        /// Copies each way, or `(across, down)`. A wrapped axis needs a whole number.
        count: Scale = 2 => range(0.001, 4096).slider(1, 16),
        /// Whether every other copy is flipped. With an even count, any input then tiles.
        mirror: bool = false,
    } => example("Repeat(input: Fill(input: Star(radius: 0.4)), count: 4)")
        .within(0.0, 1.0).positional().moves("input")
}

impl Node for Repeat {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let mut counts = both_ways(self.count);
        for (count, wraps) in counts.iter_mut().zip(builder.frame().wrap) {
            let message =
                || format!("{count} copies cannot tile: a wrapped axis needs a whole number");
            let whole = Scale::tiling(*count, 1.0, "count", message);
            *count = if wraps { whole? } else { whole.unwrap_or(*count) };
        }
        let edge = if self.mirror { Edge::Mirror } else { Edge::Wrap };
        let repeated =
            Affine([[counts[0], 0.0, 0.0], [0.0, counts[1], 0.0]]).apply(builder, self.input, edge);
        if self.mirror {
            builder.mends_seams();
            builder.breaks_seams(counts.map(|count| count % 2.0 != 0.0));
        }
        Ok(repeated)
    }
}

/// From a place in the result to one in the input: for each axis, factors of x, y and 1.
#[derive(Clone, Copy)]
struct Affine([[f64; 3]; 2]);

impl Affine {
    #[inline(always)]
    fn at(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [across, down] = self.0;
        [across[0] * x + across[1] * y + across[2], down[0] * x + down[1] * y + down[2]]
    }

    /// Whether crossing the frame along `axis` comes back to the same place of the input.
    fn tiles(self, axis: usize, frame: Frame, borders: [Border; 2]) -> bool {
        let size = sampler::extent(frame);
        (0..2).all(|along| {
            let repeats = self.0[along][axis] * size[axis] / size[along];
            let whole = if borders[along] == Border::Wrap { repeats.round() } else { 0.0 };
            (repeats - whole).abs() * size[along] < 0.05
        })
    }

    fn apply(self, builder: &mut Builder, input: Signal, edge: Edge) -> Signal {
        let cargo = Cargo::new(builder, input, edge);
        let input = cargo.level(builder);
        let frame = builder.frame();
        builder.breaks_seams([0, 1].map(|axis| !self.tiles(axis, frame, input.borders())));
        let shrink = self.0.map(|[x, y, _]| (x * x + y * y).sqrt());
        let bounds = move |rect| {
            let corners = sampler::corners(sampler::around(rect, [0.0; 2]));
            sampler::hull(&corners.map(|corner| self.at(corner)))
        };
        let level = input.reduced(builder, shrink, 2.0);
        let mapped = level.remap(builder, &[], bounds, move |tile, xs, ys| {
            vectorized!(tile.simd, {
                for (x, y) in xs.iter_mut().zip(ys) {
                    [*x, *y] = self.at([*x, *y]);
                }
            });
        });
        let [[ax, bx, _], [ay, by, _]] = self.0;
        builder.scale_relief(1.0 / (ax * by - ay * bx).abs().sqrt());
        let is_upright = ax > 0.0 && by > 0.0 && ay == 0.0 && bx == 0.0;
        if is_upright && (ax == by || cargo.content != Content::Normals) {
            if edge == Edge::Mirror {
                cargo.warn_if_normals(builder);
            }
            return cargo.arrived(builder, mapped);
        }
        cargo.turned_by_place(builder, mapped, move |_| [ax, ay, bx, by].map(|part| part as f32))
    }
}
