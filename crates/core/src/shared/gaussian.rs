//! A Gaussian filter whose cost does not grow with its width.
//!
//! A Gaussian is two narrower ones in a row, and after the first the picture is smooth enough to
//! be kept on a coarse grid. So a wide blur is a Gaussian reduction and a Gaussian enlargement,
//! about nine taps a pixel each. Unlike running sums or a recursive filter, every pixel is a fixed
//! sum of fixed weights, so regions and tiles cannot change it.

use super::resample::Resampling;
use super::separable::{Filter, Taps};
use crate::prelude::*;

/// Where the kernel is cut off, in standard deviations. The tails beyond hold 0.00006.
const CUTOFF: f64 = 4.0;
/// The coarse grid's spacing in standard deviations. Its aliasing is then below 0.00002.
const SPACING: f64 = 0.65;
/// Below this many pixels of standard deviation, plain convolution is quicker.
const DIRECT_BELOW: f64 = 6.0;

/// From this many on, a little smoothing lets every other tap be left out. The worst picture of
/// samples in 0..1 is then off by 0.0008.
const SPARSE_FROM: f64 = 3.75;

/// Blurs every channel by `sigma` pixels. Premultiply colour first.
pub fn blur(builder: &mut Builder, input: Signal, sigma: f64, edge: Edge) -> Signal {
    if sigma < DIRECT_BELOW {
        return direct(sigma).apply(builder, input, edge);
    }
    let (full, borders) = (input.frame(), input.borders(edge));
    let radius = CUTOFF * sigma * std::f64::consts::FRAC_1_SQRT_2;
    // Pixels to coarse samples. A wrapped axis needs a whole number of them in the frame.
    let ratio = |axis: Axis| match borders[axis as usize] {
        Border::Wrap => (full.size(axis), coarse_count(full.size(axis), sigma)),
        _ => ((SPACING * sigma) as usize, 1),
    };
    let mut signal = input;
    // Rows go first and come back last: that way the passes at full size run along memory.
    for axis in [Axis::Y, Axis::X] {
        let ((fine, coarse), border) = (ratio(axis), borders[axis as usize]);
        let size = (full.size(axis) * coarse).div_ceil(fine);
        let frame = signal.frame().with(axis, size, border == Border::Wrap);
        signal =
            Resampling::new(fine, coarse, radius, bell).apply(builder, signal, axis, border, frame);
    }
    for axis in [Axis::X, Axis::Y] {
        let ((fine, coarse), border) =
            (ratio(axis), Border::natural(signal.frame())[axis as usize]);
        let frame = signal.frame().with(axis, full.size(axis), full.wraps(axis));
        let enlarge = Resampling::new(coarse, fine, radius * coarse as f64 / fine as f64, bell);
        signal = enlarge.apply(builder, signal, axis, border, frame);
    }
    signal
}

/// A few more samples than are needed, if their weights then repeat sooner and so are fewer.
fn coarse_count(size: usize, sigma: f64) -> usize {
    let fewest = (size as f64 / (SPACING * sigma)).ceil() as usize;
    let step = 1 << (fewest / 12).max(1).ilog2().min(size.trailing_zeros());
    fewest.next_multiple_of(step)
}

fn bell(share_of_cutoff: f64) -> f64 {
    let deviations = share_of_cutoff * CUTOFF;
    libm::exp(-0.5 * deviations * deviations)
}

fn direct(sigma: f64) -> Filter {
    if sigma < SPARSE_FROM {
        return Filter { smoothing: None, across: taps(sigma, 1), down: taps(sigma, 1) };
    }
    // Its variance is 1, and it removes the finest ripple, which the sparse taps would pass.
    let binomial = [1.0, 4.0, 6.0, 4.0, 1.0].map(|weight| weight / 16.0);
    let sparse = taps((sigma * sigma - 1.0).sqrt(), 2);
    Filter {
        smoothing: Some(Taps { first: -2, weights: binomial.into() }),
        across: sparse.clone(),
        down: sparse,
    }
}

/// A Gaussian sampled at every `spacing`th pixel.
fn taps(sigma: f64, spacing: i64) -> Taps {
    let radius = (CUTOFF * sigma).round() as i64;
    let radius = radius - radius % spacing;
    let weight = |pixel: i64| match pixel {
        0 => 1.0,
        _ if pixel % spacing != 0 => 0.0,
        _ => bell(pixel as f64 / (CUTOFF * sigma)),
    };
    let total: f64 = (-radius..=radius).map(weight).sum();
    let weights = (-radius..=radius).map(|pixel| (weight(pixel) / total) as f32).collect();
    Taps { first: -radius, weights }
}
