//! One piece of work for a kernel.

use super::{Source, Window};
use crate::{Frame, Planes, Rect, Simd};

/// An input of a step, as its kernel finds it.
#[derive(Clone, Copy)]
pub enum TileInput<'a> {
    /// The same pixels as the tile.
    Same(Planes<'a>),
    /// A stored result, and the rectangle that the step said it reads for this tile.
    Around(Source<'a>, Rect),
}

/// The pixels that a kernel is to compute, and its inputs.
///
/// A pixel's value must not depend on which tile it falls in. On a wrapped axis a tile always lies
/// inside the frame.
#[derive(Clone, Copy)]
pub struct Tile<'a> {
    /// The pixels wanted.
    pub rect: Rect,
    /// The frame they are counted in.
    pub frame: Frame,
    /// The instruction set to use.
    pub simd: Simd,
    pub(crate) inputs: &'a [TileInput<'a>],
}

impl<'a> Tile<'a> {
    /// The tile's pixels of an input declared with `input`.
    ///
    /// # Panics
    /// If it was declared otherwise.
    pub fn input(&self, index: usize) -> Planes<'a> {
        match self.inputs[index] {
            TileInput::Same(planes) => planes,
            TileInput::Around(..) => panic!("input {index} was declared with `around`"),
        }
    }

    /// An input declared with `around`, and the rectangle of it that this tile may read.
    ///
    /// # Panics
    /// If it was declared otherwise.
    pub fn source(&self, index: usize) -> (Source<'a>, Rect) {
        match self.inputs[index] {
            TileInput::Around(source, reach) => (source, reach),
            TileInput::Same(_) => panic!("input {index} was declared with `input`"),
        }
    }

    /// One channel of an input declared with `around`, over all that this tile may read.
    ///
    /// # Panics
    /// If it was declared otherwise.
    pub fn window(&self, index: usize, channel: usize) -> Window<'a> {
        let (source, reach) = self.source(index);
        source.window(channel, reach)
    }

    /// For each column, the length from `origin` to its centre.
    pub fn column_offsets(&self, origin: f64) -> Vec<f32> {
        self.rect.columns().map(|x| (self.frame.center(x) - origin) as f32).collect()
    }

    /// Each row of a plane of this tile, with its number in the frame.
    #[inline(always)]
    pub fn rows<'p>(
        &self,
        plane: &'p mut [f32],
    ) -> impl Iterator<Item = (i64, &'p mut [f32])> + use<'p> {
        self.rect.rows().zip(plane.chunks_exact_mut(self.rect.width))
    }
}
