//! The smaller levels of a texture, averaged as what they stand for.

use rayon::prelude::*;
use texgraph_core::color::{linear_to_srgb, srgb_to_linear};
use texgraph_core::math::saturate;

use crate::Texture;

/// Added to alpha as a weight. Where nothing shows, the colours are then plainly averaged, and a
/// GPU has no black to mix into the edge.
const LEAST_WEIGHT: f32 = 1e-7;

/// What the channels stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Color,
    Normals,
    Data,
}

/// One level, in a form whose pixels can be averaged.
pub(super) struct Level {
    pub size: [usize; 2],
    meaning: Meaning,
    pixels: Vec<[f32; 4]>,
}

impl Level {
    /// The level below the texture itself.
    pub fn below(texture: &Texture, meaning: Meaning) -> Self {
        Self::halve([texture.width(), texture.height()], meaning, |x, y| {
            let [red, green, blue, alpha] = texture.pixel(x, y).map(saturate);
            if meaning != Meaning::Color {
                return [red, green, blue, alpha];
            }
            let weight = alpha + LEAST_WEIGHT;
            let [red, green, blue] = [red, green, blue].map(|value| srgb_to_linear(value) * weight);
            [red, green, blue, weight]
        })
    }

    pub fn next(&self) -> Self {
        Self::halve(self.size, self.meaning, |x, y| self.pixels[y * self.size[0] + x])
    }

    fn halve(
        from: [usize; 2],
        meaning: Meaning,
        pixel: impl Fn(usize, usize) -> [f32; 4] + Sync,
    ) -> Self {
        let size = from.map(|side| (side / 2).max(1));
        let average = |index: usize| {
            let mut sum = [0.0; 4];
            for (y, down) in covered(index / size[0], from[1], size[1]) {
                for (x, across) in covered(index % size[0], from[0], size[0]) {
                    let pixel = pixel(x, y);
                    sum = [0, 1, 2, 3].map(|channel| sum[channel] + pixel[channel] * across * down);
                }
            }
            sum
        };
        Self {
            size,
            meaning,
            pixels: (0..size[0] * size[1]).into_par_iter().map(average).collect(),
        }
    }

    /// Red, green, blue and alpha as a file holds them.
    pub fn pixels(&self) -> impl Iterator<Item = [f32; 4]> {
        self.pixels.iter().map(|&[x, y, z, alpha]| {
            let [x, y, z] = match self.meaning {
                Meaning::Color => [x, y, z].map(|value| linear_to_srgb(value / alpha)),
                Meaning::Normals => {
                    unit([x, y, z].map(|value| value - 0.5)).map(|value| 0.5 + 0.5 * value)
                }
                Meaning::Data => [x, y, z],
            };
            [x, y, z, alpha]
        })
    }
}

/// The pixels under one pixel of a smaller row, each with its share of it.
fn covered(pixel: usize, from: usize, to: usize) -> impl Iterator<Item = (usize, f32)> {
    // Counted in parts of which a large pixel has `from` and a small one `to`.
    let (start, end) = (pixel * from, (pixel + 1) * from);
    (start / to..end.div_ceil(to)).map(move |under| {
        (under, (end.min((under + 1) * to) - start.max(under * to)) as f32 / from as f32)
    })
}

fn unit([x, y, z]: [f32; 3]) -> [f32; 3] {
    let length = (x * x + y * y + z * z).sqrt();
    if length < 1e-6 { [0.0, 0.0, 1.0] } else { [x / length, y / length, z / length] }
}
