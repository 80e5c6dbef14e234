//! Weighted sums of a run of samples and of runs beside it.

use crate::prelude::*;

/// The columns whose rows, as many as a filter has taps, fit the processor's nearest cache.
pub const BLOCK_COLUMNS: usize = 128;

/// An offset and its weight.
pub type Tap = (usize, f32);
/// Two offsets with one weight, which take one multiplication.
pub type Pair = ([usize; 2], f32);

/// Sets `out[i]` to the sum of `weight * samples[i + offset]`, added in the order of `taps`.
pub fn weighted_sum(simd: Simd, samples: &[f32], taps: &[Tap], out: &mut [f32]) {
    vectorized!(simd, sum::<false>(samples, &[], taps, out));
}

/// The same, carrying on from the sums that `out` holds.
pub fn add_weighted(simd: Simd, samples: &[f32], taps: &[Tap], out: &mut [f32]) {
    vectorized!(simd, sum::<true>(samples, &[], taps, out));
}

/// The same as [`weighted_sum`], starting with `pairs`.
pub fn paired_sum(simd: Simd, samples: &[f32], pairs: &[Pair], taps: &[Tap], out: &mut [f32]) {
    vectorized!(simd, sum::<false>(samples, pairs, taps, out));
}

#[inline(always)]
fn sum<const ADD: bool>(samples: &[f32], pairs: &[Pair], taps: &[Tap], out: &mut [f32]) {
    let done = blocks::<64, ADD>(samples, pairs, taps, out);
    let done = done + blocks::<16, ADD>(&samples[done..], pairs, taps, &mut out[done..]);
    match out.len().checked_sub(16) {
        _ if done == out.len() => 0,
        // Doing some sums again is quicker than doing the last few one by one.
        Some(last) if !ADD => blocks::<16, ADD>(&samples[last..], pairs, taps, &mut out[last..]),
        _ => blocks::<1, ADD>(&samples[done..], pairs, taps, &mut out[done..]),
    };
}

/// Does as many whole blocks as fit, each with its sums in registers, and gives their length.
#[inline(always)]
fn blocks<const N: usize, const ADD: bool>(
    samples: &[f32],
    pairs: &[Pair],
    taps: &[Tap],
    out: &mut [f32],
) -> usize {
    let blocks = out.as_chunks_mut::<N>().0;
    for (index, block) in blocks.iter_mut().enumerate() {
        let (mut sums, samples) = (if ADD { *block } else { [0.0; N] }, &samples[index * N..]);
        // One comparison then checks each offset.
        let starts = samples.len().saturating_sub(N - 1);
        let run = |offset: usize| {
            assert!(offset < starts, "a tap lies beyond the samples");
            &samples[offset..][..N]
        };
        for &([near, far], weight) in pairs {
            let (near, far) = (run(near), run(far));
            for lane in 0..N {
                sums[lane] += weight * (near[lane] + far[lane]);
            }
        }
        for &(offset, weight) in taps {
            let samples = run(offset);
            for lane in 0..N {
                sums[lane] += weight * samples[lane];
            }
        }
        *block = sums;
    }
    blocks.len() * N
}
