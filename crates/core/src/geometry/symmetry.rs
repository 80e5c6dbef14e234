//! Reflections.

use std::f32::consts::TAU;

use crate::prelude::*;
use crate::shared::moving::Cargo;
use crate::shared::sampler;
use crate::shared::settings::turns;

choice! {
    pub enum Axes {
        /// The left side is reflected to the right.
        X,
        /// The top is reflected to the bottom.
        Y,
        /// The top left quarter is reflected to the other three.
        Both,
    }
}

node! {
    /// Replaces one side of a texture with a reflection of the other.
    ///
    /// On a wrapped axis a second mirror stands half a frame from the first, so the result tiles.
    Mirror {
        /// The texture to reflect.
        input: Signal,
        /// Which way to reflect.
        axis: Axes = X,
        /// A position that the mirrors pass through.
        center: (f64, f64) = (0.5, 0.5) => slider(0, 1),
        /// Whether to keep the right side and the bottom instead.
        flip: bool = false,
    } => example("Mirror(input: Voronoi(scale: 6, output: Color), axis: Both)")
        .within(0.0, 1.0).positional().moves("input")
}

impl Node for Mirror {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let frame = builder.frame();
        let (center, size) = (sampler::in_pixels(frame, self.center), sampler::extent(frame));
        let reflects = [self.axis != Axes::Y, self.axis != Axes::X];
        let periods = [0, 1].map(|axis| if frame.wrap[axis] { size[axis] } else { 0.0 });
        let side = if self.flip { 1.0 } else { -1.0 };
        let bounds = move |rect| {
            let mut bounds = sampler::around(rect, [0.0; 2]);
            for axis in (0..2).filter(|&axis| reflects[axis]) {
                let range = match frame.wrap[axis] {
                    true => [0.0, size[axis] / 2.0],
                    false => sampler::distances(bounds[axis], center[axis]),
                };
                let [a, b] = range.map(|distance| center[axis] + side * distance);
                bounds[axis] = [a.min(b), a.max(b)];
            }
            bounds
        };
        let cargo = Cargo::new(builder, self.input, Edge::Auto);
        let level = cargo.level(builder);
        let reflected = level.remap(builder, &[], bounds, move |tile, xs, ys| {
            for (axis, places) in [xs, ys].into_iter().enumerate().filter(|&(a, _)| reflects[a]) {
                let (center, size, period) = (center[axis], size[axis], periods[axis]);
                vectorized!(tile.simd, {
                    for place in places {
                        *place = center + side * from_mirror(*place - center, size, period).abs();
                    }
                });
            }
        });
        if self.axis == Axes::Both {
            builder.mends_seams();
        }
        Ok(cargo.turned_by_place(builder, reflected, move |place| {
            let [across, down] = [0, 1].map(|axis| {
                let offset = from_mirror(place[axis] - center[axis], size[axis], periods[axis]);
                if reflects[axis] && side * offset < 0.0 { -1.0 } else { 1.0 }
            });
            [across, 0.0, 0.0, down]
        }))
    }
}

/// An offset from the mirror, taken the short way round if the axis has a `period`.
#[inline(always)]
fn from_mirror(offset: f64, size: f64, period: f64) -> f64 {
    offset - period * (offset / size).round_ties_even()
}

node! {
    /// Reflects one wedge of a texture all the way round a point.
    ///
    /// The result does not tile, but `Repeat(mirror: true)` of it does.
    Kaleidoscope {
        /// The texture to reflect.
        input: Signal,
        /// How many times the wedge and its reflection go round.
        segments: u32 = 6 => range(1, 1024).slider(1, 24),
        /// The position of the point.
        center: (f64, f64) = (0.5, 0.5) => slider(0, 1),
        /// Where the wedge starts, in degrees clockwise from the right.
        angle: f64 = 0 => slider(-180, 180),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Kaleidoscope(input: Tiling(kind: Hexagon, scale: 11), segments: 8, angle: 10)")
        .within(0.0, 1.0).positional().moves("input")
}

impl Node for Kaleidoscope {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        builder.breaks_seams([true; 2]);
        let center = sampler::in_pixels(builder.frame(), self.center);
        let (segments, start) = (self.segments as f32, turns(self.angle));
        let first = f64::from(start) * 360.0;
        let last = first + 180.0 / f64::from(segments);
        // An arc reaches farthest at its ends and where it crosses an axis.
        let directions = [0.0, 1.0, 2.0, 3.0].map(|quarter| {
            math::direction((((first / 90.0).floor() + quarter) * 90.0).clamp(first, last))
        });
        let bounds = move |rect| {
            let radii = sampler::radii(rect, center);
            let ends = radii.map(|radius| {
                directions.map(|[x, y]| [center[0] + radius * x, center[1] + radius * y])
            });
            // The angles are only as good as `f32`.
            let slack = radii[1] * 1e-5;
            sampler::hull(ends.as_flattened()).map(|[low, high]| [low - slack, high + slack])
        };
        let cargo = Cargo::new(builder, self.input, self.edge);
        let level = cargo.level(builder);
        let reflected = level.remap(builder, &[], bounds, move |tile, xs, ys| {
            vectorized!(tile.simd, {
                for (x, y) in xs.iter_mut().zip(ys) {
                    let (right, down) = ((*x - center[0]) as f32, (*y - center[1]) as f32);
                    let ((sin, cos), _) = fold([right, down], start, segments);
                    let radius = math::length(right, down);
                    *x = center[0] + f64::from(radius * cos);
                    *y = center[1] + f64::from(radius * sin);
                }
            });
        });
        Ok(cargo.turned_by_place(builder, reflected, move |[x, y]| {
            let (right, down) = ((x - center[0]) as f32, (y - center[1]) as f32);
            let ((sin, cos), way) = fold([right, down], start, segments);
            // Outwards stays outwards, and round the point goes one way or the other.
            let (back_x, back_y) = (way * right, way * down);
            [
                cos * right + sin * back_y,
                sin * right - cos * back_y,
                cos * down - sin * back_x,
                sin * down + cos * back_x,
            ]
        }))
    }
}

/// The sine and cosine of the direction in the wedge that shows at an offset from the point, and
/// -1 if it shows reflected or else 1. `start` is in turns.
#[inline(always)]
fn fold([right, down]: [f32; 2], start: f32, segments: f32) -> ((f32, f32), f32) {
    let wedges = (math::atan2(down, right) / TAU - start) * segments;
    let within = wedges - wedges.round_ties_even();
    (math::sin_cos_turns(start + within.abs() / segments), within.signum())
}
