//! Lattice noise over a tile.
//!
//! Pixels lie on a grid, so little is left to do for each of them: a lattice point is hashed once
//! a tile, fades are tabulated by column and by row, and between two lattice rows a vector of
//! columns keeps its terms in registers.

use fearless_simd::{Bytes, Simd as Vectors, SimdBase, dispatch};

use crate::nodes::shared::phase::Phase;
use crate::prelude::*;
use crate::random::Key;

/// The widest vector. Tiles are padded to a multiple of it.
pub const LANES: usize = 16;
pub const TRIANGLE_HEIGHT: f32 = 0.866_025_4;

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
    pub fn gain_and_offset(self) -> (f64, f64) {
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

/// Adds each octave's shaped noise, times its weight, to `sums`.
pub fn add(simd: Simd, frame: Frame, rect: Rect, octaves: &[Octave], sums: &mut [f32]) {
    let mut scratch = Scratch::default();
    for octave in octaves {
        scratch.locate(simd, octave, frame, rect);
        dispatch!(simd.level(), vectors => add_octave(vectors, octave, frame, &mut scratch, sums));
    }
}

/// Where the pixels along one axis fall in the lattice.
#[derive(Default)]
struct Positions {
    first_cell: i64,
    /// Each pixel's cell, counted from the first.
    cells: Vec<u32>,
    fractions: Vec<f32>,
}

impl Positions {
    fn locate(&mut self, simd: Simd, pixels: std::ops::Range<i64>, step: f64, shift: f64) {
        let (start, len) = (pixels.start as f64 + 0.5, (pixels.end - pixels.start) as usize);
        let first = (start * step + shift).floor();
        self.first_cell = first as i64;
        self.cells.resize(len, 0);
        self.fractions.resize(len, 0.0);
        let (cells, fractions) = (&mut self.cells[..], &mut self.fractions[..]);
        vectorized!(simd, {
            for (index, (cell, fraction)) in cells.iter_mut().zip(fractions).enumerate() {
                let position = (start + f64::from(index as i32)) * step + shift;
                *cell = math::to_int((position.floor() - first) as f32) as u32;
                *fraction = (position - position.floor()) as f32;
            }
        });
    }
}

#[derive(Default)]
struct Columns {
    positions: Positions,
    /// What each lattice point, from the first cell on, is hashed by.
    points: Vec<u32>,
}

/// The gradients along one lattice row. Value noise keeps its values in `x`.
#[derive(Default)]
struct Gradients {
    row: Option<i64>,
    x: Vec<f32>,
    y: Vec<f32>,
}

#[derive(Default)]
struct Scratch {
    rows: Positions,
    /// For each row, what it multiplies a vector's four terms by.
    row_factors: Vec<[f32; 4]>,
    /// For even and odd lattice rows, which differ only among triangles.
    columns: [Columns; 2],
    /// Above and below the rows in hand.
    gradients: [Gradients; 2],
}

impl Scratch {
    fn locate(&mut self, simd: Simd, octave: &Octave, frame: Frame, rect: Rect) {
        let step = |axis: Axis| octave.cells[axis as usize] / frame.size(axis) as f64;
        self.rows.locate(simd, rect.rows(), step(Axis::Y), octave.shift[1]);
        self.row_factors.clear();
        self.row_factors.extend(self.rows.fractions.iter().map(|&t| row_factors(octave.basis, t)));
        let parities = if octave.basis == Basis::Simplex { 2 } else { 1 };
        for (columns, offset) in self.columns.iter_mut().zip([0.0, 0.5]).take(parities) {
            let Columns { positions, points } = columns;
            positions.locate(simd, rect.columns(), step(Axis::X), octave.shift[0] + offset);
            let period = if frame.wrap[0] { octave.cells[0] as i64 } else { 1 << 32 };
            let next = |&point: &i64| Some(if point + 1 == period { 0 } else { point + 1 });
            let all = std::iter::successors(Some(positions.first_cell.rem_euclid(period)), next);
            let count = positions.cells[rect.width - 1] as usize + 2;
            points.clear();
            points.extend(all.take(count.next_multiple_of(LANES)).map(|point| point as u32));
        }
        self.gradients.iter_mut().for_each(|gradients| gradients.row = None);
    }
}

#[inline(always)]
fn row_factors(basis: Basis, t: f32) -> [f32; 4] {
    if basis == Basis::Simplex {
        let (above, below) = (t * TRIANGLE_HEIGHT, (t - 1.0) * TRIANGLE_HEIGHT);
        return [0.75 - above * above, above, 0.75 - below * below, below];
    }
    // Unit gradients reach sqrt(1/2) at most.
    let gain = if basis == Basis::Perlin { std::f32::consts::SQRT_2 } else { 1.0 };
    let (above, below) = (gain * (1.0 - math::fade(t)), gain * math::fade(t));
    [above, above * t, below, below * (t - 1.0)]
}

impl Gradients {
    #[inline(always)]
    fn hash(&mut self, octave: &Octave, frame: Frame, row: i64, points: &[u32]) {
        if self.row.replace(row) == Some(row) {
            return;
        }
        let wrapped = if frame.wrap[1] { row.rem_euclid(octave.cells[1] as i64) } else { row };
        let (key, phase) = (octave.key.row(wrapped), octave.phase);
        // A vector is loaded from any cell on, so one more must fit after the last.
        self.x.resize(points.len() + LANES, 0.0);
        self.y.resize(points.len() + LANES, 0.0);
        let (xs, ys) = (self.x.as_chunks_mut::<LANES>().0, self.y.as_chunks_mut::<LANES>().0);
        for ((points, xs), ys) in points.as_chunks::<LANES>().0.iter().zip(xs).zip(ys) {
            let (mut x, mut y) = ([0.0; LANES], [0.0; LANES]);
            if octave.basis == Basis::Value {
                for lane in 0..LANES {
                    x[lane] = phase.swing(key.at(points[lane]));
                }
            } else {
                for lane in 0..LANES {
                    (y[lane], x[lane]) = phase.spin(key.at(points[lane]));
                }
            }
            (*xs, *ys) = (x, y);
        }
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
    #[inline(always)]
    fn load(vectors: S, columns: &Positions, gradients: &Gradients, column: usize) -> Self {
        let (lanes, cell) = (column..column + S::f32s::LEN, columns.cells[column]);
        // The lanes' cells are neighbours, so one load and a shuffle replace a gather.
        let offsets = S::u32s::from_slice(vectors, &columns.cells[lanes.clone()]) - cell;
        let bytes = (offsets * 0x0404_0404 + u32::from_ne_bytes([0, 1, 2, 3])).to_bytes();
        let (x, y) = (&gradients.x[cell as usize..], &gradients.y[cell as usize..]);
        Self {
            t: S::f32s::from_slice(vectors, &columns.fractions[lanes]),
            left: [Self::shuffled(vectors, x, bytes), Self::shuffled(vectors, y, bytes)],
            right: [
                Self::shuffled(vectors, &x[1..], bytes),
                Self::shuffled(vectors, &y[1..], bytes),
            ],
        }
    }

    #[inline(always)]
    fn shuffled(vectors: S, values: &[f32], bytes: S::u8s) -> S::f32s {
        S::f32s::from_slice(vectors, &values[..S::f32s::LEN]).swizzle_dyn(bytes)
    }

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

#[inline(always)]
fn add_octave<S: Vectors>(
    vectors: S,
    octave: &Octave,
    frame: Frame,
    scratch: &mut Scratch,
    sums: &mut [f32],
) {
    let Scratch { rows, row_factors, columns, gradients } = scratch;
    let Octave { basis, profile, weight, .. } = *octave;
    let (width, lanes) = (columns[0].positions.cells.len(), S::f32s::LEN);
    let mut first_row = 0;
    for strip in rows.cells.chunk_by(|a, b| a == b) {
        let row = rows.first_cell + i64::from(strip[0]);
        let parity = |row: i64| usize::from(basis == Basis::Simplex && row % 2 != 0);
        let (upper, lower) = (&columns[parity(row)], &columns[parity(row + 1)]);
        gradients.swap(0, 1);
        gradients[0].hash(octave, frame, row, &upper.points);
        gradients[1].hash(octave, frame, row + 1, &lower.points);
        let factors = &row_factors[first_row..][..strip.len()];
        let sums = &mut sums[first_row * width..][..strip.len() * width];
        for column in (0..width).step_by(lanes) {
            let above = Corners::load(vectors, &upper.positions, &gradients[0], column);
            let below = Corners::load(vectors, &lower.positions, &gradients[1], column);
            let ([a, b], [c, d]) = (above.blended(basis), below.blended(basis));
            for (index, factors) in factors.iter().enumerate() {
                let noise = if basis == Basis::Simplex {
                    above.bumps(factors[0], factors[1]) + below.bumps(factors[2], factors[3])
                } else {
                    (a * factors[0] + b * factors[1]) + (c * factors[2] + d * factors[3])
                };
                let sum = &mut sums[index * width + column..][..lanes];
                (S::f32s::from_slice(vectors, sum) + profile.shape::<S>(noise) * weight)
                    .store_slice(sum);
            }
        }
        first_row += strip.len();
    }
}
