//! Interpolating a level at the places that one tile asks for.

use super::{FARTHEST, Level};
use crate::prelude::*;

/// Points located at a time.
const BATCH: usize = 128;

impl Level {
    /// Opens this level, which is input number `index` of the tile.
    pub fn reader<'a>(self, tile: &Tile<'a>, index: usize) -> Reader<'a> {
        let (source, reach) = tile.source(index);
        // Where the whole axis is at hand, folding places into it is cheaper than a copy.
        let folded = Axis::BOTH.into_iter().fold(reach, |rect, axis| {
            let (range, size) = (reach.along(axis), source.frame.size(axis) as i64);
            let repeats = matches!(self.borders[axis as usize], Border::Wrap | Border::Mirror);
            let crosses = range.start < 0 || range.end > size;
            if repeats && crosses { rect.with(axis, 0..size) } else { rect }
        });
        let rect = if source.holder(folded).is_some() { folded } else { reach };
        let lines = Axis::BOTH.map(|axis| {
            let (range, size) = (rect.along(axis), source.frame.size(axis));
            let border = self.borders[axis as usize];
            Line {
                ratio: self.ratio(axis),
                size: size as f64,
                fold: if range == (0..size as i64) { border } else { Border::Endless },
                first: range.start as f64,
                last: (range.end - 1) as f64,
                ends_at: (border == Border::Zero).then_some(self.full.size(axis) as f64),
            }
        });
        Reader {
            windows: (0..self.format().channels()).map(|c| source.window(c, rect)).collect(),
            lines,
            simd: tile.simd,
            fade: self.filtered.map(|radius| radius.max(1.0)),
            located: Box::new([Located::EMPTY; 2]),
        }
    }
}

/// A [`Level`] opened for one tile.
pub struct Reader<'a> {
    windows: Vec<Window<'a>>,
    lines: [Line; 2],
    simd: Simd,
    /// The pixels over which a transparent edge fades, across and down.
    pub fade: [f64; 2],
    located: Box<[Located; 2]>,
}

impl Reader<'_> {
    pub fn channels(&self) -> usize {
        self.windows.len()
    }

    /// Fills `out` with the samples at some places, one channel after another. Channels that do
    /// not fit are left out.
    pub fn read(&mut self, xs: &[f64], ys: &[f64], out: &mut [f32]) {
        vectorized!(self.simd, {
            for start in (0..xs.len()).step_by(BATCH) {
                let batch = start..xs.len().min(start + BATCH);
                let places = [&xs[batch.clone()], &ys[batch.clone()]];
                for axis in 0..2 {
                    self.lines[axis].locate(places[axis], &mut self.located[axis]);
                }
                for (window, out) in self.windows.iter().zip(out.chunks_exact_mut(xs.len())) {
                    let out = &mut out[batch.clone()];
                    interpolate(window, &self.located, out);
                    for axis in 0..2 {
                        self.lines[axis].fade_out(places[axis], self.fade[axis], out);
                    }
                }
            }
        });
    }
}

/// For each point of a batch, the two columns or rows that it lies between.
struct Located {
    before: [u32; BATCH],
    after: [u32; BATCH],
    share: [f32; BATCH],
}

impl Located {
    const EMPTY: Self = Self { before: [0; BATCH], after: [0; BATCH], share: [0.0; BATCH] };
}

/// One axis of a reader's window.
#[derive(Clone, Copy)]
struct Line {
    /// Samples to a full-sized pixel.
    ratio: f64,
    /// Samples in the frame.
    size: f64,
    /// The border that is still to be applied.
    fold: Border,
    first: f64,
    last: f64,
    /// The place beyond which there is nothing, as there is before 0.
    ends_at: Option<f64>,
}

impl Line {
    #[inline(always)]
    fn locate(self, places: &[f64], located: &mut Located) {
        let size = self.size;
        match self.fold {
            Border::Wrap => self.locate_by(places, located, |pixel| cycle(pixel, size)),
            Border::Mirror => self.locate_by(places, located, |pixel| {
                size - 0.5 - (cycle(pixel, 2.0 * size) + 0.5 - size).abs()
            }),
            _ => self.locate_by(places, located, |pixel| pixel),
        }
    }

    #[inline(always)]
    fn locate_by(self, places: &[f64], located: &mut Located, fold: impl Fn(f64) -> f64) {
        // Adding 2^52 leaves a whole number in the low bits. Unlike `as`, this vectorises.
        const SHIFT: f64 = (1_u64 << 52) as f64;
        let index =
            |pixel| (hold(fold(pixel), self.first, self.last) - self.first + SHIFT).to_bits();
        for point in 0..places.len().min(BATCH) {
            let place = hold(places[point], -FARTHEST, FARTHEST) * self.ratio - 0.5;
            let pixel = place.floor();
            located.before[point] = index(pixel) as u32;
            located.after[point] = index(pixel + 1.0) as u32;
            located.share[point] = (place - pixel) as f32;
        }
    }

    /// Weights samples by how much of a box `fade` wide lies inside the frame.
    #[inline(always)]
    fn fade_out(self, places: &[f64], fade: f64, out: &mut [f32]) {
        let Some(end) = self.ends_at else { return };
        let (half, inverse) = (fade / 2.0, 1.0 / fade);
        for (sample, place) in out.iter_mut().zip(places) {
            let inside = hold(place + half, 0.0, end) - hold(place - half, 0.0, end);
            *sample *= (inside * inverse) as f32;
        }
    }
}

/// A whole number brought into `0..period`.
#[inline(always)]
fn cycle(pixel: f64, period: f64) -> f64 {
    pixel - period * ((pixel + 0.5) * (1.0 / period)).floor()
}

/// `value` held to `low..=high`. NaN gives `low`.
#[inline(always)]
pub fn hold(value: f64, low: f64, high: f64) -> f64 {
    let value = if value > low { value } else { low };
    if value < high { value } else { high }
}

#[inline(always)]
fn interpolate(window: &Window, [across, down]: &[Located; 2], out: &mut [f32]) {
    let (samples, stride) = window.strided();
    let Some(last) = samples.len().checked_sub(1) else { return };
    // The `min` changes nothing, but spares the bounds check that would keep the loop scalar.
    let at = |row: u32, column: u32| samples[(row as usize * stride + column as usize).min(last)];
    let mut staged = [0.0; BATCH];
    let count = out.len().min(BATCH);
    for point in 0..count {
        let (left, right, share) = (across.before[point], across.after[point], across.share[point]);
        let (above, below) = (down.before[point], down.after[point]);
        let above = mix(at(above, left), at(above, right), share);
        let below = mix(at(below, left), at(below, right), share);
        staged[point] = mix(above, below, down.share[point]);
    }
    out[..count].copy_from_slice(&staged[..count]);
}

#[inline(always)]
fn mix(a: f32, b: f32, share: f32) -> f32 {
    a + (b - a) * share
}
