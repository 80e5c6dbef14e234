//! Antialiased masks from distance fields, or from any other gray field.
//!
//! Dividing a value by the field's slope gives the length to its zero line. Shapes and cells know
//! their slope, so drawing them is fused; any other field has it measured from the pixels around.

use crate::prelude::*;

node! {
    /// 1 where the input is negative and 0 elsewhere, antialiased.
    Fill {
        /// A signed distance, or any gray field.
        input: Gray,
        /// Moves the edge outwards by this length.
        grow: f32 = 0 => range(-1000, 1000).slider(-0.1, 0.1),
        /// The length over which the edge fades.
        softness: f32 = 0 => range(0, 1000).slider(0, 0.2),
    } => example("Fill(input: Star(radius: 0.4))").within(0.0, 1.0)
}

impl Node for Fill {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (fade, grow) = (fade(builder, self.softness), self.grow);
        Ok(draw(builder, self.input, move |value, slope| {
            saturate(0.5 - (value / slope - grow) / fade)
        }))
    }
}

node! {
    /// A line of 1 along where the input is 0, antialiased.
    Outline {
        /// A signed distance, or any gray field.
        input: Gray,
        /// The width of the line, as a length.
        width: f32 = 0.01 => range(0, 1000).slider(0, 0.1),
        /// The length over which its edges fade.
        softness: f32 = 0 => range(0, 1000).slider(0, 0.2),
    } => example("Outline(input: Voronoi(scale: 5, output: Edges))").within(0.0, 1.0)
}

impl Node for Outline {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (fade, width) = (fade(builder, self.softness), self.width);
        Ok(draw(builder, self.input, move |value, slope| line(value / slope, width, fade)))
    }
}

choice! {
    pub enum Side {
        /// On both sides of the zero line.
        Both,
        /// Where the input is negative.
        Inside,
        /// Where the input is positive.
        Outside,
    }
}

node! {
    /// The zero line of the input and rings at even steps from it, as lines of 1, antialiased.
    Contours {
        /// A signed distance, or any gray field.
        input: Gray,
        /// The step from ring to ring, in the units of the input.
        spacing: f32 = 0.05 => range(1e-6, 1e6).slider(0.005, 0.25),
        /// The width of the rings, as a length.
        width: f32 = 0.005 => range(0, 1000).slider(0, 0.05),
        /// The width of the zero line, if it is to differ. 0 leaves it out.
        zero_width: Option<f32> => range(0, 1000).slider(0, 0.1),
        /// Where the rings are.
        side: Side = Both,
        /// The length over which the edges of the lines fade.
        softness: f32 = 0 => range(0, 1000).slider(0, 0.05),
    } => example("Contours(input: Voronoi(scale: 4, output: Edges), spacing: 0.1, zero_width: 0.02)")
        .within(0.0, 1.0)
}

impl Node for Contours {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { spacing, width, side, .. } = self;
        let (fade, zero_width) = (fade(builder, self.softness), self.zero_width.unwrap_or(width));
        let (inside, outside) = (side != Side::Outside, side != Side::Inside);
        Ok(draw(
            builder,
            self.input,
            #[inline(always)]
            move |value, slope| {
                let (ring, period) = ((value / spacing).round_ties_even(), spacing / slope);
                let distance = (value - ring * spacing).abs() / slope;
                let nearest_width = if ring == 0.0 { min(zero_width, width) } else { width };
                let resolved =
                    line(distance, nearest_width, fade) + line(period - distance, width, fade);
                // Rings closer than a pixel blend into their average.
                let rings = if period > fade { resolved } else { width / period };
                let shown = if value < 0.0 { inside } else { outside };
                max(
                    if shown { saturate(rings) } else { 0.0 },
                    line(value / slope, zero_width, fade),
                )
            },
        ))
    }
}

/// The length over which an edge goes from 1 to 0.
fn fade(builder: &Builder, softness: f32) -> f32 {
    math::length(1.0 / builder.frame().width as f32, softness)
}

/// The share of a box `fade` wide that a line covers, with their centres `distance` apart.
#[inline(always)]
fn line(distance: f32, width: f32, fade: f32) -> f32 {
    let (distance, half) = (distance.abs(), width / 2.0);
    saturate(0.5 + (half - distance) / fade) - saturate(0.5 - (half + distance) / fade)
}

fn draw(
    builder: &mut Builder,
    input: Gray,
    coverage: impl Fn(f32, f32) -> f32 + Copy + Send + Sync + 'static,
) -> Signal {
    let slope = match input.slope() {
        Some(slope) => builder.constant(slope),
        None => measured_slope(builder, input),
    };
    builder.step(Format::Gray).input(input).input(slope).cost(0.4).tiles(move |tile, out| {
        let planes = [tile.input(0).gray(), tile.input(1).gray()];
        per_pixel!(tile.simd, planes, [out.gray()], |[value, slope]| [coverage(value, slope)]);
    })
}

fn measured_slope(builder: &mut Builder, input: Gray) -> Signal {
    let pixels = builder.frame().width as f32;
    let step = builder.step(Format::Gray).around(input, Edge::Auto, |rect| rect.grow(2, 2));
    step.shared("slope").cost(0.6).tiles(move |tile, out| {
        let window = tile.window(0, 0);
        for (row, out) in out.gray().chunks_exact_mut(tile.rect.width).enumerate() {
            let cross: [&[f32]; 10] = std::array::from_fn(|index| match index {
                0..5 => &window.row(row + 2)[index..],
                _ => &window.row(row + index - 5)[2..],
            });
            per_pixel!(tile.simd, cross, [out], |[a, b, c, d, e, f, g, h, i, j]| {
                let slope =
                    math::length(typical_step([a, b, c, d, e]), typical_step([f, g, h, i, j]));
                [max(slope * pixels, 1e-12)]
            });
        }
    })
}

/// The second largest of four steps: a crease hides one step, and a jump swells one.
#[inline(always)]
fn typical_step([a, b, c, d, e]: [f32; 5]) -> f32 {
    let [p, q, r, s] = [(b - a).abs(), (c - b).abs(), (d - c).abs(), (e - d).abs()];
    max(min(max(p, q), max(r, s)), max(min(p, q), min(r, s)))
}
