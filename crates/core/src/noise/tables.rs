//! What one octave needs of one tile: where its pixels fall in the lattice, and the gradients there.

use super::lattice::{Basis, Octave, TRIANGLE_HEIGHT};
use crate::prelude::*;
use crate::shared::vectors::LANES;

/// Where the pixels along one axis fall in the lattice.
#[derive(Default)]
pub struct Positions {
    pub first_cell: i64,
    /// Each pixel's cell, counted from the first.
    pub cells: Vec<u32>,
    pub fractions: Vec<f32>,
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
pub struct Tables {
    pub rows: Positions,
    /// For each row of pixels, what it multiplies a vector's four terms by.
    pub row_factors: Vec<[f32; 4]>,
    /// For each lattice row but the last, the rows of pixels between it and the next.
    pub strips: Vec<u32>,
    /// For even and odd lattice rows, which differ only among triangles.
    pub columns: [Positions; 2],
    /// The points in a lattice row.
    pub stride: usize,
    /// Across and down, by lattice row. Value noise keeps its values in the first.
    pub gradients: [Vec<f32>; 2],
    /// What each lattice column is hashed by, for even and odd rows.
    points: [Vec<u32>; 2],
    hashes: Vec<u32>,
}

impl Tables {
    pub fn fill_rows(&mut self, tile: &Tile, octave: &Octave) {
        let Tile { rect, frame, simd, .. } = *tile;
        self.rows.locate(simd, rect.rows(), octave.cells[1] / frame.height as f64, octave.shift[1]);
        self.strips.clear();
        self.strips.resize(self.rows.cells[rect.height - 1] as usize + 1, 0);
        for strip in self.rows.cells.chunk_by(|a, b| a == b) {
            self.strips[strip[0] as usize] = strip.len() as u32;
        }
        let weight = if octave.is_linear() { octave.weight } else { 1.0 };
        self.row_factors.resize(rect.height, [0.0; 4]);
        vectorized!(simd, {
            for (factors, &t) in self.row_factors.iter_mut().zip(&self.rows.fractions) {
                *factors = row_factors(octave.basis, weight, t);
            }
        });
    }

    /// For `width` columns from `first` on, of the tile whose rows were filled last.
    pub fn fill_columns(&mut self, tile: &Tile, octave: &Octave, first: i64, width: usize) {
        let (Tile { frame, simd, .. }, width) = (*tile, width.next_multiple_of(LANES));
        let step = octave.cells[0] / frame.width as f64;
        let parities = if octave.basis == Basis::Simplex { 2 } else { 1 };
        self.stride = 0;
        for (columns, offset) in self.columns.iter_mut().zip([0.0, 0.5]).take(parities) {
            columns.locate(simd, first..first + width as i64, step, octave.shift[0] + offset);
            self.stride = self.stride.max(columns.cells[width - 1] as usize + 2);
        }
        let period = if frame.wrap[0] { octave.cells[0] as i64 } else { 1 << 32 };
        for (points, columns) in self.points.iter_mut().zip(&self.columns).take(parities) {
            let mut point = columns.first_cell.rem_euclid(period);
            points.resize(self.stride.next_multiple_of(LANES), 0);
            for slot in &mut points[..self.stride] {
                (*slot, point) = (point as u32, if point + 1 == period { 0 } else { point + 1 });
            }
        }
        vectorized!(simd, self.hash(octave, frame));
    }

    /// Which of the `columns` a lattice row of the tile goes by.
    #[inline(always)]
    pub fn parity(&self, basis: Basis, row: usize) -> usize {
        usize::from(basis == Basis::Simplex && (self.rows.first_cell + row as i64) % 2 != 0)
    }

    #[inline(always)]
    fn hash(&mut self, octave: &Octave, frame: Frame) {
        let (rows, phase) = (self.strips.len() + 1, octave.phase);
        let period = if frame.wrap[1] { octave.cells[1] as i64 } else { 1 << 32 };
        // Whole vectors are stored and loaded from any point on, so some must fit after the last.
        let len = (rows * self.stride).next_multiple_of(LANES);
        self.hashes.resize(len + LANES, 0);
        let mut wrapped = self.rows.first_cell.rem_euclid(period);
        for row in 0..rows {
            let (key, points) =
                (octave.key.row(wrapped), &self.points[self.parity(octave.basis, row)]);
            for (points, hashes) in points
                .as_chunks::<LANES>()
                .0
                .iter()
                .zip(self.hashes[row * self.stride..].as_chunks_mut::<LANES>().0)
            {
                let mut row = *points;
                for point in &mut row {
                    *point = key.at(*point);
                }
                *hashes = row;
            }
            wrapped = if wrapped + 1 == period { 0 } else { wrapped + 1 };
        }
        let [xs, ys] = self.gradients.each_mut().map(|gradients| {
            gradients.resize(len + LANES, 0.0);
            gradients.as_chunks_mut::<LANES>().0
        });
        for ((hashes, xs), ys) in self.hashes[..len].as_chunks::<LANES>().0.iter().zip(xs).zip(ys) {
            let (mut x, mut y) = ([0.0; LANES], [0.0; LANES]);
            if octave.basis == Basis::Value {
                for lane in 0..LANES {
                    x[lane] = phase.swing(hashes[lane]);
                }
            } else {
                for lane in 0..LANES {
                    (y[lane], x[lane]) = phase.spin(hashes[lane]);
                }
            }
            (*xs, *ys) = (x, y);
        }
    }
}

#[inline(always)]
fn row_factors(basis: Basis, weight: f32, t: f32) -> [f32; 4] {
    if basis == Basis::Simplex {
        let (above, below) = (t * TRIANGLE_HEIGHT, (t - 1.0) * TRIANGLE_HEIGHT);
        return [0.75 - above * above, above, 0.75 - below * below, below];
    }
    // Unit gradients reach sqrt(1/2) at most.
    let gain = weight * if basis == Basis::Perlin { std::f32::consts::SQRT_2 } else { 1.0 };
    let (above, below) = (gain * (1.0 - math::fade(t)), gain * math::fade(t));
    [above, above * t, below, below * (t - 1.0)]
}
