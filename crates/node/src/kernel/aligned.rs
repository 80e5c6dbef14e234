//! Scratch space for vectors.

use std::ops::{Deref, DerefMut};

/// The samples in a cache line.
pub(super) const LINE: usize = 64 / size_of::<f32>();

/// Samples that start on a cache line. A vector that straddles two takes twice as long.
#[derive(Default)]
pub struct Aligned {
    samples: Vec<f32>,
    start: usize,
}

impl Aligned {
    /// `len` copies of `value`.
    pub fn filled(value: f32, len: usize) -> Self {
        let mut samples = vec![value; len + LINE];
        let start = (samples.as_ptr().addr() / size_of::<f32>()).wrapping_neg() % LINE;
        samples.truncate(start + len);
        Self { samples, start }
    }
}

impl Deref for Aligned {
    type Target = [f32];

    #[inline]
    fn deref(&self) -> &[f32] {
        &self.samples[self.start..]
    }
}

impl DerefMut for Aligned {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.samples[self.start..]
    }
}
