//! One of several results that a kernel computes together.

use super::Tile;
use crate::PlanesMut;

/// One of the steps that a [`joint`](crate::api::StepBuilder::joint) kernel is to fill. All have the
/// same rectangle and frame.
#[non_exhaustive]
pub struct Sibling<'a, T: ?Sized> {
    /// What the step was declared with.
    pub part: &'a T,
    /// The pixels wanted, and this step's own inputs.
    pub tile: Tile<'a>,
    /// Its channels.
    pub out: PlanesMut<'a>,
}
