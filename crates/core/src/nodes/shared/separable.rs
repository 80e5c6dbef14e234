//! Weighted sums along columns and rows.

use std::ops::Range;

use crate::kernel::Aligned;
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

    /// How many taps at each end have the same weights as those at the other.
    fn pairs(&self) -> usize {
        let ends = self.weights.iter().zip(self.weights.iter().rev());
        ends.take(self.weights.len() / 2).take_while(|(near, far)| near == far).count()
    }

    /// Sets `out[i]` to the weighted sum of `samples[i]`, `samples[i + stride]` and so on.
    #[inline(always)]
    fn apply(&self, pairs: usize, samples: &[f32], stride: usize, out: &mut [f32]) {
        let done = self.blocks::<96>(pairs, samples, stride, out);
        let done = done + self.blocks::<64>(pairs, &samples[done..], stride, &mut out[done..]);
        let done = done + self.blocks::<32>(pairs, &samples[done..], stride, &mut out[done..]);
        let done = done + self.blocks::<8>(pairs, &samples[done..], stride, &mut out[done..]);
        self.blocks::<1>(pairs, &samples[done..], stride, &mut out[done..]);
    }

    /// Does as many whole blocks as fit, and gives their length. A pair takes one multiplication.
    #[inline(always)]
    fn blocks<const N: usize>(
        &self,
        pairs: usize,
        samples: &[f32],
        stride: usize,
        out: &mut [f32],
    ) -> usize {
        let (blocks, count) = (out.as_chunks_mut::<N>().0, self.weights.len());
        for (index, block) in blocks.iter_mut().enumerate() {
            // What is left shrinks from both ends, so one check of its length covers a pair.
            let (mut sums, mut left) =
                ([0.0; N], &samples[index * N..][..(count - 1) * stride + N]);
            for &weight in &self.weights[..pairs] {
                let (Some(near), Some(far)) = (left.first_chunk::<N>(), left.last_chunk::<N>())
                else {
                    break;
                };
                for lane in 0..N {
                    sums[lane] += weight * (near[lane] + far[lane]);
                }
                left = &left[stride..left.len().saturating_sub(stride).max(stride)];
            }
            for (tap, &weight) in self.weights[pairs..count - pairs].iter().enumerate() {
                let single = &left[tap * stride..][..N];
                for lane in 0..N {
                    sums[lane] += weight * single[lane];
                }
            }
            *block = sums;
        }
        blocks.len() * N
    }
}

/// Filters every channel down and then across. Premultiply colour first.
pub fn filter(
    builder: &mut Builder,
    input: Signal,
    edge: Edge,
    [across, down]: [Taps; 2],
) -> Signal {
    let pairs = [across.pairs(), down.pairs()];
    let taps = across.weights.len() + down.weights.len();
    let reach = {
        let (across, down) = (across.clone(), down.clone());
        move |rect: Rect| Rect::spanning(across.reach(rect.columns()), down.reach(rect.rows()))
    };
    let step = builder.step(input.format()).frame(input.frame()).around(input, edge, reach);
    step.cost((0.3 + 0.025 * taps as f32) * input.format().channels() as f32).tiles(
        move |tile, out| {
            let (source, reach) = tile.source(0);
            // Rows of the stored input are often a power of two apart, and so fight for one place in
            // the processor's cache. A compact copy is quicker.
            let stride = reach.width.next_multiple_of(32);
            let (mut copy, mut line) =
                (Aligned::filled(0.0, stride * reach.height), Aligned::filled(0.0, stride));
            for (channel, out) in out.iter().enumerate() {
                source.copy_strided(channel, reach, &mut copy, stride);
                vectorized!(tile.simd, {
                    for (row, out) in out.chunks_exact_mut(tile.rect.width).enumerate() {
                        down.apply(pairs[1], &copy[row * stride..], stride, &mut line);
                        across.apply(pairs[0], &line, 1, out);
                    }
                });
            }
        },
    )
}

/// Sets `out[i]` to the sum of `weight * samples[i + offset]`, added in the order of `taps`.
pub fn weighted_sum(simd: Simd, samples: &[f32], taps: &[(usize, f32)], out: &mut [f32]) {
    vectorized!(simd, sum::<false>(samples, taps, out));
}

/// The same, carrying on from the sums that `out` holds.
pub fn add_weighted(simd: Simd, samples: &[f32], taps: &[(usize, f32)], out: &mut [f32]) {
    vectorized!(simd, sum::<true>(samples, taps, out));
}

#[inline(always)]
fn sum<const ADD: bool>(samples: &[f32], taps: &[(usize, f32)], out: &mut [f32]) {
    let done = sum_blocks::<64, ADD>(samples, taps, out);
    let done = done + sum_blocks::<16, ADD>(&samples[done..], taps, &mut out[done..]);
    sum_blocks::<1, ADD>(&samples[done..], taps, &mut out[done..]);
}

/// Does as many whole blocks as fit, each with its sums in registers, and gives their length.
#[inline(always)]
fn sum_blocks<const N: usize, const ADD: bool>(
    samples: &[f32],
    taps: &[(usize, f32)],
    out: &mut [f32],
) -> usize {
    let blocks = out.as_chunks_mut::<N>().0;
    for (index, block) in blocks.iter_mut().enumerate() {
        let mut sums = if ADD { *block } else { [0.0; N] };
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
