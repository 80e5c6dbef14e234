//! Lattice noise over a tile.
//!
//! Pixels lie on a grid, so little is left to do for each of them: a lattice point is hashed once
//! a tile, fades are tabulated by column and by row, and a vector of columns goes down the tile
//! with its terms in registers.

use std::cell::RefCell;

use fearless_simd::{Bytes, Simd as Vectors, SimdBase, dispatch};

use super::tables::{Positions, Tables};
use crate::kernel::prefetch;
use crate::nodes::shared::phase::Phase;
use crate::prelude::*;
use crate::random::Key;
use crate::simd::store_first;

pub const TRIANGLE_HEIGHT: f32 = 0.866_025_4;
/// The columns whose tables are made at once, and fit the processor's cache.
const TABLE_COLUMNS: usize = 512;

choice! {
    pub enum Basis {
        /// Gradient noise on squares.
        Perlin,
        /// Random values on squares.
        Value,
        /// Gradient noise on triangles.
        Simplex,
    }
}

choice! {
    pub enum Profile {
        /// The noise as it is: clouds and hills.
        Fbm,
        /// Sharp crests where the noise crosses its middle: mountains and veins.
        Ridged,
        /// Round lumps with creases between them: smoke and clods.
        Billow,
    }
}

impl Profile {
    /// What takes the shaped noise to 0..1.
    pub(crate) fn gain_and_offset(self) -> (f64, f64) {
        if self == Self::Fbm { (0.5, 0.5) } else { (1.0, 0.0) }
    }

    #[inline(always)]
    fn shape<S: Vectors>(self, noise: S::f32s) -> S::f32s {
        match self {
            Self::Fbm => noise,
            Self::Ridged => (noise.abs() - 1.0) * (noise.abs() - 1.0),
            Self::Billow => noise.abs(),
        }
    }
}

pub struct Octave {
    pub basis: Basis,
    pub profile: Profile,
    pub phase: Phase,
    pub key: Key,
    /// Lattice columns and rows in the frame.
    pub cells: [f64; 2],
    /// In cells.
    pub shift: [f64; 2],
    pub weight: f32,
}

impl Octave {
    /// Whether it is a plain sum of its rows' factors, which can then carry the weight.
    #[inline(always)]
    pub fn is_linear(&self) -> bool {
        self.profile == Profile::Fbm && self.basis != Basis::Simplex
    }
}

thread_local! {
    /// Allocating these for each tile would take a fifth of its time.
    static TABLES: RefCell<Vec<Tables>> = const { RefCell::new(Vec::new()) };
}

/// Sets `out` to `base` plus each octave's shaped noise times its weight, held to 0..1.
pub fn sum(tile: &Tile, octaves: &[Octave], base: f32, out: &mut [f32]) {
    if octaves.is_empty() {
        return out.fill(saturate(base));
    }
    TABLES.with_borrow_mut(|tables| {
        tables.resize_with(tables.len().max(octaves.len()), Tables::default);
        tables.iter_mut().zip(octaves).for_each(|(tables, octave)| tables.fill_rows(tile, octave));
        for left in (0..tile.rect.width).step_by(TABLE_COLUMNS) {
            let (first, width) = (tile.rect.x + left as i64, TABLE_COLUMNS.min(tile.rect.width - left));
            for (tables, octave) in tables.iter_mut().zip(octaves) {
                tables.fill_columns(tile, octave, first, width);
            }
            let out = (&mut out[left..], tile.rect.width);
            dispatch!(tile.simd.level(), vectors => sum_columns(vectors, [width, tile.rect.height], octaves, tables, base, out));
        }
    });
}

#[inline(always)]
fn sum_columns<S: Vectors>(
    vectors: S,
    [width, height]: [usize; 2],
    octaves: &[Octave],
    tables: &[Tables],
    base: f32,
    (out, stride): (&mut [f32], usize),
) {
    let (lanes, base) = (S::f32s::LEN, S::f32s::splat(vectors, base));
    let (mut sums, mut finished) = (vec![base; height], vec![base; height]);
    let rows_an_octave = height.div_ceil(octaves.len());
    for column in (0..width).step_by(lanes) {
        for (index, (octave, tables)) in octaves.iter().zip(tables).enumerate() {
            // Memory keeps pace with the sums if the last column goes out a few rows at a time.
            for row in index * rows_an_octave..height.min((index + 1) * rows_an_octave) {
                let start = row * stride + column;
                prefetch(out, start);
                if column > 0 {
                    let sum = std::mem::replace(&mut finished[row], base);
                    sum.max(0.0).min(1.0).store_slice(&mut out[start - lanes..start]);
                }
            }
            if octave.basis == Basis::Simplex {
                add_triangles(vectors, octave, tables, column, &mut sums);
            } else {
                add_squares(vectors, octave, tables, column, &mut sums);
            }
        }
        std::mem::swap(&mut sums, &mut finished);
    }
    let last = (width - 1) / lanes * lanes;
    for (sum, row) in finished.iter().zip(out.chunks_mut(stride)) {
        store_first::<S>(sum.max(0.0).min(1.0), &mut row[last..width]);
    }
}

