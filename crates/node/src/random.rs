//! Randomness as a pure function of seeds and position.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// A reproducible stream of random numbers, for keys and for lists made once a node.
pub struct Stream(ChaCha8Rng);

impl Stream {
    pub(crate) fn new(graph_seed: u64, node_seed: u32, purpose: &str) -> Self {
        let mut hasher = blake3::Hasher::new();
        hasher.update(&graph_seed.to_le_bytes()).update(&node_seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(hasher.update(purpose.as_bytes()).finalize().into()))
    }

    /// A key for hashing positions.
    pub fn key(&mut self) -> Key {
        Key([self.0.next_u32(), self.0.next_u32()])
    }

    /// A number in 0..1.
    pub fn unit(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / (1_u64 << 32) as f64
    }
}

/// Gives each point of the integer plane 32 random bits. It repeats every 2^32 points.
#[derive(Clone, Copy, Debug)]
pub struct Key([u32; 2]);

impl Key {
    /// The part of the hash that a whole row shares.
    #[inline(always)]
    pub fn row(self, y: i64) -> RowKey {
        RowKey([mix(y as u32 ^ self.0[0]), mix((y as u32).wrapping_add(self.0[1]))])
    }

    /// The bits at one point.
    #[inline(always)]
    pub fn at(self, x: i64, y: i64) -> u32 {
        self.row(y).at(x as u32)
    }
}

/// A [`Key`] fixed to one row.
#[derive(Clone, Copy, Debug)]
pub struct RowKey([u32; 2]);

impl RowKey {
    /// The bits at one column. With a single round, some rows would be shifted copies of others.
    #[inline(always)]
    pub fn at(self, x: u32) -> u32 {
        mix(mix(x.wrapping_add(self.0[0])) ^ self.0[1])
    }
}

/// A bijection in which each input bit flips half the output bits. The constants are those that
/// Chris Wellons's hash prospector lists as `lowbias32`.
#[inline(always)]
fn mix(bits: u32) -> u32 {
    let bits = (bits ^ (bits >> 16)).wrapping_mul(0x7feb_352d);
    let bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    bits ^ (bits >> 16)
}

/// The `index`th of any number of independent hashes that follow from one.
#[inline(always)]
pub fn derive(hash: u32, index: u32) -> u32 {
    mix(hash.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9)))
}

/// A hash as a number in 0..1.
#[inline(always)]
pub fn unit(hash: u32) -> f32 {
    (hash >> 8) as i32 as f32 * (1.0 / 16_777_216.0)
}
