//! Where the edge of a mask passes between pixels.

use super::Mask;
use crate::prelude::*;

/// Stands for no crossing, and for the distance to none. Its square is still finite.
const NONE: f32 = 1e18;

impl Mask {
    /// How far from each pixel towards the next along `axis` the edge lies, in 0..=1. The result
    /// goes on beyond the frame, wherever `borders` do not wrap.
    pub(super) fn crossings(
        self,
        builder: &mut Builder,
        axis: Axis,
        borders: [Border; 2],
    ) -> Signal {
        let frame = builder.frame().wrapping(borders.map(|border| border == Border::Wrap));
        let step = builder.step(Format::Gray).frame(frame).cost(0.7);
        step.around_borders(self.signal, borders, |rect| rect.grow(1, 1)).tiles(move |tile, out| {
            let window = tile.window(0, 0);
            for (row, out) in out.gray().chunks_exact_mut(tile.rect.width).enumerate() {
                let planes: [&[f32]; 6] = std::array::from_fn(|index| {
                    let (along, aside) = (1 + index / 3, index % 3);
                    let (x, y) = if axis == Axis::X { (along, aside) } else { (aside, along) };
                    &window.row(row + y)[x..]
                });
                per_pixel!(tile.simd, planes, [out], |[a, b, c, d, e, f]| {
                    [crossing([a, b, c], [d, e, f], self.threshold)]
                });
            }
        })
    }
}

/// Each of the two pixels comes between its neighbours to the sides.
#[inline(always)]
fn crossing(here: [f32; 3], next: [f32; 3], threshold: f32) -> f32 {
    let step = (next[1] - here[1]).abs();
    let (from_here, from_next) = ((here[1] - threshold).abs(), (next[1] - threshold).abs());
    let offset = match (is_solid(here[1]), is_solid(next[1])) {
        (false, true) => from_here / max(step, ramp_slope(here)),
        (true, false) => 1.0 - from_next / max(step, ramp_slope(next)),
        _ => from_here / step,
    };
    if (here[1] > threshold) == (next[1] > threshold) { NONE } else { saturate(offset) }
}

#[inline(always)]
fn is_solid(value: f32) -> bool {
    (value == 0.0) | (value == 1.0)
}

/// An antialiased edge ramps up over one pixel, and a solid pixel lies past the end of the ramp.
/// Interpolating to it would make a slanted edge wobble, so the slope towards it is worked out from
/// the slope to the sides.
#[inline(always)]
fn ramp_slope([before, value, after]: [f32; 3]) -> f32 {
    let aside = max((value - before).abs(), (after - value).abs());
    max(1.0 - aside * aside, 0.0).sqrt()
}

/// For rows of `width` crossings towards the row below, the distance to the nearest in each column.
#[inline(always)]
pub fn nearest_in_columns(crossings: &[f32], width: usize, wraps: bool) -> Vec<f32> {
    let mut nearest = vec![0.0; crossings.len()];
    let (mut above, mut below) = (vec![NONE; width], vec![NONE; width]);
    // A second lap starts with what the first found at the far end.
    let laps = 1 + usize::from(wraps);
    for _ in 0..laps {
        for (row, nearest) in crossings.chunks_exact(width).zip(nearest.chunks_exact_mut(width)) {
            for ((&offset, nearest), above) in row.iter().zip(nearest).zip(&mut above) {
                *nearest = *above;
                *above = if offset == NONE { *above + 1.0 } else { 1.0 - offset };
            }
        }
    }
    for _ in 0..laps {
        for (row, nearest) in crossings.rchunks_exact(width).zip(nearest.rchunks_exact_mut(width)) {
            for ((&offset, nearest), below) in row.iter().zip(nearest).zip(&mut below) {
                *below = min(*below + 1.0, offset);
                *nearest = min(*nearest, *below);
            }
        }
    }
    nearest
}
