//! From an encoded channel to linear light.

use moxcms::{ParametricCurve, ToneReprCurve};
use texgraph_node::api::color::{linear_to_srgb, srgb_to_linear};

use crate::node::math::{lerp, pow};

#[derive(Clone)]
pub(super) enum Curve {
    Srgb,
    Power(f32),
    /// At least two values, evenly spaced from 0 to 1.
    Table(Vec<u16>),
    /// The ICC's `g` and `a` to `f`.
    Parametric([f32; 7]),
}

impl Curve {
    pub fn of(curve: &ToneReprCurve) -> Option<Self> {
        Some(match curve {
            ToneReprCurve::Lut(table) => match table[..] {
                [] => Self::Power(1.0),
                [power] => Self::Power(f32::from(power) / 256.0),
                _ => Self::Table(table.clone()),
            },
            ToneReprCurve::Parametric(terms) if terms.is_empty() => return None,
            ToneReprCurve::Parametric(terms) => {
                let ParametricCurve { g, a, b, c, d, e, f } = ParametricCurve::new(terms)?;
                Self::Parametric([g, a, b, c, d, e, f])
            }
        })
    }

    pub fn linear(&self, value: f32) -> f32 {
        match self {
            Self::Srgb => srgb_to_linear(value),
            Self::Power(power) => pow(value, *power),
            Self::Table(table) => {
                let place = value.clamp(0.0, 1.0) * (table.len() - 1) as f32;
                let below = (place as usize).min(table.len() - 2);
                lerp(table[below].into(), table[below + 1].into(), place - below as f32) / 65535.0
            }
            &Self::Parametric([g, a, b, c, d, e, f]) => {
                if value < d {
                    c * value + f
                } else {
                    pow(a * value + b, g) + e
                }
            }
        }
    }

    /// Whether no 8-bit level is more than one from what sRGB makes of it.
    pub fn is_srgb(&self) -> bool {
        let mut levels = (0..=255_u8).map(|level| f32::from(level) / 255.0);
        levels.all(|level| (linear_to_srgb(self.linear(level)) - level).abs() <= 1.0 / 255.0)
    }
}
