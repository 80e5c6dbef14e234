//! Places in pixels, and the bounds of those that a tile reads.

use crate::prelude::*;

/// The lowest and the highest place read, across and down.
pub type Bounds = [[f64; 2]; 2];

/// The centres of the pixels of `rect`, and this far around them.
pub fn around(rect: Rect, margin: [f64; 2]) -> Bounds {
    Axis::BOTH.map(|axis| {
        let (range, margin) = (rect.along(axis), margin[axis as usize]);
        [range.start as f64 + 0.5 - margin, range.end as f64 - 0.5 + margin]
    })
}

/// The four corners of `bounds`.
pub fn corners([[left, right], [top, bottom]]: Bounds) -> [[f64; 2]; 4] {
    [[left, top], [right, top], [left, bottom], [right, bottom]]
}

/// The bounds of some points.
pub fn hull(points: &[[f64; 2]]) -> Bounds {
    [0, 1].map(|axis| {
        let values = || points.iter().map(|point| point[axis]);
        [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]
    })
}

/// The centre of each pixel of a tile, across and down.
pub fn centers(tile: &Tile) -> [Vec<f64>; 2] {
    let rect = tile.rect;
    let xs: Vec<f64> = rect.columns().map(|x| x as f64 + 0.5).collect();
    let mut ys = Vec::with_capacity(rect.area());
    rect.rows().for_each(|y| ys.resize(ys.len() + rect.width, y as f64 + 0.5));
    [xs.repeat(rect.height), ys]
}

/// The width and the height in pixels.
pub fn extent(frame: Frame) -> [f64; 2] {
    [frame.width as f64, frame.height as f64]
}

/// A position in pixels.
pub fn in_pixels(frame: Frame, (x, y): (f64, f64)) -> [f64; 2] {
    [x * frame.width as f64, y * frame.height as f64]
}

/// The least and the greatest distance from `center` to the pixels of `rect`.
pub fn radii(rect: Rect, center: [f64; 2]) -> [f64; 2] {
    let bounds = around(rect, [0.0; 2]);
    let [across, down] = [0, 1].map(|axis| distances(bounds[axis], center[axis]));
    [0, 1].map(|end| (across[end] * across[end] + down[end] * down[end]).sqrt())
}

/// The least and the greatest distance from `center` to a stretch of an axis.
pub fn distances([low, high]: [f64; 2], center: f64) -> [f64; 2] {
    [(low - center).max(center - high).max(0.0), (high - center).max(center - low)]
}
