//! Colour literals and colour spaces.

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

/// sRGB to the compressed cone responses of Björn Ottosson's Oklab. Oklab proper is a linear map
/// of these, so mixing them is mixing in Oklab.
pub(crate) fn srgb_to_cones([red, green, blue]: [f32; 3]) -> [f32; 3] {
    let [r, g, b] = [red, green, blue].map(srgb_to_linear);
    [
        0.412_221_46 * r + 0.536_332_55 * g + 0.051_445_995 * b,
        0.211_903_5 * r + 0.680_699_5 * g + 0.107_396_96 * b,
        0.088_302_46 * r + 0.281_718_85 * g + 0.629_978_7 * b,
    ]
    .map(libm::cbrtf)
}

/// The inverse of [`srgb_to_cones`].
#[inline(always)]
pub(crate) fn cones_to_srgb([l, m, s]: [f32; 3]) -> [f32; 3] {
    let [l, m, s] = [l * l * l, m * m * m, s * s * s];
    [
        linear_to_srgb(4.076_741_7 * l - 3.307_711_6 * m + 0.230_969_94 * s),
        linear_to_srgb(-1.268_438 * l + 2.609_757_4 * m - 0.341_319_38 * s),
        linear_to_srgb(-0.004_196_086_4 * l - 0.703_418_6 * m + 1.707_614_7 * s),
    ]
}
