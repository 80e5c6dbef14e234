//! Planes of floats to interleaved samples.

use std::ops::Range;

use rayon::prelude::*;
use texgraph_node::{Simd, vectorized};

use super::Depth;
use crate::Texture;

const PIXELS_A_TASK: usize = 1 << 14;

/// Fills `out` with the pixels from `first` on: their channels in turn, each as one byte or as two
/// with the high one first.
pub(super) fn pixels(texture: &Texture, first: usize, depth: Depth, out: &mut [u8]) {
    match depth {
        Depth::Eight => interleave::<1>(texture, first, out),
        Depth::Sixteen => interleave::<2>(texture, first, out),
        Depth::ThirtyTwo => unreachable!("32 bits are floats"),
    }
}

/// The [`pixels`] of these rows.
pub(super) fn rows(texture: &Texture, rows: Range<usize>, depth: Depth) -> Vec<u8> {
    let mut bytes = vec![0; rows.len() * texture.width() * depth.pixel_bytes(texture.format())];
    pixels(texture, rows.start * texture.width(), depth, &mut bytes);
    bytes
}

/// All the [`pixels`].
#[cfg(feature = "image")]
pub(super) fn whole(texture: &Texture, depth: Depth) -> std::io::Result<Vec<u8>> {
    let len = texture.width() * texture.height() * depth.pixel_bytes(texture.format());
    let mut bytes = crate::room::filled(0, len)?;
    in_parallel(texture, depth, &mut bytes);
    Ok(bytes)
}

/// Fills `out` with all the [`pixels`].
#[cfg(feature = "image")]
pub(super) fn in_parallel(texture: &Texture, depth: Depth, out: &mut [u8]) {
    let tasks = out.par_chunks_mut(PIXELS_A_TASK * depth.pixel_bytes(texture.format()));
    tasks.enumerate().for_each(|(task, out)| pixels(texture, task * PIXELS_A_TASK, depth, out));
}

/// The samples of these rows, not rounded. Gray may be asked for as three `channels`.
#[cfg(feature = "image")]
pub(super) fn floats<T: Clone + Default>(
    texture: &Texture,
    rows: Range<usize>,
    channels: usize,
    convert: impl Fn(f32) -> T,
) -> Vec<T> {
    let mut samples = vec![T::default(); rows.len() * texture.width() * channels];
    for channel in 0..channels {
        let plane = &texture.planes().plane(channel)[rows.start * texture.width()..];
        let out = samples.chunks_exact_mut(channels);
        out.zip(plane).for_each(|(pixel, &sample)| pixel[channel] = convert(sample));
    }
    samples
}

/// Fills `out` from the row `top` on with four bytes a pixel whatever the format: gray is repeated,
/// and a missing alpha is opaque.
pub(super) fn rgba8(texture: &Texture, top: usize, out: &mut [u8]) {
    let opaque = vec![1.0; PIXELS_A_TASK];
    let (planes, simd) = (texture.planes(), Simd::best());
    let tasks = out.as_chunks_mut::<1>().0.par_chunks_mut(PIXELS_A_TASK * 4);
    tasks.enumerate().for_each(|(task, out)| {
        let first = top * texture.width() + task * PIXELS_A_TASK;
        let [red, green, blue] = planes.rgb().map(|plane| &plane[first..]);
        let alpha = planes.alpha().map_or(&opaque[..], |plane| &plane[first..]);
        vectorized!(simd, pack([red, green, blue, alpha], out));
    });
}

fn interleave<const BYTES: usize>(texture: &Texture, first: usize, out: &mut [u8]) {
    let (planes, simd, out) = (texture.planes(), Simd::best(), out.as_chunks_mut::<BYTES>().0);
    let plane = |channel: usize| &planes.plane(channel)[first..];
    match planes.channels() {
        1 => vectorized!(simd, pack([0].map(plane), out)),
        3 => vectorized!(simd, pack([0, 1, 2].map(plane), out)),
        _ => vectorized!(simd, pack([0, 1, 2, 3].map(plane), out)),
    }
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
    let scaled = f64::from(texgraph_node::api::math::saturate(value)) * max;
    // The only tie is at 0.5, where the even neighbour is the upper one.
    (scaled + SHIFT).to_bits() as u16
}
