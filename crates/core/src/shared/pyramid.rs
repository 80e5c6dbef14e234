//! Sampling where each pixel covers a patch of the input of its own size and shape.
//!
//! As on a graphics card, a row of taps runs along the patch, and each reads the two levels of a
//! pyramid that best suit its width.

use std::ops::Range;

use super::sampler::{self, Bounds, Level, Reader, hold};
use crate::prelude::*;

const MOST_TAPS: f32 = 8.0;
/// Interpolation blurs a level further, so one a little finer than the patch is enough.
const SHARPNESS: f32 = 0.8;
/// Coarser levels of an endless input would read far beyond the places wanted.
const FEWEST_ENDLESS_SAMPLES: f64 = 16.0;
/// Pixels whose taps are read together.
const BATCH: usize = 256;

/// The patch of the input that each pixel of a tile covers, in pixels of the input.
pub struct Patches {
    /// Its centre, across and down.
    pub centers: [Vec<f64>; 2],
    /// Its two sides: across and down for the one, then for the other.
    pub sides: [Vec<f32>; 4],
    /// No tap is made beyond these.
    pub limits: Bounds,
}

impl Patches {
    /// Points at the centres of the tile's pixels.
    pub fn new(tile: &Tile) -> Self {
        Self {
            centers: sampler::centers(tile),
            sides: std::array::from_fn(|_| vec![0.0; tile.rect.area()]),
            limits: [[f64::MIN, f64::MAX]; 2],
        }
    }
}

/// An input at full size, at half size, and so on.
pub struct Pyramid(Vec<Level>);

impl Pyramid {
    /// Enough levels for patches up to `widest` pixels wide.
    pub fn new(builder: &mut Builder, full: Level, widest: f64) -> Self {
        let [width, height] = sampler::extent(builder.frame());
        let endless = full.borders().contains(&Border::Endless);
        let fewest_samples = if endless { FEWEST_ENDLESS_SAMPLES } else { 1.0 };
        let widest = widest.min(width.max(height) / fewest_samples);
        let (mut levels, mut shrink) = (vec![full], 1.0);
        while shrink < widest && !full.is_nearest() {
            shrink *= 2.0;
            levels.push(levels[levels.len() - 1].reduced(builder, [shrink; 2], 1.0));
        }
        Self(levels)
    }

    /// Finishes `step`, which has `inputs` inputs so far, with a kernel that averages `patches`.
    /// They must lie within `bounds`.
    pub fn sample(
        self,
        step: StepBuilder,
        inputs: usize,
        bounds: impl Fn(Rect) -> Bounds + Copy + Send + Sync + 'static,
        patches: impl Fn(&Tile) -> Patches + Send + Sync + 'static,
    ) -> Signal {
        let step = self.0.iter().fold(step, |step, level| level.read_by(step, bounds));
        step.cost(12.0 + 4.0 * self.0[0].format().channels() as f32).tiles(move |tile, out| {
            let mut patches = patches(tile);
            if self.0[0].is_nearest() {
                patches.sides.iter_mut().for_each(|side| side.fill(0.0));
            }
            let rows = TapRows::new(tile.simd, &patches, self.0.len());
            let mut readers: Vec<Option<Reader>> = self.0.iter().map(|_| None).collect();
            let mut taps = Taps::new(out.channels());
            out.samples().fill(0.0);
            for start in (0..tile.rect.area()).step_by(BATCH) {
                let batch = start..tile.rect.area().min(start + BATCH);
                for (index, reader) in readers.iter_mut().enumerate() {
                    for tap in 0..MOST_TAPS as usize {
                        let wanted =
                            vectorized!(tile.simd, taps.weigh(&rows, batch.clone(), index, tap));
                        // Each later tap is for some of the pixels that this one is for.
                        if wanted == 0 {
                            break;
                        }
                        let reader = reader
                            .get_or_insert_with(|| self.0[index].reader(tile, inputs + index));
                        vectorized!(tile.simd, taps.place(&rows, &patches, batch.clone(), tap));
                        taps.add(tile.simd, reader, batch.clone(), wanted, out);
                    }
                }
            }
        })
    }
}

/// For each pixel, its row of taps.
struct TapRows {
    counts: Vec<f32>,
    /// From one tap to the next.
    steps: [Vec<f32>; 2],
    /// A fraction mixes two levels.
    levels: Vec<f32>,
}

