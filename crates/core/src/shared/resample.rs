//! Changing the number of pixels along one axis.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::sums::{BLOCK_COLUMNS, Tap, add_weighted, weighted_sum};
use crate::prelude::tuning::{Aligned, make_finite, prefetch_all};
use crate::prelude::*;

/// Maps every `from` input pixels to `to` output pixels, with the same outer edges.
pub struct Resampling {
    from: i64,
    to: i64,
    /// In input pixels.
    radius: f64,
    /// The weight at a distance, given as a share of the radius. Weights are scaled to sum to 1.
    profile: fn(f64) -> f64,
    /// `taps()` weights for each of the `to` pixels.
    weights: OnceLock<Vec<f32>>,
    /// The name of the profile, if different nodes may share the step.
    name: Option<&'static str>,
}

impl Resampling {
    /// `radius`, in input pixels, must be above 0.5.
    pub fn new(from: usize, to: usize, radius: f64, profile: fn(f64) -> f64) -> Self {
        let (mut divisor, mut rest) = (from, to);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        let [from, to] = [from, to].map(|count| (count / divisor) as i64);
        Self { from, to, radius, profile, weights: OnceLock::new(), name: None }
    }

    /// A triangular filter. Nodes that reduce the same input alike share its step.
    pub fn tent(from: usize, to: usize, radius: f64) -> Self {
        Self { name: Some("tent"), ..Self::new(from, to, radius, |distance| 1.0 - distance) }
    }

    /// Straight lines between pixels, widened to average them where there get to be fewer.
    pub fn linear(from: usize, to: usize) -> Self {
        Self::new(from, to, spacing(from, to), |distance| 1.0 - distance)
    }

    /// A cubic spline, which leaves no creases.
    pub fn smooth(from: usize, to: usize) -> Self {
        Self::new(from, to, 2.0 * spacing(from, to), b_spline)
    }

    /// Pixels as squares. It is just wide enough that one midway between two takes both.
    pub fn square(from: usize, to: usize) -> Self {
        Self::new(from, to, 0.5 * spacing(from, to) + 1e-7, |_| 1.0)
    }

    /// Adds the step. Its `frame` differs from that of `input` along `axis` alone.
    pub fn apply(
        self,
        builder: &mut Builder,
        input: Signal,
        axis: Axis,
        border: Border,
        frame: Frame,
    ) -> Signal {
        let mut borders = Border::natural(input.frame());
        borders[axis as usize] = border;
        let Self { from, to, radius, .. } = self;
        let identity = self.name.map(|name| format!("{name} {axis:?} {from} {to} {radius}"));
        let pass = Arc::new(Pass { resampling: self, border, size: input.frame().size(axis) });
        let reach = {
            let pass = pass.clone();
            move |rect: Rect| rect.with(axis, pass.reach(rect.along(axis)))
        };
        let taps = pass.resampling.taps() as f32;
        let step = builder.step(input.format()).frame(frame).around_borders(input, borders, reach);
        let step = identity.into_iter().fold(step, StepBuilder::shared);
        let step = step.cost(0.08 * taps * input.format().channels() as f32);
        match axis {
            Axis::X => step.tiles(move |tile, out| pass.across(tile, out)),
            Axis::Y if pass.reduces() => step.tiles(move |tile, out| pass.reduce_rows(tile, out)),
            Axis::Y => step.in_place().tiles(move |tile, out| pass.down(tile, out)),
        }
    }

    fn taps(&self) -> usize {
        (2.0 * self.radius) as usize + 1
    }

    /// Where an output pixel of the first period lies among the input pixels.
    fn center(&self, pixel: i64) -> f64 {
        (pixel as f64 + 0.5) * self.from as f64 / self.to as f64 - 0.5
    }

    /// The first input pixel that an output pixel reads.
    fn first(&self, pixel: i64) -> i64 {
        let in_period = (self.center(pixel.rem_euclid(self.to)) - self.radius).ceil() as i64;
        pixel.div_euclid(self.to) * self.from + in_period
    }

    fn weights(&self, pixel: i64) -> &[f32] {
        let table =
            self.weights.get_or_init(|| (0..self.to).flat_map(|pixel| self.weigh(pixel)).collect());
        &table[pixel.rem_euclid(self.to) as usize * self.taps()..][..self.taps()]
    }

