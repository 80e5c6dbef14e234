//! Floyd-Steinberg error diffusion, for a GIF frame with more colours than its palette.
//!
//! The samples are RGB, or RGBA whose alpha is 0 or 255.

use std::collections::HashSet;

use color_quant::NeuQuant;

use super::codec::Picture;

/// One in this many pixels is looked at to choose the colours.
pub(super) const STRIDE: i32 = 10;
const COLORS: usize = 256;
/// The levels by which errors may move even a pixel whose colour is in the palette.
const LEAST_REACH: i32 = 4;

/// Whether a palette cannot hold every colour.
pub(super) fn is_short(picture: Picture, samples: &[u8]) -> bool {
    let mut seen = HashSet::new();
    samples
        .chunks_exact(picture.pixel_bytes())
        .any(|pixel| seen.insert(pixel) && seen.len() > COLORS)
}

pub(super) fn diffused(picture: Picture, samples: &[u8]) -> gif::Frame<'static> {
    let (Picture { width, height, format, .. }, channels) = (picture, picture.pixel_bytes());
    let is_clear = |pixel: &[u8]| pixel.get(3) == Some(&0);
    let mut shown = Vec::with_capacity(4 * width * height);
    for pixel in samples.chunks_exact(channels).filter(|pixel| !is_clear(pixel)) {
        shown.extend([pixel[0], pixel[1], pixel[2], u8::MAX]);
    }
    // The last index is kept for clear pixels, so that no colour can fall on it.
    let transparent = format.has_alpha().then_some(u8::MAX);
    // A small frame has too few pixels to skip any.
    let stride = (shown.len() / (4 << 12)).clamp(1, STRIDE as usize) as i32;
    let network = NeuQuant::new(stride, COLORS - usize::from(format.has_alpha()), &shown);
    let mut palette = network.color_map_rgb();
    palette.resize(3 * COLORS, 0);

    let mut indices = vec![u8::MAX; width * height];
    // In sixteenths of a level, with a spare pixel at each end.
    let (mut owed, mut owed_below) = (vec![[0_i32; 3]; width + 2], vec![[0_i32; 3]; width + 2]);
    for y in 0..height {
        for step in 0..width {
            // Rows run to and fro, which keeps the pattern from leaning.
            let x = if y % 2 == 0 { step } else { width - 1 - step };
            let (behind, ahead) = if y % 2 == 0 { (x, x + 2) } else { (x + 2, x) };
            let pixel = &samples[(y * width + x) * channels..][..channels];
            if is_clear(pixel) {
                continue;
            }
            // An error that no near colour can pay off would grow until a far one did, as a speck.
            let nearest = network.index_of(&[pixel[0], pixel[1], pixel[2], u8::MAX]);
            let miss = (0..3).map(|c| pixel[c].abs_diff(palette[3 * nearest + c])).fold(0, u8::max);
            let most = 16 * (LEAST_REACH + 2 * i32::from(miss));
            let wanted = [0, 1, 2].map(|c| {
                (16 * i32::from(pixel[c]) + owed[x + 1][c].clamp(-most, most)).clamp(0, 16 * 255)
            });
            let [red, green, blue] = wanted.map(|level| ((level + 8) / 16) as u8);
            let index = network.index_of(&[red, green, blue, u8::MAX]);
            indices[y * width + x] = index as u8;
            for c in 0..3 {
                let error = wanted[c] - 16 * i32::from(palette[3 * index + c]);
                let [three, five, one] = [3, 5, 1].map(|share| error * share / 16);
                owed[ahead][c] += error - three - five - one;
                owed_below[behind][c] += three;
                owed_below[x + 1][c] += five;
                owed_below[ahead][c] += one;
            }
        }
        std::mem::swap(&mut owed, &mut owed_below);
        owed_below.fill([0; 3]);
    }
    gif::Frame::from_palette_pixels(width as u16, height as u16, indices, palette, transparent)
}
