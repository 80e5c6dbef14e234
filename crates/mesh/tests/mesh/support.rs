//! Seeded height fields, and geometry written for clarity alone.

use std::collections::HashMap;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use texgraph_mesh::{Detail, Handedness, HeightField, Mesh, MeshOptions, UpAxis};

pub type Vector = [f64; 3];

pub struct Terrain {
    pub samples: Vec<f32>,
    pub width: usize,
    pub height: usize,
}

impl Terrain {
    pub fn from_fn(width: usize, height: usize, mut at: impl FnMut(usize, usize) -> f32) -> Self {
        let samples = (0..width * height).map(|index| at(index % width, index / width)).collect();
        Self { samples, width, height }
    }

    /// The seed also picks the kind: smooth, noisy, or full of ties and collinear samples.
    pub fn seeded(width: usize, height: usize, seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut unit = move || (random.next_u32() >> 8) as f32 / (1 << 24) as f32;
        let (a, b) = (unit() * 0.1 + 0.02, unit() * 0.1 + 0.02);
        let wave = |t: f32| (2.0 * t.fract() - 1.0) * (2.0 * t.fract() - 1.0);
        Self::from_fn(width, height, |x, y| {
            let hills = wave(a * x as f32 + 0.01 * y as f32) * wave(b * y as f32 + 0.3);
            match seed % 7 {
                0 => hills,
                1 => unit(),
                2 => (hills * 4.0).floor() / 4.0,
                3 => ((x + y) % 2) as f32,
                4 => f32::from(unit() > 0.97),
                5 => hills + 0.02 * unit() - 3.0,
                _ => 4000.0 + hills,
            }
        })
    }

    pub fn field(&self) -> HeightField<'_> {
        HeightField::new(&self.samples, self.width, self.height).unwrap()
    }

    pub fn at(&self, x: usize, y: usize) -> f32 {
        self.samples[y * self.width + x]
    }
}

/// Every kind of terrain at every awkward size.
pub fn terrains() -> impl Iterator<Item = Terrain> {
    let sizes = [(2, 2), (2, 19), (23, 2), (3, 3), (3, 7), (17, 17), (40, 27), (70, 9)];
    (0..112).map(move |seed| {
        let (width, height) = sizes[seed % sizes.len()];
        Terrain::seeded(width, height, seed as u64)
    })
}

pub fn scaled(spacing: f32, height: f32) -> MeshOptions {
    let mut options = MeshOptions::default();
    (options.spacing, options.height) = (spacing, height);
    options
}

pub fn every_orientation() -> [MeshOptions; 4] {
    use {Handedness::*, UpAxis::*};
    [(Y, Right), (Y, Left), (Z, Right), (Z, Left)].map(|axes| {
        let mut options = scaled(0.3, 7.0);
        (options.up, options.handedness) = axes;
        options
    })
}

pub fn detail(max_error: f64, seamless: bool) -> Detail {
    let mut detail = Detail::default();
    (detail.max_error, detail.seamless) = (max_error, seamless);
    detail
}

pub fn widen(vector: [f32; 3]) -> Vector {
    vector.map(f64::from)
}

pub fn faces(mesh: &Mesh) -> Vec<[[f32; 3]; 3]> {
    let positions: Vec<_> = mesh.vertices().map(|vertex| vertex.position).collect();
    mesh.triangles().map(|triangle| triangle.map(|index| positions[index as usize])).collect()
}

pub fn minus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[i] - b[i])
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

pub fn cross(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

pub fn unit(vector: Vector) -> Vector {
    vector.map(|part| part / dot(vector, vector).sqrt())
}

/// As long as twice the face's area.
pub fn face_normal(face: [[f32; 3]; 3]) -> Vector {
    let [a, b, c] = face.map(widen);
    cross(minus(b, a), minus(c, a))
}

#[track_caller]
pub fn assert_close(found: [f32; 3], expected: Vector) {
    let gap = minus(widen(found), expected);
    assert!(dot(gap, gap) < 1e-8, "{found:?} is not {expected:?}");
}

/// Checks that each edge is walked once in each direction.
#[track_caller]
pub fn assert_closed<T: Copy + Eq + std::hash::Hash + std::fmt::Debug>(faces: &[[T; 3]]) {
    let mut uses = HashMap::new();
    for &[a, b, c] in faces {
        for edge in [(a, b), (b, c), (c, a)] {
            *uses.entry(edge).or_insert(0) += 1;
        }
    }
    for (&(from, to), count) in &uses {
        assert_eq!((count, uses.get(&(to, from))), (&1, Some(&1)), "from {from:?} to {to:?}");
    }
}
