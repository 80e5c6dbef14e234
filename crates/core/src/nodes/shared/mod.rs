//! Building blocks that nodes of several families use.

pub mod gaussian;
pub mod phase;
pub mod pyramid;
pub mod resample;
pub mod sampler;
pub mod separable;
pub mod sums;
