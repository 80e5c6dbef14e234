//! Each colour channel through a function of its own value.

use crate::prelude::color::{linear_to_srgb, srgb_to_linear};
use crate::prelude::*;

node! {
    /// Stretches one range of values to another, with a gamma in between.
    Levels {
        /// The texture to change.
        input: Signal,
        /// The values that become black and white.
        from: (f32, f32) = (0, 1) => slider(0, 1),
        /// What black and white become. Swap them to invert.
        to: (f32, f32) = (0, 1) => slider(0, 1),
        /// Above 1 lightens the middle tones.
        gamma: f32 = 1 => range(0.01, 100).slider(0.2, 5),
        /// Whether values beyond `from` stop at the ends of `to`.
        clamp: bool = true,
    } => example("Levels(input: Fractal, from: (0.35, 0.65))")
}

impl Node for Levels {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { input, from, to, gamma, clamp } = self;
        let share =
            move |value| if clamp { saturate(share(value, from)) } else { share(value, from) };
        if gamma == 1.0 {
            return Ok(builder.each_channel([input], move |[value]| lerp(to.0, to.1, share(value))));
        }
        let shares = builder.each_channel([input], move |[value]| share(value));
        let curved = per_channel(builder, shares, input.format(), move |share| {
            math::pow(share.abs(), 1.0 / gamma).copysign(share)
        });
        Ok(builder.each_channel([curved], move |[share]| lerp(to.0, to.1, share)))
    }
}

/// How far `value` is from one end to the other. Equal ends make a step.
#[inline(always)]
fn share(value: f32, (from, to): (f32, f32)) -> f32 {
    let step = if value >= from { 1.0 } else { 0.0 };
    if from == to { step } else { (value - from) / (to - from) }
}

node! {
    /// 1 where a value is at least the level, and 0 below it.
    ///
    /// The edge is hard. `Smoothstep` gives a soft one, and `Fill` of the level minus the input an
    /// antialiased one.
    Threshold {
        /// The texture to change.
        input: Signal,
        /// Where the step is.
        level: f32 = 0.5 => slider(0, 1),
    } => example("Threshold(input: Fractal)").within(0.0, 1.0)
}

impl Node for Threshold {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        Ok(builder
            .each_channel([self.input], move |[value]| share(value, (self.level, self.level))))
    }
}

node! {
    /// Eases from 0 to 1 between two values: the usual way to make a mask from noise.
    Smoothstep {
        /// The texture to change.
        input: Signal,
        /// The value that gives 0. It may be the higher one.
        from: f32 = 0 => slider(0, 1),
        /// The value that gives 1.
        to: f32 = 1 => slider(0, 1),
    } => example("Smoothstep(input: Fractal, from: 0.45, to: 0.55)").within(0.0, 1.0)
}

impl Node for Smoothstep {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let ends = (self.from, self.to);
        Ok(builder.each_channel([self.input], move |[value]| {
            math::smoothstep(saturate(share(value, ends)))
        }))
    }
}

node! {
    /// Cuts 0..1 into equal bands, and gives them even levels from 0 to 1.
    Quantize {
        /// The texture to change.
        input: Signal,
        /// The number of bands.
        levels: u32 = 4 => range(2, 65_536).slider(2, 32),
    } => example("Quantize(input: Simplex(scale: 3), levels: 6)").within(0.0, 1.0)
}

impl Node for Quantize {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (levels, last) = (self.levels as f32, (self.levels - 1) as f32);
        Ok(builder.each_channel([self.input], move |[value]| {
            math::clamp((value * levels).floor(), 0.0, last) / last
        }))
    }
}

node! {
    /// Decodes sRGB to linear light. The result is data, so it is saved as it stands.
    SrgbToLinear {
        /// Encoded values.
        input: Signal,
    } => example("SrgbToLinear(input: Tiling(scale: 4))").within(0.0, 1.0)
}

impl Node for SrgbToLinear {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        Ok(per_channel(builder, self.input, retagged(self.input, false), srgb_to_linear))
    }
}

node! {
    /// Encodes linear light as sRGB. Three or four channels become colour.
    LinearToSrgb {
        /// Linear values.
        input: Signal,
    } => example("LinearToSrgb(input: Blur(input: SrgbToLinear(input: Tiling(scale: 4))))").within(0.0, 1.0)
}

impl Node for LinearToSrgb {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        Ok(per_channel(builder, self.input, retagged(self.input, true), linear_to_srgb))
    }
}

fn retagged(input: Signal, color: bool) -> Format {
    match input.format() {
        Format::Gray => Format::Gray,
        wide => Format::wide(color, wide.has_alpha()),
    }
}

/// For a formula with a power in it, which costs more than `each_channel` assumes.
fn per_channel(
    builder: &mut Builder,
    input: Signal,
    format: Format,
    formula: impl Fn(f32) -> f32 + Copy + Send + Sync + 'static,
) -> Signal {
    builder.step(format).input(input).cost(0.5 * format.color_channels() as f32).tiles(
        move |tile, out| {
            for channel in 0..format.color_channels() {
                per_pixel!(
                    tile.simd,
                    [tile.input(0).plane(channel)],
                    [out.plane(channel)],
                    |[value]| [formula(value)]
                );
            }
            out.keep_alpha(tile.input(0));
        },
    )
}
