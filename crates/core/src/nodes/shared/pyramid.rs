//! Sampling where each pixel covers a patch of the input of its own size and shape.
//!
//! As on a graphics card, a row of taps runs along the patch, and each reads the two levels of a
//! pyramid that best suit its width.

use super::sampler::{self, Bounds, Level, Reader, hold};
use crate::kernel::Border;
use crate::prelude::*;

const MOST_TAPS: f32 = 8.0;
/// Interpolation blurs a level further, so one a little finer than the patch is enough.
const SHARPNESS: f32 = 0.8;
/// Coarser levels of an endless input would read far beyond the places wanted.
const FEWEST_ENDLESS_SAMPLES: f64 = 16.0;
/// Pixels whose taps are sorted by level at a time.
const BATCH: usize = 512;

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
        while shrink < widest {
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
            let patches = patches(tile);
            let rows = TapRows::new(tile.simd, &patches, self.0.len());
            let mut queues: Vec<Queue> = self.0.iter().map(|_| Queue::default()).collect();
            out.samples().fill(0.0);
            for start in (0..tile.rect.area()).step_by(BATCH) {
                for pixel in start..tile.rect.area().min(start + BATCH) {
                    rows.enqueue(&patches, pixel, &mut queues);
                }
                for (index, queue) in queues.iter_mut().enumerate() {
                    queue.drain(|| self.0[index].reader(tile, inputs + index), out);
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

    #[inline(always)]
    fn enqueue(&self, patches: &Patches, pixel: usize, queues: &mut [Queue]) {
        let (count, level) = (self.counts[pixel], self.levels[pixel] as usize);
        let coarser = self.levels[pixel] - level as f32;
        for tap in 0..count as usize {
            let along = tap as f32 - (count - 1.0) / 2.0;
            let place = |axis: usize| {
                let [low, high] = patches.limits[axis];
                let offset = f64::from(along * self.steps[axis][pixel]);
                hold(patches.centers[axis][pixel] + offset, low, high)
            };
            let place = [place(0), place(1)];
            queues[level].push(pixel, place, (1.0 - coarser) / count);
            if coarser > 0.0 {
                queues[level + 1].push(pixel, place, coarser / count);
            }
        }
    }
}

/// The taps that wait for one level.
#[derive(Default)]
struct Queue<'a> {
    reader: Option<Reader<'a>>,
    xs: Vec<f64>,
    ys: Vec<f64>,
    /// The pixel that each adds to, and its weight.
    targets: Vec<(u32, f32)>,
    samples: Vec<f32>,
}

impl<'a> Queue<'a> {
    #[inline(always)]
    fn push(&mut self, pixel: usize, [x, y]: [f64; 2], weight: f32) {
        self.xs.push(x);
        self.ys.push(y);
        self.targets.push((pixel as u32, weight));
    }

    fn drain(&mut self, open: impl FnOnce() -> Reader<'a>, out: &mut PlanesMut) {
        if self.xs.is_empty() {
            return;
        }
        self.samples.resize(self.xs.len() * out.channels(), 0.0);
        self.reader.get_or_insert_with(open).read(&self.xs, &self.ys, &mut self.samples);
        for (out, samples) in out.iter().zip(self.samples.chunks_exact(self.xs.len())) {
            for (&(pixel, weight), sample) in self.targets.iter().zip(samples) {
                out[pixel as usize] += weight * sample;
            }
        }
        self.xs.clear();
        self.ys.clear();
        self.targets.clear();
    }
}
