//! The smaller levels of a texture, averaged as what they stand for.

use rayon::prelude::*;
use texgraph_node::api::color::{linear_to_srgb, srgb_to_linear};
use texgraph_node::api::math::saturate;

/// Added to alpha as a weight. Where nothing shows, the colours are then plainly averaged, and a
/// GPU has no black to mix into the edge.
const LEAST_WEIGHT: f32 = 1e-7;

/// Red, green, blue and alpha, in a form that can be averaged.
pub(super) type Pixel = [f32; 4];

/// What the channels stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Color,
    Normals,
    Data,
}

impl Meaning {
    /// From a pixel of the texture.
    pub fn weigh(self, pixel: [f32; 4]) -> Pixel {
        let [red, green, blue, alpha] = pixel.map(saturate);
        if self != Self::Color {
            return [red, green, blue, alpha];
        }
        let weight = alpha + LEAST_WEIGHT;
        let [red, green, blue] = [red, green, blue].map(|value| srgb_to_linear(value) * weight);
        [red, green, blue, weight]
    }

    /// As a file holds it.
    pub fn rgba8(self, [x, y, z, alpha]: Pixel) -> [u8; 4] {
        let [x, y, z] = match self {
            Self::Color => [x, y, z].map(|value| linear_to_srgb(value / alpha)),
            Self::Normals => {
                unit([x, y, z].map(|value| value - 0.5)).map(|value| 0.5 + 0.5 * value)
            }
            Self::Data => [x, y, z],
        };
        [x, y, z, alpha].map(|value| (saturate(value) * 255.0).round() as u8)
    }
}

/// Makes a level from the rows of the one above, as they come.
pub(super) struct Halver {
    from: [usize; 2],
    /// The rows above that are still needed, from `first_kept` on.
    kept: Vec<Pixel>,
    first_kept: usize,
    rows_made: usize,
}

/// One for each level below a texture of this size, down to a single pixel.
pub(super) fn halvers(size: [usize; 2]) -> impl Iterator<Item = Halver> {
    let sizes = std::iter::successors(Some(size), |&size| Some(half(size)));
    let halver = |from| Halver { from, kept: Vec::new(), first_kept: 0, rows_made: 0 };
    sizes.take_while(|size| size.iter().any(|&side| side > 1)).map(halver)
}

fn half(size: [usize; 2]) -> [usize; 2] {
    size.map(|side| (side / 2).max(1))
}

impl Halver {
    pub fn size(&self) -> [usize; 2] {
        half(self.from)
    }

    pub fn is_done(&self) -> bool {
        self.rows_made == self.size()[1]
    }

    /// Takes the next rows of the level above, and gives the rows that they complete.
    pub fn take(&mut self, above: impl IndexedParallelIterator<Item = Pixel>) -> Vec<Pixel> {
        self.kept.par_extend(above);
        let (from, [width, height]) = (self.from, self.size());
        let complete = (self.first_kept + self.kept.len() / from[0]) * height / from[1];
        let average = |index: usize| {
            let mut sum = [0.0; 4];
            for (y, down) in covered(index / width, from[1], height) {
                for (x, across) in covered(index % width, from[0], width) {
                    let pixel = self.kept[(y - self.first_kept) * from[0] + x];
                    sum = [0, 1, 2, 3].map(|channel| sum[channel] + pixel[channel] * across * down);
                }
            }
            sum
        };
        let made =
            (self.rows_made * width..complete * width).into_par_iter().map(average).collect();
        let first_needed = complete * from[1] / height;
        self.kept = self.kept[(first_needed - self.first_kept) * from[0]..].to_vec();
        (self.first_kept, self.rows_made) = (first_needed, complete);
        made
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