    fn weigh(&self, pixel: i64) -> impl Iterator<Item = f32> {
        let weight = |input: i64| match (input as f64 - self.center(pixel)).abs() / self.radius {
            distance if distance <= 1.0 => (self.profile)(distance),
            _ => 0.0,
        };
        let weights: Vec<f64> = (self.first(pixel)..).take(self.taps()).map(weight).collect();
        let total: f64 = weights.iter().sum();
        weights.into_iter().map(move |weight| (weight / total) as f32)
    }
}

fn spacing(from: usize, to: usize) -> f64 {
    if from > to { from as f64 / to as f64 } else { 1.0 }
}

fn b_spline(share_of_radius: f64) -> f64 {
    let cube = |x: f64| if x > 0.0 { x * x * x } else { 0.0 };
    cube(1.0 - share_of_radius) - 4.0 * cube(0.5 - share_of_radius)
}

/// `signal` on the graph's frame. `resampling` takes the pixels along an axis before and after.
/// Premultiply colour first.
pub fn to_frame(
    builder: &mut Builder,
    mut signal: Signal,
    borders: [Border; 2],
    resampling: impl Fn(usize, usize) -> Resampling,
) -> Signal {
    let (from, to) = (signal.frame(), builder.frame());
    // The order that keeps the picture between the two passes small.
    let rows_first = from.width * to.height <= to.width * from.height;
    for axis in if rows_first { [Axis::Y, Axis::X] } else { [Axis::X, Axis::Y] } {
        let frame = signal.frame().with(axis, to.size(axis), to.wraps(axis));
        let pass = resampling(from.size(axis), to.size(axis));
        signal = pass.apply(builder, signal, axis, borders[axis as usize], frame);
    }
    signal
}

struct Pass {
    resampling: Resampling,
    border: Border,
    /// Of the input, along the axis.
    size: usize,
}

impl Pass {
    fn exact_reach(&self, pixels: Range<i64>) -> Range<i64> {
        let resampling = &self.resampling;
        resampling.first(pixels.start)..resampling.first(pixels.end - 1) + resampling.taps() as i64
    }

    /// Whether it is less work to read the frame once and let the border pick pixels from it.
    fn folds(&self, reach: &Range<i64>) -> bool {
        self.border != Border::Endless && reach.end - reach.start >= self.size as i64
    }

    fn reach(&self, pixels: Range<i64>) -> Range<i64> {
        let reach = self.exact_reach(pixels);
        if self.folds(&reach) { 0..self.size as i64 } else { reach }
    }

    /// For one output pixel, its weights with their offsets in a window over `reach`.
    fn taps(&self, pixel: i64, reach: &Range<i64>, stride: usize, taps: &mut Vec<Tap>) {
        let weights = (self.resampling.first(pixel)..).zip(self.resampling.weights(pixel));
        taps.clear();
        if !self.folds(reach) {
            let offset = |input: i64| (input - reach.start) as usize * stride;
            return taps.extend(weights.map(|(input, &weight)| (offset(input), weight)));
        }
        let shown = weights.filter_map(|(input, &weight)| {
            self.border.map(input, self.size).map(|input| (input as usize, weight))
        });
        if self.resampling.taps() <= self.size {
            return taps.extend(shown.map(|(input, weight)| (input * stride, weight)));
        }
        // A filter wider than the frame meets pixels many times, and need only read them once.
        let mut totals = vec![0.0_f64; self.size];
        shown.for_each(|(input, weight)| totals[input] += f64::from(weight));
        taps.extend((0..).step_by(stride).zip(totals.into_iter().map(|total| total as f32)));
    }

    fn reduces(&self) -> bool {
        self.resampling.from > self.resampling.to && self.resampling.taps() <= self.size
    }