impl TapRows {
    fn new(simd: Simd, patches: &Patches, depth: usize) -> Self {
        let sides = patches.sides.each_ref().map(Vec::as_slice);
        let mut planes: [Vec<f32>; 4] = std::array::from_fn(|_| vec![0.0; sides[0].len()]);
        let coarsest = (depth - 1) as f32;
        per_pixel!(simd, sides, planes.each_mut().map(Vec::as_mut_slice), |[ax, ay, bx, by]| {
            let (a, b) = (math::length(ax, ay), math::length(bx, by));
            let (long, x, y) = if a > b { (a, ax, ay) } else { (b, bx, by) };
            let width = max(math::divide((ax * by - ay * bx).abs(), long), 1.0);
            // The odd threshold keeps whole and half ratios, which are common, from flickering.
            let count = math::clamp((long / width + 0.6).floor(), 1.0, MOST_TAPS);
            let level = math::log2(SHARPNESS * max(width, long / count));
            [count, x / count, y / count, math::clamp(level, 0.0, coarsest)]
        });
        let [counts, across, down, levels] = planes;
        Self { counts, steps: [across, down], levels }
    }
}

/// One tap on one level, for each pixel of a batch.
struct Taps {
    /// 0 for a pixel that has no such tap.
    weights: [f32; BATCH],
    places: [[f64; BATCH]; 2],
    samples: Vec<f32>,
}

impl Taps {
    fn new(channels: usize) -> Self {
        Self {
            weights: [0.0; BATCH],
            places: [[0.0; BATCH]; 2],
            samples: vec![0.0; BATCH * channels],
        }
    }

    /// Gives the number of pixels that want the tap.
    #[inline(always)]
    fn weigh(&mut self, rows: &TapRows, batch: Range<usize>, level: usize, tap: usize) -> usize {
        let (level, tap, mut wanted) = (level as f32, tap as f32, 0_u32);
        let pixels = rows.counts[batch.clone()].iter().zip(&rows.levels[batch]);
        for (weight, (&count, &own_level)) in self.weights.iter_mut().zip(pixels) {
            let share = max(1.0 - (own_level - level).abs(), 0.0);
            *weight = if tap < count { share / count } else { 0.0 };
            wanted = wanted.wrapping_add(u32::from(*weight > 0.0));
        }
        wanted as usize
    }

    #[inline(always)]
    fn place(&mut self, rows: &TapRows, patches: &Patches, batch: Range<usize>, tap: usize) {
        for (axis, places) in self.places.iter_mut().enumerate() {
            let [low, high] = patches.limits[axis];
            let lines = rows.counts[batch.clone()].iter().zip(&rows.steps[axis][batch.clone()]);
            for ((place, center), (count, step)) in
                places.iter_mut().zip(&patches.centers[axis][batch.clone()]).zip(lines)
            {
                *place =
                    hold(center + f64::from((tap as f32 - (count - 1.0) / 2.0) * step), low, high);
            }
        }
    }

    /// Reads for the whole batch if much of it is `wanted`, which vectorises, and else for those
    /// pixels alone. Adding nothing changes no bit, so the two agree.
    fn add(
        &mut self,
        simd: Simd,
        reader: &mut Reader,
        batch: Range<usize>,
        wanted: usize,
        out: &mut PlanesMut,
    ) {
        let Self { weights, places: [xs, ys], samples } = self;
        if 2 * wanted > batch.len() {
            reader.read(&xs[..batch.len()], &ys[..batch.len()], samples);
            for (out, samples) in out.iter().zip(samples.chunks_exact(batch.len())) {
                let terms = out[batch.clone()].iter_mut().zip(weights.iter().zip(samples));
                vectorized!(
                    simd,
                    terms.for_each(|(out, (&weight, sample))| *out +=
                        if weight > 0.0 { weight * sample } else { 0.0 })
                );
            }
            return;
        }
        let (mut pixels, mut next) = ([0; BATCH], 0);
        for pixel in 0..batch.len() {
            (pixels[next], xs[next], ys[next]) = (pixel, xs[pixel], ys[pixel]);
            next += usize::from(weights[pixel] > 0.0);
        }
        reader.read(&xs[..wanted], &ys[..wanted], samples);
        for (out, samples) in out.iter().zip(samples.chunks_exact(wanted)) {
            for (&pixel, sample) in pixels.iter().zip(samples) {
                out[batch.start + pixel] += weights[pixel] * sample;
            }
        }
    }
}
