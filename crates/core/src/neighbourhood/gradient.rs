//! Filters made from the slope of a blurred texture.

use std::f64::consts::TAU;

use crate::prelude::*;
use crate::shared::gaussian;
use crate::shared::slopes::cross;

node! {
    /// Bright lines where a texture changes quickly, in any of its channels.
    ///
    /// A step from 0 to 1 gives a line of 1, or a fainter one if it is thinner than a pixel.
    EdgeDetect {
        /// The texture to search.
        input: Signal,
        /// The width of the lines: their standard deviation, as a length.
        sigma: f64 = 0.002 => range(0, 8).slider(0.0005, 0.02),
        /// Multiplies the lines, which stop at 1.
        amount: f64 = 1 => range(0, 1e6).slider(0, 20),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("EdgeDetect(input: Voronoi(scale: 6, output: Color), sigma: 0.005, amount: 1.5)")
        .within(0.0, 1.0)
}

impl Node for EdgeDetect {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let weighted = builder.premultiplied(self.input, self.edge);
        let slopes = Slopes { sigma: self.sigma, amount: self.amount, edge: self.edge };
        Ok(slopes.strongest(builder, weighted, math::length))
    }
}

node! {
    /// Shades a height field as if lit from one side: 0.5 where it is level, and brighter where
    /// it faces the light.
    ///
    /// A step of 1 that faces the light gives 1. Blend the result with `Overlay`.
    Emboss {
        /// The height field.
        input: Gray,
        /// Where the light comes from. 225 is the top left.
        angle: f64 = 225 => slider(0, 360),
        /// The softness of the shading: its standard deviation, as a length.
        sigma: f64 = 0.002 => range(0, 8).slider(0.0005, 0.02),
        /// Multiplies the shading, which stops at 0 and 1.
        amount: f64 = 1 => range(0, 1e6).slider(0, 20),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Emboss(input: Truchet(scale: 5, width: 0.35), sigma: 0.008)").within(0.0, 1.0)
}

impl Node for Emboss {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let [cos, sin] = math::direction(self.angle).map(|part| 0.5 * part as f32);
        let slopes = Slopes { sigma: self.sigma, amount: self.amount, edge: self.edge };
        Ok(slopes.strongest(builder, *self.input, move |x, y| 0.5 - x * cos - y * sin))
    }
}

/// The variance that a pixel's own width and a central difference add, in square pixels.
const BUILT_IN_VARIANCE: f64 = 1.0 / 12.0 + 1.0 / 3.0;

/// Slopes across and down, scaled so that those of a unit step peak at `amount`.
struct Slopes {
    sigma: f64,
    amount: f64,
    edge: Edge,
}

impl Slopes {
    /// The largest `response` of any channel, held to 0..1.
    fn strongest(
        self,
        builder: &mut Builder,
        input: Signal,
        response: impl Fn(f32, f32) -> f32 + Copy + Send + Sync + 'static,
    ) -> Signal {
        let sigma = builder.frame().pixels(self.sigma);
        let rest = (sigma * sigma - BUILT_IN_VARIANCE).max(0.0).sqrt();
        let blurred = gaussian::blur(builder, input, rest, self.edge);
        let (gain, channels) =
            ((self.amount * sigma * TAU.sqrt() / 2.0) as f32, input.format().channels());
        let step = builder.step(Format::Gray).around(blurred, self.edge, |rect| rect.grow(1, 1));
        step.cost(0.5 * channels as f32).tiles(move |tile, out| {
            out.gray().fill(0.0);
            let mut so_far = vec![0.0; tile.rect.width];
            for channel in 0..channels {
                let window = tile.window(0, channel);
                for (row, out) in out.gray().chunks_exact_mut(tile.rect.width).enumerate() {
                    let [_, left, right, above, below] = cross(&window, row);
                    so_far.copy_from_slice(out);
                    let planes = [&so_far, left, right, above, below];
                    per_pixel!(tile.simd, planes, [out], |[most, left, right, above, below]| {
                        let found = response((right - left) * gain, (below - above) * gain);
                        [math::clamp(found, most, 1.0)]
                    });
                }
            }
        })
    }
}
