//! Border vertices that a neighbouring tile will choose too.

use crate::field::{HeightField, Point};

pub(super) struct Border {
    /// The samples to keep besides the corners, side by side and in order along each.
    pub points: Vec<Point>,
    /// The error at the worst sample left out.
    pub error: f64,
}

/// Simplifies each side alone. Opposite sides are read in the same direction, so that the two
/// tiles at a seam do the very same arithmetic.
pub(super) fn simplify(field: &HeightField, max_error: f64) -> Border {
    let last = field.last();
    let mut border = Border { points: Vec::new(), error: 0.0 };
    for (axis, across) in [(0, 0), (1, last[0]), (0, last[1]), (1, 0)] {
        let point = |along| if axis == 0 { [along, across] } else { [across, along] };
        let heights: Vec<f64> = (0..=last[axis]).map(|at| field.sample(point(at)).into()).collect();
        let mut kept = Vec::new();
        let mut spans = vec![(0, heights.len() - 1)];
        while let Some((start, end)) = spans.pop() {
            let (offset, error) = furthest_from_chord(&heights[start..=end]);
            if error > max_error {
                kept.push(start + offset);
                spans.extend([(start, start + offset), (start + offset, end)]);
            } else {
                border.error = border.error.max(error);
            }
        }
        kept.sort_unstable();
        border.points.extend(kept.into_iter().map(|at| point(at as i32)));
    }
    border
}

/// The inner sample furthest from the line between the ends, and its error. Ties go to the middle,
/// which keeps the splitting of a regular pattern balanced.
fn furthest_from_chord(heights: &[f64]) -> (usize, f64) {
    let steps = heights.len() - 1;
    let (length, rise) = (steps as f64, heights[steps] - heights[0]);
    let off_centre = |at: usize| (2 * at).abs_diff(steps);
    let (mut furthest, mut worst) = (0, 0.0);
    for at in 1..steps {
        let gap = ((heights[at] - heights[0]) * length - rise * at as f64).abs();
        if gap > worst || (gap == worst && off_centre(at) < off_centre(furthest)) {
            (furthest, worst) = (at, gap);
        }
    }
    (furthest, worst / length)
}
