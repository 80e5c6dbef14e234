//! The cross-sections of a bevel.

use crate::prelude::*;

choice! {
    pub enum Profile {
        /// A straight chamfer.
        Linear,
        /// Steep at the foot and level at the top, like a worn edge.
        Round,
        /// Level at the foot and at the top.
        Smooth,
        /// Level at the foot and steep at the top.
        Cove,
    }
}

impl Profile {
    pub(crate) fn curve(self) -> Curve {
        Curve(match self {
            Self::Linear => [1.0, 0.0, 0.0],
            Self::Round => [2.0, -1.0, 0.0],
            Self::Smooth => [0.0, 3.0, -2.0],
            Self::Cove => [0.0, 1.0, 0.0],
        })
    }
}

/// A profile as a cubic, which keeps the choice out of the loops.
#[derive(Clone, Copy)]
pub struct Curve([f32; 3]);

impl Curve {
    /// The height in 0..1 at a share of the way up.
    #[inline(always)]
    pub fn height(self, t: f32) -> f32 {
        t * (self.0[0] + t * (self.0[1] + t * self.0[2]))
    }

    /// The mean height, by Simpson's rule, which is exact for a cubic.
    pub fn mean(self) -> f32 {
        (4.0 * self.height(0.5) + 1.0) / 6.0
    }
}
