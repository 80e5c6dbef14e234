//! Euclidean distance to the edge of a mask.
//!
//! The edge is the set of points where the mask crosses its threshold between two neighbouring
//! pixels. Those between rows lie exactly on columns, so the distance to them separates into a scan
//! down each column and a search along each row. Likewise for those between columns.

mod bounded;
mod crossings;
mod unbounded;

use crate::prelude::*;
use crate::shared::resample;

node! {
    /// The exact distance to a mask, as a length: 0 on the mask, and growing away from it.
    ///
    /// It is measured to the mask's edge, which antialiasing places between the pixels, and round
    /// the frame on a wrapped axis. If there is no edge, it is the frame's diagonal or the `limit`.
    Distance {
        /// The mask.
        input: Gray,
        /// Whether the mask's inside is negative, as that of a shape is, rather than 0.
        signed: bool = false,
        /// The mask is where the input is above this.
        threshold: f32 = 0.5 => slider(0, 1),
        /// Distances stop at this length. A short one is quicker, and looks past an unwrapped
        /// frame; without one, the whole frame counts and nothing else.
        limit: Option<f64> => range(0, 1).slider(0, 0.25),
    } => example("Multiply(a: Distance(input: Truchet(kind: Diagonals, scale: 4, width: 0.05)), b: 6)")
}

impl Node for Distance {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (frame, mask) =
            (builder.frame(), Mask { signal: *self.input, threshold: self.threshold });
        let pixels = match self.limit {
            Some(limit) => mask.distance_within(builder, frame.pixels(limit), Edge::Auto),
            None => mask.distance(builder),
        };
        let (least, width) = (if self.signed { f32::MIN } else { 0.0 }, frame.width as f32);
        let length = builder.each_channel([pixels], move |[pixels]| max(pixels, least) / width);
        Ok(length.with_slope(Some(1.0)))
    }
}

/// Where a gray signal is above a threshold.
#[derive(Clone, Copy)]
pub struct Mask {
    pub signal: Signal,
    pub threshold: f32,
}

impl Mask {
    /// A distance from its square, negative where `value` is in the mask.
    #[inline(always)]
    fn signed(self, value: f32, squared: f32) -> f32 {
        if value > self.threshold { -squared.sqrt() } else { squared.sqrt() }
    }
}

/// `rows` rows of `columns` samples, `stride` apart, with the columns made rows.
fn transposed(samples: &[f32], stride: usize, [columns, rows]: [usize; 2]) -> Vec<f32> {
    let mut out = vec![0.0; columns * rows];
    resample::transpose(samples, stride, &mut out, rows);
    out
}
