//! The simplest adjustments.

use crate::prelude::color::luma;
use crate::prelude::*;

node! {
    /// Adds an amount to each colour channel.
    Brightness {
        /// The texture to change.
        input: Signal,
        /// What is added.
        amount: f32 = 0 => slider(-1, 1),
    } => example("Brightness(input: Perlin, amount: 0.25)")
}

impl Node for Brightness {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { input, amount } = self;
        Ok(builder.each_channel([input], move |[value]| value + amount).with_slope(input.slope()))
    }
}

node! {
    /// Spreads each colour channel about 0.5: `(v - 0.5) * amount + 0.5`.
    Contrast {
        /// The texture to change.
        input: Signal,
        /// 1 changes nothing, and 0 gives a flat gray.
        amount: f32 = 1 => slider(0, 8),
    } => example("Contrast(input: Fractal, amount: 3)")
}

impl Node for Contrast {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { input, amount } = self;
        Ok(builder.each_channel([input], move |[value]| (value - 0.5) * amount + 0.5))
    }
}

node! {
    /// `1 - v` on each colour channel.
    Invert {
        /// The texture to change.
        input: Signal,
    } => example("Invert(input: Voronoi)").within(0.0, 1.0)
}

impl Node for Invert {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        Ok(builder.each_channel([self.input], |[value]| 1.0 - value))
    }
}

node! {
    /// Scales alpha. The result is colour with alpha, whatever the input.
    Opacity {
        /// The texture to change.
        input: Signal,
        /// What alpha is multiplied by: a number, or a mask.
        amount: Gray = 1,
    } => example("Opacity(input: Tiling, amount: Fill(input: Circle, softness: 0.3))").within(0.0, 1.0)
}

impl Node for Opacity {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        Ok(builder.step(Format::Rgba).input(self.input).input(self.amount).tiles(|tile, out| {
            let (input, amount) = (tile.input(0), tile.input(1).gray());
            out.iter().zip(input.rgb()).for_each(|(out, plane)| out.copy_from_slice(plane));
            out.keep_alpha(input);
            let pairs = out.plane(3).iter_mut().zip(amount);
            vectorized!(
                tile.simd,
                pairs.for_each(|(alpha, &amount)| *alpha = saturate(*alpha * amount))
            );
        }))
    }
}

node! {
    /// The luma, by the weights of Rec. 709.
    ///
    /// The result is gray, unless the input has alpha: then it keeps four channels.
    Grayscale {
        /// The texture to change.
        input: Signal,
    } => example("Grayscale(input: Voronoi(output: Color))").within(0.0, 1.0)
}

impl Node for Grayscale {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if !self.input.format().has_alpha() {
            return Ok(*builder.gray(self.input));
        }
        Ok(builder.step(self.input.format()).input(self.input).tiles(|tile, out| {
            per_pixel!(tile.simd, tile.input(0).rgb(), out.split(), |rgb| [luma(rgb); 3]);
            out.keep_alpha(tile.input(0));
        }))
    }
}
