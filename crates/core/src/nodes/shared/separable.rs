//! Weighted sums along rows and then columns.

use std::ops::Range;

use crate::prelude::*;

/// Weights for consecutive pixels, the first of them `first` pixels from the one being computed.
#[derive(Clone)]
pub struct Taps {
    pub first: i64,
    pub weights: Vec<f32>,
}

impl Taps {
    fn reach(&self, range: Range<i64>) -> Range<i64> {
        range.start + self.first..range.end + self.first + self.weights.len() as i64 - 1
    }

    fn spaced(&self, stride: usize) -> Vec<(usize, f32)> {
        (0..).step_by(stride).zip(self.weights.iter().copied()).collect()
    }
}

/// Filters every channel with `across` and then `down`. Premultiply colour first.
pub fn filter(
    builder: &mut Builder,
    input: Signal,
    edge: Edge,
    [across, down]: [Taps; 2],
) -> Signal {
    let taps = across.weights.len() + down.weights.len();
    let reach = {
        let (across, down) = (across.clone(), down.clone());
        move |rect: Rect| Rect::spanning(across.reach(rect.columns()), down.reach(rect.rows()))
    };
    let step = builder.step(input.format()).frame(input.frame()).around(input, edge, reach);
    step.cost((0.3 + 0.04 * taps as f32) * input.format().channels() as f32).tiles(
        move |tile, out| {
            let width = tile.rect.width;
            let (across, down) = (across.spaced(1), down.spaced(width));
            let mut filtered_rows = vec![0.0; width * tile.source(0).1.height];
            for (channel, out) in out.iter().enumerate() {
                let window = tile.window(0, channel);
                for (row, filtered) in filtered_rows.chunks_exact_mut(width).enumerate() {
                    weighted_sum(tile.simd, window.row(row), &across, filtered);
                }
                // The rows lie end to end, so one call filters every column.
                weighted_sum(tile.simd, &filtered_rows, &down, out);
            }
        },
    )
}

/// Sets `out[i]` to the sum of `weight * samples[i + offset]`, added in the order of `taps`.
pub fn weighted_sum(simd: Simd, samples: &[f32], taps: &[(usize, f32)], out: &mut [f32]) {
    vectorized!(simd, {
        let done = sum_blocks::<64>(samples, taps, out);
        let done = done + sum_blocks::<16>(&samples[done..], taps, &mut out[done..]);
        sum_blocks::<1>(&samples[done..], taps, &mut out[done..]);
    });
}

/// Does as many whole blocks as fit, each with its sums in registers, and gives their length.
#[inline(always)]
fn sum_blocks<const N: usize>(samples: &[f32], taps: &[(usize, f32)], out: &mut [f32]) -> usize {
    let blocks = out.as_chunks_mut::<N>().0;
    for (index, block) in blocks.iter_mut().enumerate() {
        let mut sums = [0.0; N];
        for &(offset, weight) in taps {
            let samples = &samples[index * N + offset..][..N];
            for lane in 0..N {
                sums[lane] += weight * samples[lane];
            }
        }
        *block = sums;
    }
    blocks.len() * N
}
