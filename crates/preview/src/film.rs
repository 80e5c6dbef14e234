//! From light to pixels.

use glam::{Vec2, Vec3};
use rayon::prelude::*;
use texgraph::node::color::linear_to_srgb;
use texgraph::node::math::exp2;
use texgraph::{Format, OutOfMemory, Texture, TextureMut};

/// A rotated grid, which resolves near-level and near-upright edges in four steps. Each sample has
/// its place in the pixel, and its stagger.
const SAMPLES: [([f32; 2], f32); 4] = [
    ([0.375, 0.125], 0.125),
    ([0.625, 0.875], 0.625),
    ([0.875, 0.375], 0.375),
    ([0.125, 0.625], 0.875),
];

/// Where the first two samples differ by less than this share, the others are spared.
const CONTRAST: f32 = 0.12;

/// The width of a sample, in pixels.
pub const SAMPLE_WIDTH: f32 = 0.5;

/// Makes a picture from the light that arrives through each point of it.
///
/// `light` also gets a number that is spread evenly over 0..1 within each pixel, to stagger steps.
pub fn expose(
    (width, height): (usize, usize),
    stops: f32,
    light: impl Fn(Vec2, f32) -> Vec3 + Sync,
) -> Result<Texture, OutOfMemory> {
    let gain = exp2(stops);
    let mut picture = TextureMut::new(Format::Rgb, width, height)?;
    let mut planes = picture.planes();
    let [reds, greens, blues] = planes.split().map(|plane| plane.par_chunks_mut(width));
    (reds, greens, blues).into_par_iter().enumerate().for_each(|(y, (reds, greens, blues))| {
        for x in 0..width {
            // Mapping before the mean keeps the edges of highlights smooth.
            let sample = |index: usize| {
                let (offset, stagger) = SAMPLES[index];
                tone_map(light(Vec2::new(x as f32, y as f32) + Vec2::from(offset), stagger) * gain)
            };
            let (first, second) = (sample(0), sample(1));
            let mut mean = (first + second) / 2.0;
            if (first - second).abs().cmpgt((mean + 0.02) * CONTRAST).any() {
                mean = mean / 2.0 + (sample(2) + sample(3)) / 4.0;
            }
            [reds[x], greens[x], blues[x]] = mean.to_array().map(linear_to_srgb);
        }
    });
    Ok(picture.finish())
}

/// Leaves middle tones as they are, so that a lit albedo reads true, and rolls highlights to white.
#[inline(always)]
fn tone_map(light: Vec3) -> Vec3 {
    /// About what any surface reflects, which would otherwise wash out dark colours.
    const SHEEN: f32 = 0.025;
    const KNEE: f32 = 0.7;
    let light = light.max(Vec3::ZERO).min(Vec3::splat(1e6));
    let least = light.min_element();
    let light = light - SHEEN * least / (least + SHEEN * 1.5);
    let peak = light.max_element();
    if peak <= KNEE {
        return light;
    }
    let over = (peak - KNEE) / (1.0 - KNEE);
    let mapped = KNEE + (1.0 - KNEE) * over / (1.0 + over);
    let lost = (peak - mapped) * 0.25;
    (light * (mapped / peak)).lerp(Vec3::splat(mapped), lost / (1.0 + lost))
}
