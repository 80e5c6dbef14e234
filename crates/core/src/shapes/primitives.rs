//! Shapes whose distance is one formula.

use super::field;
use crate::prelude::*;
use crate::shared::formulas::box_distance;

node! {
    /// The signed distance to a circle: a length, negative inside.
    Circle {
        /// The position of its centre.
        center: (f64, f64) = (0.5, 0.5) => range(-1000, 1000).slider(0, 1),
        /// Its radius, as a length.
        radius: f32 = 0.25 => range(0, 1000).slider(0, 0.5),
    } => example("Contours(input: Circle)")
}

impl Node for Circle {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (center, radius) = (builder.frame().lengths(self.center), self.radius);
        field::build(builder, "radius", (center, [0.0; 2]), 0.5, move |simd, offsets, out| {
            per_pixel!(simd, offsets, [out], |[x, y]| [math::length(x, y) - radius]);
        })
    }
}

node! {
    /// The signed distance to a rectangle: a length, negative inside.
    Rectangle {
        /// The position of its centre.
        center: (f64, f64) = (0.5, 0.5) => range(-1000, 1000).slider(0, 1),
        /// Its width and height, both as lengths.
        size: (f64, f64) = (0.5, 0.3) => range(0, 1000).slider(0, 1),
        /// The radius of its corners, as a length. It is held to half the shorter side.
        corner: f64 = 0 => range(0, 1000).slider(0, 0.25),
        /// How far it is turned.
        angle: f64 = 0 => slider(0, 180),
    } => example("Contours(input: Rectangle(corner: 0.05, angle: 20))")
}

impl Node for Rectangle {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let half = [self.size.0 / 2.0, self.size.1 / 2.0];
        let place = (builder.frame().lengths(self.center), math::direction(self.angle));
        rounded_box(builder, "size", place, half, self.corner.min(half[0]).min(half[1]))
    }
}

node! {
    /// The signed distance to a line with round ends: a length, negative inside.
    Segment {
        /// The position of one end.
        from: (f64, f64) = (0.25, 0.5) => range(-1000, 1000).slider(0, 1),
        /// The position of the other.
        to: (f64, f64) = (0.75, 0.5) => range(-1000, 1000).slider(0, 1),
        /// Half its thickness, as a length. With 0 it has no inside.
        radius: f64 = 0.02 => range(0, 1000).slider(0, 0.2),
    } => example("Contours(input: Segment(from: (0.3, 0.7), to: (0.7, 0.3)))")
}

impl Node for Segment {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let [from, to] = [self.from, self.to].map(|end| builder.frame().lengths(end));
        let [x, y] = [to[0] - from[0], to[1] - from[1]];
        let length = (x * x + y * y).sqrt();
        let direction = if length > 0.0 { [x / length, y / length] } else { [1.0, 0.0] };
        let center = [from[0] + x / 2.0, from[1] + y / 2.0];
        let half = [length / 2.0 + self.radius, self.radius];
        rounded_box(builder, "to", (center, direction), half, self.radius)
    }
}

fn rounded_box(
    builder: &mut Builder,
    size_field: &'static str,
    (center, [cos, sin]): ([f64; 2], [f64; 2]),
    half: [f64; 2],
    corner: f64,
) -> Result<Signal, Problem> {
    let extent = if cos * sin == 0.0 {
        [0.0; 2]
    } else {
        [half[0] * cos.abs() + half[1] * sin.abs(), half[0] * sin.abs() + half[1] * cos.abs()]
    };
    let [cos, sin, inner_x, inner_y, corner] =
        [cos, sin, half[0] - corner, half[1] - corner, corner].map(|value| value as f32);
    field::build(builder, size_field, (center, extent), 0.6, move |simd, offsets, out| {
        per_pixel!(simd, offsets, [out], |[x, y]| {
            let (x, y) = ((x * cos + y * sin).abs() - inner_x, (y * cos - x * sin).abs() - inner_y);
            [box_distance(x, y) - corner]
        });
    })
}
