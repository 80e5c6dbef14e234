//! Filters that go down the columns and then across the rows.

use std::ops::Range;

use super::sums::{BLOCK_COLUMNS, Pair, Tap, paired_sum};
use crate::prelude::tuning::{Aligned, make_finite, prefetch_all};
use crate::prelude::*;

/// The rows that are summed in one go.
const BATCH_ROWS: usize = 4;
/// How many rows ahead the input is asked for.
const AHEAD: usize = 8;

/// Weights for consecutive pixels, the first of them `first` pixels from the one being computed.
/// Weights of 0 cost nothing.
#[derive(Clone)]
pub struct Taps {
    pub first: i64,
    pub weights: Vec<f32>,
}

impl Taps {
    fn margin(&self) -> usize {
        self.weights.len() - 1
    }

    fn reach(&self, range: Range<i64>) -> Range<i64> {
        range.start + self.first..range.end + self.first + self.margin() as i64
    }

    /// The terms for pixels that lie `stride` samples apart.
    fn terms(&self, stride: usize) -> Terms {
        let (weights, last) = (&self.weights, self.margin());
        let paired =
            (0..weights.len() / 2).take_while(|&tap| weights[tap] == weights[last - tap]).count();
        let counts = |&tap: &usize| weights[tap] != 0.0;
        let pair = |tap: usize| ([tap * stride, (last - tap) * stride], weights[tap]);
        let single = |tap: usize| (tap * stride, weights[tap]);
        Terms {
            pairs: (0..paired).filter(counts).map(pair).collect(),
            singles: (paired..=last - paired).filter(counts).map(single).collect(),
        }
    }
}

struct Terms {
    pairs: Vec<Pair>,
    singles: Vec<Tap>,
}

impl Terms {
    fn apply(&self, simd: Simd, samples: &[f32], out: &mut [f32]) {
        paired_sum(simd, samples, &self.pairs, &self.singles, out);
    }
}

/// A filter for each axis. Premultiply colour first.
#[derive(Clone)]
pub struct Filter {
    /// A short one that goes first along both axes.
    pub smoothing: Option<Taps>,
    pub across: Taps,
    pub down: Taps,
}

impl Filter {
    /// Adds the step.
    pub fn apply(self, builder: &mut Builder, input: Signal, edge: Edge) -> Signal {
        let all = self.smoothing.iter().chain(&self.smoothing).chain([&self.across, &self.down]);
        let taps = all.flat_map(|taps| &taps.weights).filter(|&&weight| weight != 0.0).count();
        let filter = self.clone();
        let step = builder.step(input.format()).frame(input.frame());
        let step = step.around(input, edge, move |rect| filter.reach(rect)).in_place();
        let cost = (0.3 + 0.025 * taps as f32) * input.format().channels() as f32;
        step.cost(cost).tiles(move |tile, out| self.run(tile, out))
    }

    fn reach(&self, rect: Rect) -> Rect {
        let smoothed =
            |range: Range<i64>| self.smoothing.iter().fold(range, |range, taps| taps.reach(range));
        Rect::spanning(
            smoothed(self.across.reach(rect.columns())),
            smoothed(self.down.reach(rect.rows())),
        )
    }

    fn run(&self, tile: &Tile, out: &mut PlanesMut) {
        let (source, rect) = (tile.source(0).0, tile.rect);
        let mut block =
            Block::new(self, tile.simd, Rect { width: rect.width.min(BLOCK_COLUMNS), ..rect });
        for (channel, out) in out.iter().enumerate() {
            for left in (0..rect.width).step_by(BLOCK_COLUMNS) {
                let width = BLOCK_COLUMNS.min(rect.width - left);
                let reach = self.reach(Rect { x: rect.x + left as i64, width, ..rect });
                block.run(&source.window(channel, reach), &mut out[left..], rect.width, width);
            }
        }
    }
}

/// Working space for filtering a block of columns from top to bottom.
struct Block<'a> {
    filter: &'a Filter,
    simd: Simd,
    /// The distance between rows in the buffers.
    stride: usize,
    /// The input, smoothed down the columns if the filter does that. Its own rows are often a
    /// power of two apart, and would fight for one place in the processor's cache.
    input: Aligned,
    batch: [Aligned; 2],
    down: Terms,
    smoothing_across: Option<Terms>,
    across: Terms,
}

impl<'a> Block<'a> {
    fn new(filter: &'a Filter, simd: Simd, rect: Rect) -> Self {
        let stride = filter.reach(rect).width.next_multiple_of(16);
        Self {
            filter,
            simd,
            stride,
            input: Aligned::filled(0.0, stride * (rect.height + filter.down.margin())),
            // Smoothing across reads a little past the last row.
            batch: [(); 2].map(|()| Aligned::filled(0.0, stride * (BATCH_ROWS + 1))),
            down: filter.down.terms(stride),
            smoothing_across: filter.smoothing.as_ref().map(|taps| taps.terms(1)),
            across: filter.across.terms(1),
        }
    }

    fn run(&mut self, window: &Window, out: &mut [f32], out_stride: usize, width: usize) {
        let (simd, stride, margin) = (self.simd, self.stride, self.filter.down.margin());
        let (samples, apart) = window.strided();
        let smoothing_down = self.filter.smoothing.as_ref().map(|taps| taps.terms(apart));
        let height = self.input.len() / stride - margin;
        for top in (0..height).step_by(BATCH_ROWS) {
            let rows = BATCH_ROWS.min(height - top);
            let first_new = if top == 0 { 0 } else { top + margin };
            for row in first_new..top + rows + margin {
                // After the last rows come the first of the next block.
                let ahead = match (row + AHEAD).checked_sub(height + margin) {
                    Some(row) => row * apart + BLOCK_COLUMNS,
                    None => (row + AHEAD) * apart,
                };
                prefetch_all(samples, ahead, window.rect.width);
                let line = &mut self.input[row * stride..][..window.rect.width];
                match &smoothing_down {
                    Some(terms) => terms.apply(simd, &samples[row * apart..], line),
                    None => line.copy_from_slice(window.row(row)),
                }
            }
            let [batch, smoothed] = &mut self.batch;
            self.down.apply(simd, &self.input[top * stride..], &mut batch[..rows * stride]);
            if let Some(terms) = &self.smoothing_across {
                terms.apply(simd, batch, &mut smoothed[..rows * stride]);
                std::mem::swap(batch, smoothed);
            }
            for row in 0..rows {
                prefetch_all(out, (top + row + BATCH_ROWS) * out_stride, width);
                let out = &mut out[(top + row) * out_stride..][..width];
                self.across.apply(simd, &batch[row * stride..], out);
                vectorized!(simd, make_finite(out));
            }
        }
    }
}
