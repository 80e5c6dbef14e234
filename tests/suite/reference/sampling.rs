//! Reading a texture anywhere: between its pixels, and beyond its frame.

use texgraph::Texture;

use crate::support::*;

pub const EDGES: [&str; 4] = ["Wrap", "Clamp", "Mirror", "Transparent"];

/// The pixel that `edge` shows at `index`.
pub fn beyond(edge: &str, index: i64, size: i64) -> Option<i64> {
    match edge {
        "Wrap" => Some(index.rem_euclid(size)),
        "Clamp" => Some(index.clamp(0, size - 1)),
        "Mirror" => Some(index.rem_euclid(2 * size).min(2 * size - 1 - index.rem_euclid(2 * size))),
        _ => (0..size).contains(&index).then_some(index),
    }
}

/// The gray value at any pixel, under an `edge`.
pub fn sample(texture: &Texture, edge: &str, x: i64, y: i64) -> f64 {
    let pixel =
        beyond(edge, x, texture.width() as i64).zip(beyond(edge, y, texture.height() as i64));
    pixel.map_or(0.0, |(x, y)| gray(texture, x as usize, y as usize))
}

/// The gray value at a place in pixels, where the centre of the first is 0.5.
pub fn bilinear(texture: &Texture, edge: &str, [x, y]: [f64; 2]) -> f64 {
    let at = |x: f64, y: f64| sample(texture, edge, x as i64, y as i64);
    let (left, top) = ((x - 0.5).floor(), (y - 0.5).floor());
    let (u, v) = (x - 0.5 - left, y - 0.5 - top);
    let row = |y| at(left, y) * (1.0 - u) + at(left + 1.0, y) * u;
    row(top) * (1.0 - v) + row(top + 1.0) * v
}

/// Holds a gray `tree` to `expected` of the centre of each pixel.
#[track_caller]
pub fn assert_draws(
    tree: &str,
    size: [usize; 2],
    tolerance: f64,
    expected: impl Fn(f64, f64) -> f64,
) {
    let texture = render(tree, size[0], size[1]);
    assert_matches(tree, &texture, tolerance, |x, y| [expected(x as f64 + 0.5, y as f64 + 0.5)]);
}