    /// Goes through the input once, a few rows at a time, and adds those to every output row that
    /// they touch.
    fn reduce_rows(&self, tile: &Tile, out: &mut PlanesMut) {
        const ROWS: i64 = 32;
        let (resampling, source, width) = (&self.resampling, tile.source(0).0, tile.rect.width);
        let outputs: Vec<(i64, &[f32])> = tile
            .rect
            .rows()
            .map(|pixel| (resampling.first(pixel), resampling.weights(pixel)))
            .collect();
        let (reach, mut rows, mut taps) = (
            self.exact_reach(tile.rect.rows()),
            Aligned::filled(0.0, ROWS as usize * width),
            Vec::new(),
        );
        let reads_a_row = (resampling.taps() as i64 * resampling.to / resampling.from).max(1);
        for (channel, out) in out.iter().enumerate() {
            out.fill(0.0);
            for top in reach.clone().step_by(ROWS as usize) {
                let (bottom, mut asked) = (reach.end.min(top + ROWS), top + ROWS);
                source.copy(channel, tile.rect.with(Axis::Y, top..bottom), &mut rows);
                for (&(first, weights), out) in outputs.iter().zip(out.chunks_exact_mut(width)) {
                    let shared = first.max(top)..(first + weights.len() as i64).min(bottom);
                    if shared.is_empty() {
                        continue;
                    }
                    // The next rows arrive while these are summed.
                    let until = (asked + ROWS / reads_a_row + 1).min(top + 2 * ROWS);
                    source.prefetch(channel, tile.rect.with(Axis::Y, asked..until));
                    asked = until;
                    taps.clear();
                    taps.extend(shared.map(|row| {
                        ((row - top) as usize * width, weights[(row - first) as usize])
                    }));
                    add_weighted(tile.simd, &rows, &taps, out);
                }
            }
        }
    }

    fn down(&self, tile: &Tile, out: &mut PlanesMut) {
        let ((source, rows), rect) = (tile.source(0), tile.rect);
        let (reach, stride) = (self.exact_reach(rect.rows()), rect.width.min(BLOCK_COLUMNS));
        let taps: Vec<Vec<Tap>> = (rect.rows())
            .map(|pixel| {
                let mut taps = Vec::new();
                self.taps(pixel, &reach, stride, &mut taps);
                taps
            })
            .collect();
        let mut block = Aligned::filled(0.0, stride * rows.height);
        for (channel, out) in out.iter().enumerate() {
            for left in (0..rect.width).step_by(stride) {
                let width = stride.min(rect.width - left);
                let read = Rect { x: rect.x + left as i64, width, ..rows };
                source.copy_strided(channel, read, &mut block, stride);
                for (row, taps) in taps.iter().enumerate() {
                    let start = row * rect.width + left;
                    prefetch_all(out, start + 4 * rect.width, width);
                    let out = &mut out[start..][..width];
                    weighted_sum(tile.simd, &block, taps, out);
                    vectorized!(tile.simd, make_finite(out));
                }
            }
        }
    }

    /// Each column has weights of its own, so the sums vectorise only down the columns.
    fn across(&self, tile: &Tile, out: &mut PlanesMut) {
        let (rect, mut taps) = (tile.rect, Vec::new());
        let reach = self.exact_reach(rect.columns());
        for (channel, out) in out.iter().enumerate() {
            let window = tile.window(0, channel);
            let (samples, stride) = window.strided();
            let (mut columns, mut filtered) = (vec![0.0; window.rect.area()], vec![0.0; out.len()]);
            transpose(samples, stride, &mut columns, rect.height);
            for (pixel, out) in rect.columns().zip(filtered.chunks_exact_mut(rect.height)) {
                self.taps(pixel, &reach, rect.height, &mut taps);
                weighted_sum(tile.simd, &columns, &taps, out);
            }
            transpose(&filtered, rect.height, out, rect.width);
        }
    }
}

/// Fills each row of `out`, `width` long, from a column of `samples`.
pub fn transpose(samples: &[f32], stride: usize, out: &mut [f32], width: usize) {
    // A few rows at a time use whole cache lines on both sides.
    const ROWS: usize = 16;
    for (band, rows) in out.chunks_mut(ROWS * width).enumerate() {
        let count = rows.len() / width;
        for x in 0..width {
            for (row, &sample) in samples[x * stride + band * ROWS..][..count].iter().enumerate() {
                rows[row * width + x] = sample;
            }
        }
    }
}
