//! Settings, in the form that kernels take them.

use crate::prelude::*;

/// An angle in whole turns. Those go first, so that `f32` loses nothing to them.
pub fn turns(degrees: f64) -> f32 {
    (degrees / 360.0).fract() as f32
}

/// A setting across and down, where a single number stands for both.
pub fn both_ways(scale: Scale) -> [f64; 2] {
    [scale.across, scale.down.unwrap_or(scale.across)]
}

/// The edge for heights or distances that only steer a node. At 0 they would have a cliff there.
pub fn without_cliff(edge: Edge) -> Edge {
    if edge == Edge::Transparent { Edge::Clamp } else { edge }
}

/// The borders of what has no pixels beyond its frame.
pub fn closed_borders(frame: Frame) -> [Border; 2] {
    frame.wrap.map(|wraps| if wraps { Border::Wrap } else { Border::Clamp })
}
