//! Ordered dithering with a Bayer matrix. A pixel's threshold depends only on its place in the
//! frame, so bands, tiles and regions agree, and what stands still in an animation does not flicker.

use rayon::prelude::*;
use texgraph_node::api::math::saturate;

use super::{Depth, Encoding, FileFormat};
use crate::{Format, OutOfMemory, Texture, TextureMut};

/// The matrix has this many bits a side.
const BITS: u32 = 3;
const SIDE: usize = 1 << BITS;

/// The place of a pixel in an order that fills a square of `2^bits` a side as evenly as it can.
pub(super) fn bayer_rank(x: usize, y: usize, bits: u32) -> usize {
    (0..bits).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1)
}

/// Moves each sample to one of the two levels round it. One that is on a level stays there.
#[derive(Clone, Copy)]
pub struct Dither {
    top_level: f64,
    spares_alpha: bool,
}

impl Encoding {
    /// The encoding and the dither for such a texture, unless the file holds floats. An alpha that
    /// `is_tested` against a cutoff is left alone, since a dither would fray its edge.
    pub(crate) fn dithered(self, texture: Format, is_tested: bool) -> Option<(Self, Dither)> {
        let is_gif = self.format == FileFormat::Gif;
        let top_level = match self.depth {
            Depth::Eight => u8::MAX.into(),
            Depth::Sixteen if self.format != FileFormat::Exr => u16::MAX.into(),
            _ => return None,
        };
        let spares_alpha = is_gif || (is_tested && texture.is_color());
        Some((Self { diffuses: is_gif, ..self }, Dither { top_level, spares_alpha }))
    }
}

impl Dither {
    /// The top left pixel of `texture` is at `corner` in the frame.
    pub fn apply(self, texture: &Texture, corner: (i64, i64)) -> Result<Texture, OutOfMemory> {
        let width = texture.width();
        let [left, top] = [corner.0, corner.1].map(|at| at.rem_euclid(SIDE as i64) as usize);
        let mut dithered = TextureMut::new(texture.format(), width, texture.height())?;
        for (channel, out) in dithered.planes().iter().enumerate() {
            let plane = texture.planes().plane(channel);
            if channel == 3 && self.spares_alpha {
                out.copy_from_slice(plane);
                continue;
            }
            let rows = out.par_chunks_mut(width).zip(plane.par_chunks(width));
            rows.enumerate().for_each(|(y, (out, row))| {
                let thresholds: [f64; SIDE] = std::array::from_fn(|x| {
                    (bayer_rank(left + x, top + y, BITS) as f64 + 0.5) / (SIDE * SIDE) as f64
                });
                for (x, (out, &sample)) in out.iter_mut().zip(row).enumerate() {
                    let level = f64::from(saturate(sample)) * self.top_level + thresholds[x % SIDE];
                    *out = level as u16 as f32 / self.top_level as f32;
                }
            });
        }
        Ok(dithered.finish())
    }
}
