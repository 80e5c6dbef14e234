//! Transforms, warps and scattering.

mod mappings;
mod scatter;
mod warps;

use texgraph::Texture;

use super::blur::beyond;
use crate::support::*;

const EDGES: [&str; 4] = ["Wrap", "Clamp", "Mirror", "Transparent"];

/// The gray value at a place in pixels, where the centre of the first is 0.5.
fn bilinear(texture: &Texture, edge: &str, [x, y]: [f64; 2]) -> f64 {
    let at = |x: f64, y: f64| {
        let x = beyond(edge, x as i64, texture.width() as i64);
        let y = beyond(edge, y as i64, texture.height() as i64);
        x.zip(y).map_or(0.0, |(x, y)| gray(texture, x as usize, y as usize))
    };
    let (left, top) = ((x - 0.5).floor(), (y - 0.5).floor());
    let (u, v) = (x - 0.5 - left, y - 0.5 - top);
    let row = |y| at(left, y) * (1.0 - u) + at(left + 1.0, y) * u;
    row(top) * (1.0 - v) + row(top + 1.0) * v
}

/// Holds a gray `tree` to `expected` of the centre of each pixel.
#[track_caller]
fn assert_draws(tree: &str, size: [usize; 2], tolerance: f64, expected: impl Fn(f64, f64) -> f64) {
    let texture = render(tree, size[0], size[1]);
    assert_matches(tree, &texture, tolerance, |x, y| [expected(x as f64 + 0.5, y as f64 + 0.5)]);
}

/// Whether the graph is said to tile, across and down.
fn tiles(tree: &str) -> [bool; 2] {
    let program = compile(tree, 64, 64);
    program.nodes()[program.outputs()[0].1].seams.map(|seam| seam.is_none())
}

#[test]
fn settings_that_cannot_work_are_refused() {
    for (tree, message) in [
        ("Transform(input: Perlin, scale: (1, 0))", "to nothing"),
        ("Repeat(input: Perlin, count: 2.5)", "cannot tile"),
        ("Sample(input: Perlin, uv: Perlin, vary_angle: 90)", "without an `id`"),
        ("Scatter(input: Perlin, count: 9, jitter: 0)", "when `count` is given"),
        ("Scatter(input: Perlin, count: 100000, size: 1)", "deep"),
        ("Scatter(input: Perlin, count: 100000, size: (4, 0.0001))", "would reach"),
    ] {
        assert!(errors(tree).contains(message), "{}", errors(tree));
    }
}

#[test]
fn a_photograph_is_made_to_tile_without_losing_contrast() {
    let photo = "Add(a: Multiply(a: Ramp(angle: 30), b: 0.3),
        b: Multiply(a: Transform(input: Perlin(scale: 40), angle: 20), b: 0.7))";
    let tree = format!("MakeSeamless(input: {photo})");
    assert_eq!([tiles(photo), tiles(&tree)], [[false; 2], [true; 2]]);
    let (before, after) = (render(photo, 256, 256), render(&tree, 256, 256));
    // The mean step from one line to the next, which is both the seam and the local contrast.
    let step = |texture: &Texture, axis: usize, line: usize| {
        let at = |line: usize, along| match axis {
            0 => gray(texture, line % 256, along),
            _ => gray(texture, along, line % 256),
        };
        (0..256).map(|along| (at(line, along) - at(line + 1, along)).abs()).sum::<f64>() / 256.0
    };
    for axis in 0..2 {
        let usual = (0..255).map(|line| step(&before, axis, line)).sum::<f64>() / 255.0;
        assert!(step(&before, axis, 255) > 2.5 * usual);
        assert!(step(&after, axis, 255) < 1.3 * usual);
        for start in (0..256).step_by(16) {
            let found =
                (start..start + 16).map(|line| step(&after, axis, line)).sum::<f64>() / 16.0;
            // A cross-fade would fall to 0.71.
            assert!((0.88..1.12).contains(&(found / usual)), "{} at {start}", found / usual);
        }
    }
    let mut middle = pixels(&after).filter(|(x, y)| [x, y].iter().all(|v| (52..204).contains(*v)));
    assert!(middle.all(|(x, y)| after.pixel(x, y) == before.pixel(x, y)));
}