#[inline(always)]
fn add_squares<S: Vectors>(
    vectors: S,
    octave: &Octave,
    tables: &Tables,
    column: usize,
    sums: &mut [S::f32s],
) {
    let columns = Columns::new(vectors, &tables.columns[0], column);
    let (mut above, mut rows) =
        (columns.corners(tables, 0).blended(octave.basis), (sums, &tables.row_factors[..]));
    for (row, &len) in tables.strips.iter().enumerate() {
        let ([a, b], [c, d]) = (above, columns.corners(tables, row + 1).blended(octave.basis));
        rows = add_strip::<S>(
            octave,
            rows,
            len,
            #[inline(always)]
            |f| (a * f[0] + b * f[1]) + (c * f[2] + d * f[3]),
        );
        above = [c, d];
    }
}

#[inline(always)]
fn add_triangles<S: Vectors>(
    vectors: S,
    octave: &Octave,
    tables: &Tables,
    column: usize,
    sums: &mut [S::f32s],
) {
    let mut upper = Columns::new(vectors, &tables.columns[tables.parity(octave.basis, 0)], column);
    let mut lower = Columns::new(vectors, &tables.columns[tables.parity(octave.basis, 1)], column);
    let (mut above, mut rows) = (upper.corners(tables, 0), (sums, &tables.row_factors[..]));
    for (row, &len) in tables.strips.iter().enumerate() {
        let below = lower.corners(tables, row + 1);
        rows = add_strip::<S>(
            octave,
            rows,
            len,
            #[inline(always)]
            |f| above.bumps(f[0], f[1]) + below.bumps(f[2], f[3]),
        );
        (above, upper, lower) = (below, lower, upper);
    }
}

/// The sums of the rows still to do, and their factors.
type Rows<'a, S> = (&'a mut [<S as Vectors>::f32s], &'a [[f32; 4]]);

/// Does the first `len` of the rows, and gives the rest.
#[inline(always)]
fn add_strip<'a, S: Vectors>(
    octave: &Octave,
    (sums, factors): Rows<'a, S>,
    len: u32,
    noise: impl Fn(&[f32; 4]) -> S::f32s,
) -> Rows<'a, S> {
    let ((sums, later_sums), (factors, later_factors)) =
        (sums.split_at_mut(len as usize), factors.split_at(len as usize));
    let Octave { profile, weight, .. } = *octave;
    if octave.is_linear() {
        for (sum, factors) in sums.iter_mut().zip(factors) {
            *sum += noise(factors);
        }
    } else {
        for (sum, factors) in sums.iter_mut().zip(factors) {
            *sum += profile.shape::<S>(noise(factors)) * weight;
        }
    }
    (later_sums, later_factors)
}

/// A vector of columns.
struct Columns<S: Vectors> {
    vectors: S,
    /// The cell of the first.
    cell: usize,
    /// The lanes' cells are neighbours, so one load and this shuffle replace a gather.
    shuffle: S::u8s,
    t: S::f32s,
}

impl<S: Vectors> Columns<S> {
    #[inline(always)]
    fn new(vectors: S, positions: &Positions, column: usize) -> Self {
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
    fn corners(&self, tables: &Tables, row: usize) -> Corners<S> {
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
struct Corners<S: Vectors> {
    t: S::f32s,
    left: [S::f32s; 2],
    right: [S::f32s; 2],
}

impl<S: Vectors> Corners<S> {
    /// The noise along a row of squares is `a + b * dy`. This gives `a` and `b`.
    #[inline(always)]
    fn blended(&self, basis: Basis) -> [S::f32s; 2] {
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
    fn bumps(&self, room: f32, dy: f32) -> S::f32s {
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
