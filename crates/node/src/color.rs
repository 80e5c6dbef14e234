//! Colour literals and colour spaces.

use crate::Format;
use crate::math::pow;

/// sRGB-encoded red, green and blue, and straight alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color(pub [f32; 4]);

impl Color {
    /// Reads `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits: Vec<u32> =
            text.strip_prefix('#')?.chars().map(|c| c.to_digit(16)).collect::<Option<_>>()?;
        let digits_per_channel = match digits.len() {
            3 | 4 => 1,
            6 | 8 => 2,
            _ => return None,
        };
        let mut channels = [1.0; 4];
        for (channel, digits) in channels.iter_mut().zip(digits.chunks(digits_per_channel)) {
            *channel = (digits[0] * 16 + digits[digits_per_channel - 1]) as f32 / 255.0;
        }
        Some(Self(channels))
    }

    /// Whether alpha is 1.
    pub fn is_opaque(self) -> bool {
        self.0[3] == 1.0
    }

    pub(crate) fn format(self) -> Format {
        Format::wide(true, !self.is_opaque())
    }

    /// The channels with colour weighted by alpha, as they must be for mixing.
    pub fn premultiplied(self) -> [f32; 4] {
        let [red, green, blue, alpha] = self.0;
        [red * alpha, green * alpha, blue * alpha, alpha]
    }
}

/// The Rec. 709 weighted sum, arranged so that a gray stays exactly itself.
#[inline(always)]
pub fn luma([red, green, blue]: [f32; 3]) -> f32 {
    green + 0.2126 * (red - green) + 0.0722 * (blue - green)
}

/// Decodes an sRGB channel to linear light.
#[inline(always)]
pub fn srgb_to_linear(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { pow((value - 1.0) / 1.055 + 1.0, 2.4) }
}

/// Encodes linear light as an sRGB channel.
#[inline(always)]
pub fn linear_to_srgb(value: f32) -> f32 {
    if value <= 0.003_130_8 { value * 12.92 } else { (pow(value, 1.0 / 2.4) - 1.0) * 1.055 + 1.0 }
}
