//! Telling four channels of data, which are lost when read as colour, from a picture with alpha.

use crate::{Format, Texture};

pub(super) const WARNING: &str = "it has values where its alpha is 0, and as colour they count \
    for nothing: if its channels are weights or masks, read it with `kind: Data`";

/// Clear pixels of ordinary pictures often have a colour too: one flat colour, or a smear of the
/// visible ones. Neither is reason to warn.
pub(super) fn hides_values(texture: &Texture) -> bool {
    let planes = texture.planes();
    let (Format::Rgba, Some(alpha)) = (texture.format(), planes.alpha()) else { return false };
    let colors = planes.rgb();
    let sum = |pixel: usize| colors[0][pixel] + colors[1][pixel] + colors[2][pixel];
    let clear = || (0..alpha.len()).filter(|&pixel| alpha[pixel] == 0.0);
    if clear().all(|pixel| sum(pixel) == 0.0) {
        return false;
    }
    let are_weights = || (0..alpha.len()).all(|pixel| sum(pixel) + alpha[pixel] < 1.02);
    match clear().count() {
        count if count == alpha.len() || are_weights() => true,
        count if 2 * count < alpha.len() => false,
        _ => {
            let [hidden, shown] = detail(colors, alpha, texture.width());
            hidden > 1.0 / 255.0 && hidden > 0.75 * shown
        }
    }
}

/// The mean step from a pixel to the nearer in colour of those right of it and below it: among
/// clear pixels, and among the rest. A smear has next to none.
fn detail(colors: [&[f32]; 3], alpha: &[f32], width: usize) -> [f64; 2] {
    let (mut sums, mut counts) = ([0.0; 2], [0.0_f64; 2]);
    let step = |a: usize, b: usize| colors.iter().map(|it| (it[a] - it[b]).abs()).sum::<f32>();
    for pixel in (0..alpha.len() - width).step_by((alpha.len() >> 18) | 1) {
        let [here, right, below] = [0, 1, width].map(|away| usize::from(alpha[pixel + away] > 0.0));
        if here == right && here == below {
            sums[here] += f64::from(step(pixel, pixel + 1).min(step(pixel, pixel + width)));
            counts[here] += 1.0;
        }
    }
    [0, 1].map(|side| sums[side] / counts[side].max(1.0))
}
