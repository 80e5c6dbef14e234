//! Planes of floats to interleaved integers.

use rayon::prelude::*;
use texgraph_core::{Simd, vectorized};

use crate::Texture;

const PIXELS_A_TASK: usize = 1 << 14;

/// Every pixel's channels in turn, each as `BYTES` bytes with the high one first.
pub(super) fn interleaved<const BYTES: usize>(texture: &Texture) -> Vec<u8> {
    let mut bytes = vec![0; texture.samples().len() * BYTES];
    let tasks = bytes.par_chunks_mut(PIXELS_A_TASK * texture.format().channels() * BYTES);
    tasks.enumerate().for_each(|(task, out)| pixels::<BYTES>(texture, task * PIXELS_A_TASK, out));
    bytes
}

/// The same for as many pixels from `first` on as fill `out`.
pub(super) fn pixels<const BYTES: usize>(texture: &Texture, first: usize, out: &mut [u8]) {
    let (planes, simd, out) = (texture.planes(), Simd::best(), out.as_chunks_mut::<BYTES>().0);
    let plane = |channel: usize| &planes.plane(channel)[first..];
    match planes.channels() {
        1 => vectorized!(simd, pack([0].map(plane), out)),
        3 => vectorized!(simd, pack([0, 1, 2].map(plane), out)),
        _ => vectorized!(simd, pack([0, 1, 2, 3].map(plane), out)),
    }
}

/// Four bytes a pixel whatever the format: gray is repeated, and a missing alpha is opaque.
pub(super) fn rgba8(texture: &Texture, out: &mut [u8]) {
    let opaque = vec![1.0; PIXELS_A_TASK];
    let (planes, simd) = (texture.planes(), Simd::best());
    let tasks = out.as_chunks_mut::<1>().0.par_chunks_mut(PIXELS_A_TASK * 4);
    tasks.enumerate().for_each(|(task, out)| {
        let [red, green, blue] = planes.rgb().map(|plane| &plane[task * PIXELS_A_TASK..]);
        let alpha = planes.alpha().map_or(&opaque[..], |plane| &plane[task * PIXELS_A_TASK..]);
        vectorized!(simd, pack([red, green, blue, alpha], out));
    });
}

#[inline(always)]
fn pack<const CHANNELS: usize, const BYTES: usize>(
    planes: [&[f32]; CHANNELS],
    out: &mut [[u8; BYTES]],
) {
    let out = out.as_chunks_mut::<CHANNELS>().0;
    let planes = planes.map(|plane| &plane[..out.len()]);
    for (index, pixel) in out.iter_mut().enumerate() {
        for (sample, plane) in pixel.iter_mut().zip(planes) {
            let level = level(plane[index], f64::from((1_u32 << (8 * BYTES)) - 1));
            sample.copy_from_slice(&level.to_be_bytes()[2 - BYTES..]);
        }
    }
}

/// `round(clamp(value, 0, 1) * max)`. The product is exact in `f64`.
#[inline(always)]
fn level(value: f32, max: f64) -> u16 {
    // Adding 2^52 leaves a whole number in the low bits. Unlike `as`, that vectorises.
    const SHIFT: f64 = (1_u64 << 52) as f64;
    let scaled = f64::from(texgraph_core::math::saturate(value)) * max;
    // The only tie is at 0.5, where the even neighbour is the upper one.
    (scaled + SHIFT).to_bits() as u16
}
