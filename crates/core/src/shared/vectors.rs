//! For kernels that are written with explicit vector types.

use fearless_simd::{Level, Simd as Vectors, SimdBase};

use crate::prelude::*;

/// The samples in the widest vector.
pub const LANES: usize = 16;

/// What `dispatch!` takes for an instruction set.
pub fn level(simd: Simd) -> Level {
    let best = Level::new();
    let narrower = match simd.name() {
        "off" => Some(Level::fallback()),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "sse2" => best.as_sse2().map(Level::Sse2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "sse4.2" => best.as_sse4_2().map(Level::Sse4_2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "avx2" => best.as_avx2().map(Level::Avx2),
        _ => None,
    };
    narrower.unwrap_or(best)
}

/// Stores as many lanes as `out` is long, which is a vector at most.
#[inline(always)]
pub fn store_first<S: Vectors, V: SimdBase<S, Element = f32>>(values: V, out: &mut [f32]) {
    if out.len() == V::LEN {
        return values.store_slice(out);
    }
    let mut lanes = [0.0; LANES];
    values.store_slice(&mut lanes[..V::LEN]);
    out.copy_from_slice(&lanes[..out.len()]);
}
