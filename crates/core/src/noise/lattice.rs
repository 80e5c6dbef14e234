//! Lattice sums: fractal Brownian motion (fBm) of Perlin, value and simplex noise, over a tile.
//!
//! Pixels lie on a grid, so the noise is evaluated separably and little is left to do for each of
//! them. For each octave, [`Tables`] hashes the lattice points near the tile, and tabulates offsets
//! and fades by column and by row. A vector of columns then goes down the tile. At each row of the
//! lattice it blends its corners across, and keeps those terms in registers for the strip of pixels
//! down to the next. On squares, a pixel is then four products of a term and a factor of its row. On
//! triangles it is the sum of the radial bumps of the corners above and below. Each octave is shaped,
//! weighted and added to the column's sums, which are stored while the next columns are worked out.

use std::cell::RefCell;

use fearless_simd::{Simd as Vectors, SimdBase, dispatch};

use super::corners::Columns;
use super::tables::{Positions, Tables};
use crate::prelude::random::Key;
use crate::prelude::tuning::prefetch;
use crate::prelude::*;
use crate::shared::phase::Phase;
use crate::shared::vectors;
use crate::shared::vectors::{LANES, store_first};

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
            dispatch!(vectors::level(tile.simd), vectors => sum_table(vectors, [width, tile.rect.height], octaves, tables, base, out));
        }
    });
}

#[inline(always)]
fn sum_table<S: Vectors>(
    vectors: S,
    size: [usize; 2],
    octaves: &[Octave],
    tables: &[Tables],
    base: f32,
    out: (&mut [f32], usize),
) {
    // Narrow vectors go in pairs, which share the work of each row and fill a cache line.
    if const { S::f32s::LEN < LANES } {
        sum_columns::<S, 2>(vectors, size, octaves, tables, base, out);
    } else {
        sum_columns::<S, 1>(vectors, size, octaves, tables, base, out);
    }
}

/// Goes down the columns, `N` vectors of them at a time.
#[inline(always)]
fn sum_columns<S: Vectors, const N: usize>(
    vectors: S,
    [width, height]: [usize; 2],
    octaves: &[Octave],
    tables: &[Tables],
    base: f32,
    (out, stride): (&mut [f32], usize),
) {
    let (lanes, base) = (N * S::f32s::LEN, [S::f32s::splat(vectors, base); N]);
    let (mut sums, mut finished) = (vec![base; height], vec![base; height]);
    let rows_an_octave = height.div_ceil(octaves.len());
    for column in (0..width).step_by(lanes) {
        for (index, (octave, tables)) in octaves.iter().zip(tables).enumerate() {
            // Memory keeps pace with the sums if the last columns go out a few rows at a time.
            for row in index * rows_an_octave..height.min((index + 1) * rows_an_octave) {
                let start = row * stride + column;
                prefetch(out, start);
                if column > 0 {
                    let sums = std::mem::replace(&mut finished[row], base);
                    store::<S, N>(sums, &mut out[start - lanes..][..lanes]);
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
    let last = width.next_multiple_of(lanes) - lanes;
    for (&sums, row) in finished.iter().zip(out.chunks_mut(stride)) {
        store::<S, N>(sums, &mut row[last..width]);
    }
}

#[inline(always)]
fn store<S: Vectors, const N: usize>(sums: [S::f32s; N], out: &mut [f32]) {
    for (sum, out) in sums.into_iter().zip(out.chunks_mut(S::f32s::LEN)) {
        store_first(sum.max(0.0).min(1.0), out);
    }
}

/// An array of `N`. Unlike `array::from_fn` it is surely inlined, and so keeps the instruction set.
macro_rules! each {
    (|$index:ident| $item:expr) => {{
        let $index = 0;
        let mut items = [$item; N];
        for $index in 1..N {
            items[$index] = $item;
        }
        items
    }};
}

#[inline(always)]
fn columns<S: Vectors, const N: usize>(
    vectors: S,
    positions: &Positions,
    first: usize,
) -> [Columns<S>; N] {
    each!(|vector| Columns::new(vectors, positions, first + vector * S::f32s::LEN))
}

#[inline(always)]
fn add_squares<S: Vectors, const N: usize>(
    vectors: S,
    octave: &Octave,
    tables: &Tables,
    column: usize,
    sums: &mut [[S::f32s; N]],
) {
    let columns = columns::<S, N>(vectors, &tables.columns[0], column);
    let mut above = each!(|vector| columns[vector].corners(tables, 0).blended(octave.basis));
    let mut rows = (sums, &tables.row_factors[..]);
    for (row, &len) in tables.strips.iter().enumerate() {
        let below = each!(|vector| columns[vector].corners(tables, row + 1).blended(octave.basis));
        rows = add_strip::<S, N>(
            octave,
            rows,
            len,
            #[inline(always)]
            |vector, f| {
                let ([a, b], [c, d]) = (above[vector], below[vector]);
                (a * f[0] + b * f[1]) + (c * f[2] + d * f[3])
            },
        );
        above = below;
    }
}

#[inline(always)]
fn add_triangles<S: Vectors, const N: usize>(
    vectors: S,
    octave: &Octave,
    tables: &Tables,
    column: usize,
    sums: &mut [[S::f32s; N]],
) {
    let positions = |row: usize| &tables.columns[tables.parity(octave.basis, row)];
    let mut upper = columns::<S, N>(vectors, positions(0), column);
    let mut lower = columns::<S, N>(vectors, positions(1), column);
    let mut above = each!(|vector| upper[vector].corners(tables, 0));
    let mut rows = (sums, &tables.row_factors[..]);
    for (row, &len) in tables.strips.iter().enumerate() {
        let below = each!(|vector| lower[vector].corners(tables, row + 1));
        rows = add_strip::<S, N>(
            octave,
            rows,
            len,
            #[inline(always)]
            |vector, f| above[vector].bumps(f[0], f[1]) + below[vector].bumps(f[2], f[3]),
        );
        (above, upper, lower) = (below, lower, upper);
    }
}

/// The sums of the rows still to do, and their factors.
type Rows<'a, S, const N: usize> = (&'a mut [[<S as Vectors>::f32s; N]], &'a [[f32; 4]]);

/// Does the first `len` of the rows, and gives the rest. `noise` is for one of the vectors.
#[inline(always)]
fn add_strip<'a, S: Vectors, const N: usize>(
    octave: &Octave,
    (sums, factors): Rows<'a, S, N>,
    len: u32,
    noise: impl Fn(usize, [f32; 4]) -> S::f32s,
) -> Rows<'a, S, N> {
    let ((sums, later_sums), (factors, later_factors)) =
        (sums.split_at_mut(len as usize), factors.split_at(len as usize));
    let Octave { profile, weight, .. } = *octave;
    if octave.is_linear() {
        for (sums, &factors) in sums.iter_mut().zip(factors) {
            for vector in 0..N {
                sums[vector] += noise(vector, factors);
            }
        }
    } else {
        for (sums, &factors) in sums.iter_mut().zip(factors) {
            for vector in 0..N {
                sums[vector] += profile.shape::<S>(noise(vector, factors)) * weight;
            }
        }
    }
    (later_sums, later_factors)
}
