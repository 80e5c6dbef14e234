use std::f32::consts::{LOG2_E, TAU};

use crate::prelude::math::fade;
use crate::prelude::*;

choice! {
    pub enum Curve {
        /// `exp(x) - 1`: wide lowlands and steep peaks.
        Exp,
        /// `arctan(2x)`: lowlands and plateaus, with a scarp between.
        Arctan,
        /// `tan(x)`: plains at mid height, with peaks and pits.
        Tan,
        /// `6x^5 - 15x^4 + 10x^3`: a high plain cut by deep basins.
        Quintic,
    }
}

node! {
    /// Reshapes heights through a curve.
    ///
    /// A value `v` becomes `x = gain * (2v - 1)`, held to -1..1. The curve's values from `x = -1`
    /// to `x = 1` are then mapped to 0..1, whatever the input holds. `Expr` covers other curves.
    Relief {
        /// The height field.
        input: Gray,
        /// The shape given to the heights.
        curve: Curve = Exp,
        /// Stretches the heights about 0.5 first. Raise it for a faint input.
        gain: f32 = 1 => range(0, 10000).slider(0, 20),
    } => example("Relief(input: Fractal, curve: Arctan, gain: 4)").within(0.0, 1.0)
}

impl Node for Relief {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        Ok(self.curve.apply(builder, *self.input, self.gain))
    }
}

impl Curve {
    pub(crate) fn apply(self, builder: &mut Builder, input: Signal, gain: f32) -> Signal {
        macro_rules! reshape {
            ($curve:ident) => {{
                let (low, span) = ($curve(-1.0), $curve(1.0) - $curve(-1.0));
                builder.step(Format::Gray).input(input).cost(0.5).tiles(move |tile, out| {
                    per_pixel!(tile.simd, [tile.input(0).gray()], [out.gray()], |[value]| {
                        let x = math::clamp(gain * (2.0 * value - 1.0), -1.0, 1.0);
                        [saturate(($curve(x) - low) / span)]
                    });
                })
            }};
        }
        match self {
            Self::Exp => reshape!(exp),
            Self::Arctan => reshape!(arctan),
            Self::Tan => reshape!(tan),
            Self::Quintic => reshape!(fade),
        }
    }
}

#[inline(always)]
fn exp(x: f32) -> f32 {
    math::exp2(x * LOG2_E) - 1.0
}

#[inline(always)]
fn arctan(x: f32) -> f32 {
    math::atan2(2.0 * x, 1.0)
}

#[inline(always)]
fn tan(x: f32) -> f32 {
    let (sin, cos) = math::sin_cos_turns(x / TAU);
    sin / cos
}
