//! Shapes with straight sides.

use super::field;
use crate::prelude::*;
use crate::shared::sampler;

node! {
    /// The signed distance to a polygon, regular or through given points: a length, negative inside.
    ///
    /// Where the outline crosses itself, inside and outside alternate.
    Polygon {
        /// The number of sides of a regular polygon, which has a corner at the top.
        sides: usize = 6 => range(3, 1024).slider(3, 16),
        /// The position of its centre.
        center: (f64, f64) = (0.5, 0.5) => range(-1000, 1000).slider(0, 1),
        /// The length from the centre to a corner.
        radius: f64 = 0.25 => range(0, 1000).slider(0, 0.5),
        /// How far it is turned.
        angle: f64 = 0 => slider(0, 360),
        /// The positions of the corners, in place of a regular polygon.
        points: Option<Vec<(f64, f64)>> => range(-1000, 1000).slider(0, 1).count(3, 4096),
    } => example("Contours(input: Polygon(sides: 5))")
}

impl Node for Polygon {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let frame = builder.frame();
        let Some(points) = self.points else {
            let corners =
                around(frame.lengths(self.center), self.angle, &vec![self.radius; self.sides]);
            return polygon(builder, "radius", &corners);
        };
        builder.idle(&["sides", "center", "radius", "angle"], "when `points` gives the corners");
        let corners: Vec<_> = points.into_iter().map(|point| frame.lengths(point)).collect();
        polygon(builder, "points", &corners)
    }
}

node! {
    /// The signed distance to a star with a tip at the top: a length, negative inside.
    Star {
        /// The number of tips.
        points: usize = 5 => range(2, 512).slider(3, 16),
        /// The position of its centre.
        center: (f64, f64) = (0.5, 0.5) => range(-1000, 1000).slider(0, 1),
        /// The length from the centre to a tip.
        radius: f64 = 0.25 => range(0, 1000).slider(0, 0.5),
        /// How far out the notches are, as a share of the radius.
        inner: f64 = 0.4 => range(0, 1),
        /// How far it is turned.
        angle: f64 = 0 => slider(0, 360),
    } => example("Contours(input: Star(radius: 0.35))")
}

impl Node for Star {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let radii = [self.radius, self.radius * self.inner].repeat(self.points);
        let corners = around(builder.frame().lengths(self.center), self.angle, &radii);
        polygon(builder, "radius", &corners)
    }
}

/// Corners at even angles, clockwise from the top.
fn around(center: [f64; 2], angle: f64, radii: &[f64]) -> Vec<[f64; 2]> {
    let corner = |(index, radius): (usize, &f64)| {
        let [x, y] = math::direction(angle - 90.0 + 360.0 * index as f64 / radii.len() as f64);
        [center[0] + radius * x, center[1] + radius * y]
    };
    radii.iter().enumerate().map(corner).collect()
}

fn polygon(
    builder: &mut Builder,
    size_field: &'static str,
    corners: &[[f64; 2]],
) -> Result<Signal, Problem> {
    let bounds = sampler::hull(corners);
    let center = bounds.map(|[low, high]| (low + high) / 2.0 + 0.0);
    let extent = bounds.map(|[low, high]| (high - low) / 2.0);
    let corners: Vec<[f32; 2]> = corners
        .iter()
        .map(|corner| [0, 1].map(|axis| (corner[axis] - center[axis]) as f32))
        .collect();
    let cost = 0.5 + 0.25 * corners.len() as f32;
    field::build(builder, size_field, (center, extent), cost, move |simd, [xs, ys], out| {
        vectorized!(simd, signed_distances(&corners, xs, ys, out));
    })
}

/// While it works, `out` holds the squared distance, with its sign flipped at each side crossed by
/// a ray to the right.
#[inline(always)]
fn signed_distances(corners: &[[f32; 2]], xs: &[f32], ys: &[f32], out: &mut [f32]) {
    out.fill(f32::MAX);
    let mut from = corners[corners.len() - 1];
    for &to in corners {
        let side = [to[0] - from[0], to[1] - from[1]];
        let inverse = math::divide(1.0, side[0] * side[0] + side[1] * side[1]);
        for ((signed, &x), &y) in out.iter_mut().zip(xs).zip(ys) {
            let (dx, dy) = (x - from[0], y - from[1]);
            let along = saturate((dx * side[0] + dy * side[1]) * inverse);
            let (aside_x, aside_y) = (dx - side[0] * along, dy - side[1] * along);
            let nearest =
                min(aside_x * aside_x + aside_y * aside_y, signed.abs()).copysign(*signed);
            let level = (y >= from[1]) != (y >= to[1]);
            let crossed = level & ((side[0] * dy > side[1] * dx) == (side[1] > 0.0));
            *signed = if crossed { -nearest } else { nearest };
        }
        from = to;
    }
    out.iter_mut().for_each(|signed| *signed = signed.abs().sqrt().copysign(*signed) + 0.0);
}
