//! Distances over the whole frame, at a cost that does not grow with them.

use super::crossings::nearest_in_columns;
use super::{Mask, transposed};
use crate::neighbourhood::envelope::Envelope;
use crate::prelude::*;
use crate::shared::settings::closed_borders;

/// Rows in one piece of parallel work.
const BAND: usize = 32;

impl Mask {
    /// The signed distance in pixels.
    pub(super) fn distance(self, builder: &mut Builder) -> Signal {
        let Frame { width, height, wrap, .. } = builder.frame();
        let borders = closed_borders(builder.frame());
        let [across, down] = Axis::BOTH.map(|axis| self.crossings(builder, axis, borders));
        let farthest = (width * width + height * height) as f32;
        let step = builder
            .step(Format::Gray)
            .inputs([across, down, self.signal])
            .cost(30.0)
            .working_planes(3);
        step.whole(move |whole, out| {
            let turned = transposed(whole.input(0).gray(), width, [width, height]);
            let turned = squared_distances(whole, &turned, height, [wrap[1], wrap[0]]);
            let across = transposed(&turned, height, [height, width]);
            drop(turned);
            let down = squared_distances(whole, whole.input(1).gray(), width, wrap);
            let planes = [whole.input(2).gray(), &across, &down];
            per_pixel!(whole.simd, planes, [out.gray()], |[value, across, down]| {
                [self.signed(value, min(min(across, down), farthest))]
            });
        })
    }
}

/// To the crossings between rows.
fn squared_distances(whole: &Whole, crossings: &[f32], width: usize, wrap: [bool; 2]) -> Vec<f32> {
    let mut plane = vectorized!(whole.simd, nearest_in_columns(crossings, width, wrap[1]));
    whole.each(plane.chunks_mut(BAND * width), |band| {
        let (mut envelope, mut gaps) = (Envelope::default(), vec![0.0; width]);
        for row in band.chunks_exact_mut(width).take_while(|_| !whole.cancelled()) {
            gaps.copy_from_slice(row);
            envelope.nearest(&gaps, wrap[0], |x, _, squared| row[x] = squared);
        }
    });
    plane
}
