//! Moving a rectangle between a tile and a texture.

use super::aligned::LINE;

/// How many rows ahead memory is asked for.
pub(super) const AHEAD: usize = 3;

/// Copies `height` rows of `width` samples. Each side is given with the distance between its rows.
pub fn copy_rows(
    (from, from_stride): (&[f32], usize),
    (to, to_stride): (&mut [f32], usize),
    width: usize,
    height: usize,
) {
    for row in 0..height {
        if row + AHEAD < height {
            // The side with the longer rows is the texture, which is not in the processor's cache.
            let (far, stride) =
                if from_stride > to_stride { (from, from_stride) } else { (&*to, to_stride) };
            prefetch_all(far, (row + AHEAD) * stride, width);
        }
        to[row * to_stride..][..width].copy_from_slice(&from[row * from_stride..][..width]);
    }
}

/// Asks for `len` samples from `start` on.
#[inline(always)]
pub fn prefetch_all(samples: &[f32], start: usize, len: usize) {
    (start..start + len).step_by(LINE).for_each(|index| prefetch(samples, index));
}

/// Asks for a sample that is soon wanted. An `index` past the end does no harm.
///
/// A tile's rows are too short for the processor to foresee the next. Telling it makes a copy
/// about two and a half times as quick.
#[inline(always)]
#[allow(unsafe_code, unused_unsafe, reason = "no stable prefetch is safe to call")]
pub fn prefetch(samples: &[f32], index: usize) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, which never faults at any address.
        unsafe { _mm_prefetch(samples.as_ptr().wrapping_add(index).cast(), _MM_HINT_T1) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (samples, index);
}
