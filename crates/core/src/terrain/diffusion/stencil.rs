//! One layer of diffusion as a weighted sum.

use fearless_simd::{Simd as Vectors, SimdBase, dispatch, f32x16};

use crate::prelude::*;
use crate::shared::sums::weighted_sum;
use crate::shared::vectors;
use crate::shared::weights::{Weights, taps};

/// Columns are computed in strips this wide.
pub const STRIP: usize = 16;

/// The weights of the pixels round a pixel, row after row, with `alpha` folded in.
#[derive(Clone)]
pub struct Stencil {
    /// How far it reads, across and down.
    pub radius: [usize; 2],
    weights: Vec<f32>,
}

impl Stencil {
    pub fn new(kernel: &[Vec<f64>], alpha: f64) -> Result<Self, Problem> {
        let given = Weights::new(kernel)?;
        let total = given.divisor("kernel")?;
        let mut weights: Vec<f32> =
            given.values.iter().map(|k| (alpha * k / total) as f32).collect();
        // The centre takes up the rounding, which would otherwise compound layer by layer.
        let center = weights.len() / 2;
        weights[center] = 0.0;
        weights[center] = (1.0 - weights.iter().copied().map(f64::from).sum::<f64>()) as f32;
        Ok(Self { radius: given.radius, weights })
    }

    /// Roughly nanoseconds a pixel and layer.
    pub fn cost(&self) -> f32 {
        0.03 * self.weights.len() as f32
    }

    /// Replaces `samples` by `size` results and on to the end of the last strip. Each result lands
    /// on the top left sample that it read, which no later one needs.
    pub fn apply(&self, simd: Simd, samples: &mut [f32], stride: usize, size: [usize; 2]) {
        if let ([1, 1], Some(&weights)) = (self.radius, self.weights.first_chunk()) {
            return dispatch!(vectors::level(simd), vectors => three_by_three(vectors, weights, samples, stride, size));
        }
        let taps = taps(&self.weights, self.radius, stride);
        let mut sums = vec![0.0; size[0].next_multiple_of(STRIP)];
        for row in 0..size[1] {
            weighted_sum(simd, &samples[row * stride..], &taps, &mut sums);
            samples[row * stride..][..sums.len()].copy_from_slice(&sums);
        }
    }
}

#[inline(always)]
fn three_by_three<S: Vectors>(
    vectors: S,
    [a, b, c, d, e, f, g, h, i]: [f32; 9],
    samples: &mut [f32],
    stride: usize,
    size: [usize; 2],
) {
    if [a, a, a, b, d] == [c, g, i, h, f] {
        return by_strips(
            vectors,
            (samples, stride, size),
            #[inline(always)]
            |[left, middle, right]| {
                let sides = left + right;
                let outer = sides * a + middle * b;
                [outer, sides * d + middle * e, outer]
            },
        );
    }
    by_strips(
        vectors,
        (samples, stride, size),
        #[inline(always)]
        |[left, middle, right]| {
            [
                left * a + middle * b + right * c,
                left * d + middle * e + right * f,
                left * g + middle * h + right * i,
            ]
        },
    );
}

/// Goes down each strip with the unfinished sums in registers, so each row is loaded only once.
/// `shares` gives what a row adds to the result below it, to its own, and to the one above.
#[inline(always)]
fn by_strips<S: Vectors>(
    vectors: S,
    (samples, stride, [width, height]): (&mut [f32], usize, [usize; 2]),
    shares: impl Fn([f32x16<S>; 3]) -> [f32x16<S>; 3],
) {
    for column in (0..width).step_by(STRIP) {
        let mut rows = (samples.chunks_exact_mut(stride).take(height + 2))
            .filter_map(|row| row[column..].first_chunk_mut::<{ STRIP + 2 }>());
        let (Some(mut upper), Some(mut lower)) = (rows.next(), rows.next()) else { return };
        let ([first, ..], [mut of_one_row, second, _]) =
            (shares(load(vectors, upper)), shares(load(vectors, lower)));
        let mut of_two_rows = first + second;
        for row in rows {
            let [below, level, above] = shares(load(vectors, row));
            (of_two_rows + above).store_slice(&mut upper[..STRIP]);
            (of_two_rows, of_one_row) = (of_one_row + level, below);
            (upper, lower) = (lower, row);
        }
    }
}

#[inline(always)]
fn load<S: Vectors>(vectors: S, row: &[f32; STRIP + 2]) -> [f32x16<S>; 3] {
    [
        f32x16::from_slice(vectors, &row[..STRIP]),
        f32x16::from_slice(vectors, &row[1..=STRIP]),
        f32x16::from_slice(vectors, &row[2..]),
    ]
}
