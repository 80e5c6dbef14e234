//! The rule that pixels are finite.

use crate::math;

/// Turns NaN into 0 and infinity into the largest number. Call it from vectorised code.
#[inline(always)]
pub fn make_finite(samples: &mut [f32]) {
    let largest = samples.iter().fold(0, |most, sample| sample.abs().to_bits().max(most));
    if largest > f32::MAX.to_bits() {
        mend(samples);
    }
}

#[cold]
fn mend(samples: &mut [f32]) {
    for sample in samples {
        *sample = if sample.is_nan() { 0.0 } else { math::clamp(*sample, f32::MIN, f32::MAX) };
    }
}
