//! Differences between a pixel and the four beside it.

use crate::prelude::*;

/// Slopes are held within this, where their squares cannot overflow. It is a wall either way.
const STEEPEST: f32 = 1e18;

/// Adds a step whose `N` channels are `formula` of the rise to the right and downwards. Each rise
/// is over one pixel, and multiplied by its `gains`. Mark `formula` `#[inline(always)]`.
pub fn from_slopes<const N: usize>(
    builder: &mut Builder,
    heights: Gray,
    edge: Edge,
    gains: [f64; 2],
    formula: impl Fn(f32, f32) -> [f32; N] + Copy + Send + Sync + 'static,
) -> Signal {
    // The differences span two pixels.
    let [across, down] = gains.map(|gain| (gain / 2.0) as f32);
    let format = if N == 1 { Format::Gray } else { Format::wide(false, N == 4) };
    let step = builder.step(format).around(heights, edge, |rect| rect.grow(1, 1));
    step.cost(1.0).tiles(move |tile, out| {
        let (heights, width, mut planes) = (tile.window(0, 0), tile.rect.width, out.split::<N>());
        for row in 0..tile.rect.height {
            let out = planes.each_mut().map(|plane| &mut plane[row * width..][..width]);
            let [_, sides @ ..] = cross(&heights, row);
            per_pixel!(tile.simd, sides, out, |[left, right, above, below]| {
                formula(
                    math::clamp((right - left) * across, -STEEPEST, STEEPEST),
                    math::clamp((below - above) * down, -STEEPEST, STEEPEST),
                )
            });
        }
    })
}

/// A row of a tile whose `window` has a margin of one pixel, and then the pixels to the left of
/// it, to the right, above and below.
#[inline(always)]
pub fn cross<'w>(window: &'w Window, row: usize) -> [&'w [f32]; 5] {
    let level = window.row(row + 1);
    [&level[1..], level, &level[2..], &window.row(row)[1..], &window.row(row + 2)[1..]]
}

/// The smaller of the differences on the two sides of a pixel. At the border of a cell the other
/// is a jump, not a slope.
#[inline(always)]
pub fn gentler(a: f32, b: f32) -> f32 {
    if a.abs() < b.abs() { a } else { b }
}
