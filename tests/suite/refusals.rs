//! Settings that are each allowed, and that a node cannot obey.

use crate::support::*;

#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(tree, fragment)| assert_says(tree, &[fragment]));
}

#[test]
fn what_cannot_tile_is_refused() {
    assert_refused(&[
        ("Bricks(kind: Basket, scale: 3)", "multiple of 2"),
        ("Weave(kind: Satin, scale: 12)", "multiple of 8"),
        ("Truchet(output: Regions, scale: 5)", "multiple of 2"),
        ("Repeat(input: Perlin, count: 2.5)", "cannot tile"),
    ]);
}

#[test]
fn what_has_no_meaning_is_refused() {
    assert_refused(&[
        ("Bricks(kind: Herringbone, ratio: 2.5)", "whole number"),
        ("Truchet(output: Regions, kind: Diagonals)", "loose ends"),
        ("Transform(input: Perlin, scale: (1, 0))", "to nothing"),
        ("Mandelbrot(span: 1e-15)", "too deep"),
        ("Curve(input: 0, points: [(0, 0), (0, 1)])", "two points"),
        ("Convolve(input: 1, kernel: [[1, 2]])", "it is 2 x 1, but both sides must be odd"),
        (
            "Convolve(input: 1, kernel: [[1, 0, -1]], normalize: true)",
            "`normalize`: the weights sum to 0",
        ),
        ("Diffuse(input: 1, kernel: [[1], [1, 1, 1], [1]])", "row 2 has 3 weights"),
        ("Diffuse(input: 1, kernel: [[0.1, 0.2, -0.3]])", "`kernel`: the weights sum to 0"),
        ("Diffuse(input: 1, kernel: [[]])", "`kernel`"),
    ]);
}

#[test]
fn what_would_take_too_long_is_refused() {
    assert_refused(&[
        ("Scatter(input: Perlin, count: 100000, size: 1)", "deep"),
        ("Scatter(input: Perlin, count: 100000, size: (4, 0.0001))", "would reach"),
        ("Star(radius: 1000)", "wraps round the frame"),
    ]);
}

#[test]
fn a_slider_at_zero_refuses_nothing() {
    let sample = "Sample(input: Perlin, uv: Tiling(output: Uv), id: White, vary_angle: 0";
    let [stepped, plain] =
        [", angle_step: 90)", ")"].map(|end| render(&format!("{sample}{end}"), 8, 8));
    assert_eq!(stepped, plain);
}
