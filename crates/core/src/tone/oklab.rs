//! The colour space in which gradients mix evenly.

use crate::prelude::color::{linear_to_srgb, srgb_to_linear};

/// sRGB to the compressed cone responses of Björn Ottosson's Oklab. Oklab proper is a linear map
/// of these, so mixing them is mixing in Oklab.
pub fn srgb_to_cones([red, green, blue]: [f32; 3]) -> [f32; 3] {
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
pub fn cones_to_srgb([l, m, s]: [f32; 3]) -> [f32; 3] {
    let [l, m, s] = [l * l * l, m * m * m, s * s * s];
    [
        linear_to_srgb(4.076_741_7 * l - 3.307_711_6 * m + 0.230_969_94 * s),
        linear_to_srgb(-1.268_438 * l + 2.609_757_4 * m - 0.341_319_38 * s),
        linear_to_srgb(-0.004_196_086_4 * l - 0.703_418_6 * m + 1.707_614_7 * s),
    ]
}
