//! Random values that move with a `phase` setting and come back every whole turn.

use super::formulas::chance;
use crate::prelude::*;

#[derive(Clone, Copy)]
pub struct Phase {
    /// In 0..1, so that every whole phase gives the same bits.
    turns: f32,
    sin: f32,
    cos: f32,
}

impl Phase {
    pub fn new(phase: f64) -> Self {
        let turns = (phase - phase.floor()) as f32;
        let (sin, cos) = math::sin_cos_turns(turns);
        Self { turns, sin, cos }
    }

    /// A random unit vector that turns once, one way or the other.
    #[inline(always)]
    pub fn spin(self, hash: u32) -> (f32, f32) {
        let turned = if hash & 1 == 0 { self.turns } else { -self.turns };
        math::sin_cos_turns(random::unit(hash) + turned)
    }

    /// A value in -1..1 that swings smoothly. It is uniform at phase 0 and keeps that variance.
    #[inline(always)]
    pub fn swing(self, hash: u32) -> f32 {
        let start = random::unit(hash) * 2.0 - 1.0;
        let speed = ((1.0 - start * start) * chance(hash, 0)).sqrt();
        start * self.cos + if hash & 1 == 0 { speed } else { -speed } * self.sin
    }
}
