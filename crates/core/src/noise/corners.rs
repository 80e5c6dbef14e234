//! The lattice points around a vector of pixels, and the noise that they make.

use fearless_simd::{Bytes, Simd as Vectors, SimdBase};

use super::lattice::Basis;
use super::tables::{Positions, Tables};

/// A vector of columns.
#[derive(Clone, Copy)]
pub struct Columns<S: Vectors> {
    vectors: S,
    /// The cell of the first.
    cell: usize,
    /// The lanes' cells are neighbours, so one load and this shuffle replace a gather.
    shuffle: S::u8s,
    t: S::f32s,
}

impl<S: Vectors> Columns<S> {
    #[inline(always)]
    pub fn new(vectors: S, positions: &Positions, column: usize) -> Self {
        let (lanes, cell) = (column..column + S::f32s::LEN, positions.cells[column]);
        let offsets = S::u32s::from_slice(vectors, &positions.cells[lanes.clone()]) - cell;
        Self {
            vectors,
            cell: cell as usize,
            shuffle: (offsets * 0x0404_0404 + u32::from_ne_bytes([0, 1, 2, 3])).to_bytes(),
            t: S::f32s::from_slice(vectors, &positions.fractions[lanes]),
        }
    }

    #[inline(always)]
    pub fn corners(&self, tables: &Tables, row: usize) -> Corners<S> {
        let (first, len) = (row * tables.stride + self.cell, S::f32s::LEN + 1);
        let (x, y) = (&tables.gradients[0][first..][..len], &tables.gradients[1][first..][..len]);
        Corners {
            t: self.t,
            left: [self.spread(x), self.spread(y)],
            right: [self.spread(&x[1..]), self.spread(&y[1..])],
        }
    }

    #[inline(always)]
    fn spread(&self, values: &[f32]) -> S::f32s {
        S::f32s::from_slice(self.vectors, &values[..S::f32s::LEN]).swizzle_dyn(self.shuffle)
    }
}

/// For a vector of columns and one lattice row: the way from the point on the left, and the
/// gradients of that point and of the one on the right.
#[derive(Clone, Copy)]
pub struct Corners<S: Vectors> {
    t: S::f32s,
    left: [S::f32s; 2],
    right: [S::f32s; 2],
}

impl<S: Vectors> Corners<S> {
    /// The noise along a row of squares is `a + b * dy`. This gives `a` and `b`.
    #[inline(always)]
    pub fn blended(&self, basis: Basis) -> [S::f32s; 2] {
        let Self { t, left, right } = *self;
        let fade = t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
        let (from, to) = if basis == Basis::Value {
            (left[0], right[0])
        } else {
            (left[0] * t, right[0] * (t - 1.0))
        };
        [from + (to - from) * fade, left[1] + (right[1] - left[1]) * fade]
    }

    /// The sum of both points' round bumps, `dy` below them. `room` is `0.75 - dy * dy`.
    #[inline(always)]
    pub fn bumps(&self, room: f32, dy: f32) -> S::f32s {
        Self::bump(self.t, self.left, room, dy) + Self::bump(self.t - 1.0, self.right, room, dy)
    }

    #[inline(always)]
    fn bump(dx: S::f32s, [x, y]: [S::f32s; 2], room: f32, dy: f32) -> S::f32s {
        // Twice the positive part, without a `max` whose zero could have either sign.
        let falloff = -(dx * dx) + room;
        let falloff = falloff + falloff.abs();
        let squared = falloff * falloff;
        // Doubling has multiplied the fourth power by 16, just what takes the sum to -1..1.
        squared * squared * (x * dx + y * dy)
    }
}
