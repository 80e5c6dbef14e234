//! Choosing the instruction set at run time.
//!
//! Most kernels are plain loops, compiled once for each instruction set. Rust neither fuses nor
//! reorders floating-point operations, so every copy gives the same bits.

use std::fmt;

use fearless_simd::Level;

/// An instruction set that this processor has.
#[derive(Clone, Copy)]
pub struct Simd(Level);

impl Simd {
    /// The widest one.
    pub fn best() -> Self {
        Self(Level::new())
    }

    /// No instructions beyond those that every processor of this architecture has.
    pub fn off() -> Self {
        Self(Level::fallback())
    }

    /// All of them, narrowest first.
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        let mut levels = vec![Self::off()];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        {
            levels.extend(best.as_sse2().map(Level::Sse2).map(Self));
            levels.extend(best.as_sse4_2().map(Level::Sse4_2).map(Self));
            levels.extend(best.as_avx2().map(Level::Avx2).map(Self));
        }
        levels.push(Self(best));
        levels.dedup_by_key(|level| level.name());
        levels
    }

    /// A short name, such as `avx2` or `off`.
    #[inline]
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => "avx512",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse4_2(_) => "sse4.2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse2(_) => "sse2",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "neon",
            Level::Fallback(_) => "off",
            _ => "simd",
        }
    }

    /// Runs `work`, compiled for this instruction set as far as it is inlined. Write
    /// [`vectorized!`](crate::vectorized) instead.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(token) => fearless_simd::Simd::vectorize(token, work),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(token) => fearless_simd::Simd::vectorize(token, work),
            _ => work(),
        }
    }

    /// Applies `formula` to each pixel of some planes. Write [`per_pixel!`](crate::per_pixel)
    /// instead.
    #[inline(always)]
    pub fn map<const N: usize, const M: usize>(
        self,
        inputs: [&[f32]; N],
        outputs: [&mut [f32]; M],
        formula: impl Fn([f32; N]) -> [f32; M],
    ) {
        crate::vectorized!(self, map_planes(inputs, outputs, formula));
    }
}

#[inline(always)]
fn map_planes<const N: usize, const M: usize>(
    mut inputs: [&[f32]; N],
    mut outputs: [&mut [f32]; M],
    formula: impl Fn([f32; N]) -> [f32; M],
) {
    // With many planes the compiler gives up proving that they do not overlap, and stays scalar.
    // Results staged on the stack need no proof.
    const STAGED: usize = 256;
    let total = outputs[0].len();
    if M == 1 {
        for input in &mut inputs {
            *input = &input[..total];
        }
        for index in 0..total {
            outputs[0][index] = formula(pixel(&inputs, index))[0];
        }
        return;
    }
    let mut staged = [[0.0; STAGED]; M];
    for start in (0..total).step_by(STAGED) {
        let len = STAGED.min(total - start);
        let mut chunks = inputs;
        for chunk in &mut chunks {
            *chunk = &chunk[start..][..len];
        }
        for index in 0..len {
            let results = formula(pixel(&chunks, index));
            for channel in 0..M {
                staged[channel][index] = results[channel];
            }
        }
        for (output, staged) in outputs.iter_mut().zip(&staged) {
            output[start..][..len].copy_from_slice(&staged[..len]);
        }
    }
}

#[inline(always)]
fn pixel<const N: usize>(planes: &[&[f32]; N], index: usize) -> [f32; N] {
    let mut samples = [0.0; N];
    for channel in 0..N {
        samples[channel] = planes[channel][index];
    }
    samples
}

impl fmt::Debug for Simd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Compiles an expression for each instruction set, and runs the copy for `$simd`.
///
/// Only inlined code is covered, so mark the functions it calls `#[inline(always)]`.
#[macro_export]
macro_rules! vectorized {
    ($simd:expr, $work:expr) => {
        $simd.run(
            #[inline(always)]
            || $work,
        )
    };
}

/// Applies a formula to each pixel of some planes, vectorised:
/// `per_pixel!(tile.simd, [a, b], [out], |[a, b]| [a + b])`.
#[macro_export]
macro_rules! per_pixel {
    ($simd:expr, $inputs:expr, $outputs:expr, |$pixel:pat_param| $formula:expr $(,)?) => {
        $simd.map(
            $inputs,
            $outputs,
            #[inline(always)]
            move |$pixel| $formula,
        )
    };
}
