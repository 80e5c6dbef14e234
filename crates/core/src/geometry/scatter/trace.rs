//! The pixels of a tile that one copy touches.

use std::ops::Range;

use super::layout::Placed;
use crate::prelude::*;
use crate::shared::sampler;

#[derive(Default)]
pub struct Trace {
    /// The pixels, as a run for each row.
    pub runs: Vec<Range<usize>>,
    /// For each of them, its place in the input.
    pub places: [Vec<f64>; 2],
    /// The pixels of the input that the copy's edges fade over.
    pub fade: [f64; 2],
    /// How far the place moves across and down for a step to the right, and for a step down.
    pub jacobian: [f32; 4],
}

impl Trace {
    /// Whole rows of the bounding box would be mostly waste for a thin copy at a slant.
    #[inline(always)]
    pub fn follow(&mut self, tile: &Tile, copy: &Placed) {
        let (rect, full) = (tile.rect, sampler::extent(tile.frame));
        let (sin, cos) = math::sin_cos_turns(copy.turns);
        let (sin, cos) = (f64::from(sin), f64::from(cos));
        let shrink = [full[0] / copy.size[0], full[1] / copy.size[1]];
        let fade = [shrink[0].max(1.0), shrink[1].max(1.0)];
        let half = [0, 1].map(|axis| (full[axis] + fade[axis]) / (2.0 * shrink[axis]));
        // The copy's own axes, as steps across and down.
        let (across, down) = ([cos, -sin], [sin, cos]);
        let inverse = [1.0 / cos, -1.0 / sin];
        let tall = half[0] * sin.abs() + half[1] * cos.abs();
        self.runs.clear();
        self.places.iter_mut().for_each(Vec::clear);
        for row in pixels_within(copy.center[1] - tall, copy.center[1] + tall, rect.rows()) {
            let y = row as f64 + 0.5 - copy.center[1];
            let (mut left, mut right) = (f64::MIN, f64::MAX);
            for axis in (0..2).filter(|&axis| across[axis] != 0.0) {
                let (middle, radius) =
                    (-y * down[axis] * inverse[axis], half[axis] * inverse[axis].abs());
                (left, right) = (left.max(middle - radius), right.min(middle + radius));
            }
            let columns =
                pixels_within(copy.center[0] + left, copy.center[0] + right, rect.columns());
            if columns.is_empty() {
                continue;
            }
            let start = (row - rect.y) as usize * rect.width + (columns.start - rect.x) as usize;
            let (first, count) = (columns.start as f64 + 0.5, (columns.end - columns.start) as i32);
            self.runs.push(start..start + count as usize);
            for axis in 0..2 {
                let origin = full[axis] / 2.0 + y * down[axis] * shrink[axis];
                let (step, center) = (across[axis] * shrink[axis], copy.center[0]);
                let place = move |index| origin + (first + f64::from(index) - center) * step;
                self.places[axis].extend((0..count).map(place));
            }
        }
        self.fade = fade;
        self.jacobian = [cos * shrink[0], -sin * shrink[1], sin * shrink[0], cos * shrink[1]]
            .map(|part| part as f32);
    }

    /// Each run, with where its pixels lie among all that are touched.
    #[inline(always)]
    pub fn spans(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        self.runs.iter().scan(0, |done, run| {
            *done += run.len();
            Some((run.clone(), *done - run.len()..*done))
        })
    }
}

/// Those of `pixels` whose centres lie from `low` to `high`.
#[inline(always)]
fn pixels_within(low: f64, high: f64, pixels: Range<i64>) -> Range<i64> {
    ((low - 0.5).ceil() as i64).max(pixels.start)..((high + 0.5).floor() as i64).min(pixels.end)
}
