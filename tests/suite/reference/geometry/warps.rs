//! Nodes that a map or a direction steers.

use std::f64::consts::TAU;

use texgraph::Texture;

use crate::reference::sampling::*;
use crate::support::*;

const SIZE: [usize; 2] = [48, 36];
const MAP: &str = "Perlin(scale: 3)";

fn draw(tree: &str) -> Texture {
    render(tree, SIZE[0], SIZE[1])
}

#[test]
fn pushes_match_at_every_edge() {
    // The second map leaves 0..1.
    let wide = "Contrast(input: Perlin(seed: 1), amount: 4)";
    let [input, first, second] = ["White", MAP, wide].map(draw);
    let at = |map: &Texture, x: f64, y: f64| gray(map, x as usize, y as usize);
    for edge in EDGES {
        let tree =
            format!("Displace(input: White, x: {MAP}, y: {wide}, amount: (0.5, -2), edge: {edge})");
        assert_draws(&tree, SIZE, 1e-4, |x, y| {
            let (right, down) = (at(&first, x, y) - 0.5, at(&second, x, y).clamp(0.0, 1.0) - 0.5);
            bilinear(&input, edge, [x - 24.0 * right, y + 96.0 * down])
        });
        for (angle_map, weight) in [(String::new(), 0.0), (format!("angle_map: {wide}"), 1.0)] {
            let tree = format!(
                "DirectionalWarp(input: White, map: {MAP}, amount: 0.25, angle: 45, middle: 0,
                    edge: {edge}, {angle_map})"
            );
            assert_draws(&tree, SIZE, 1e-4, |x, y| {
                let (sin, cos) = (TAU * (0.125 + weight * at(&second, x, y))).sin_cos();
                let length = 12.0 * at(&first, x, y);
                bilinear(&input, edge, [x - length * cos, y - length * sin])
            });
        }
    }
}

/// The move in pixels at the centre of a pixel, for an `amount` of 0.2 and a `limit` of 0.15.
fn uphill(map: &Texture, x: f64, y: f64) -> [f64; 2] {
    let rise =
        |dx, dy| bilinear(map, "Wrap", [x + dx, y + dy]) - bilinear(map, "Wrap", [x - dx, y - dy]);
    let lengths = [rise(1.0, 0.0), rise(0.0, 1.0)].map(|rise| 0.2 * (rise / 2.0 * 48.0) / 10.0);
    lengths.map(|length| 48.0 * length / (lengths[0].hypot(lengths[1]) / 0.15).hypot(1.0))
}

#[test]
fn warp_reads_uphill() {
    let [input, map] = ["White", MAP].map(draw);
    let tree = format!("Warp(input: White, map: {MAP}, amount: 0.2, limit: 0.15)");
    assert_draws(&tree, SIZE, 1e-5, |x, y| {
        let [right, down] = uphill(&map, x, y);
        bilinear(&input, "Wrap", [x + right, y + down])
    });
}

#[test]
fn slope_blur_follows_the_slope() {
    let [input, map] = ["White", MAP].map(draw);
    let walk = |x: f64, y: f64| {
        let next = |&[x, y]: &[f64; 2]| {
            let (left, top) = ((x - 0.5).floor() + 0.5, (y - 0.5).floor() + 0.5);
            let mut next = [x, y];
            for (column, row) in [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)] {
                let weight = (1.0 - (left + column - x).abs()) * (1.0 - (top + row - y).abs());
                let step = uphill(&map, left + column, top + row);
                next = [0, 1].map(|axis| next[axis] + weight * step[axis] / 4.0);
            }
            Some(next)
        };
        std::iter::successors(Some([x, y]), next).take(5).map(|at| bilinear(&input, "Wrap", at))
    };
    let tree = |mode: &str| {
        format!(
            "SlopeBlur(input: White, map: {MAP}, amount: 0.2, limit: 0.15, samples: 4, mode: {mode})"
        )
    };
    assert_draws(&tree("Blur"), SIZE, 1e-4, |x, y| walk(x, y).sum::<f64>() / 5.0);
    assert_draws(&tree("Min"), SIZE, 1e-4, |x, y| walk(x, y).fold(1.0, f64::min));
    assert_draws(&tree("Max"), SIZE, 1e-4, |x, y| walk(x, y).fold(0.0, f64::max));
}

#[test]
fn directional_blur_is_the_mean_along_a_line() {
    let input = render(MAP, 96, 72);
    for (edge, profile) in [("Wrap", "Even"), ("Clamp", "Even"), ("Mirror", "Soft")] {
        let tree = format!(
            "DirectionalBlur(input: {MAP}, length: 0.5, angle: 30, edge: {edge}, profile: {profile})"
        );
        assert_draws(&tree, [96, 72], 4e-3, |x, y| {
            let tap = |index| {
                let along = (f64::from(index) + 0.5) / 48.0 - 0.5;
                let weight = if profile == "Soft" { 2.0 - 4.0 * along.abs() } else { 1.0 };
                let place = [x + 48.0 * along * 0.75_f64.sqrt(), y + 24.0 * along];
                weight * bilinear(&input, edge, place)
            };
            (0..48).map(tap).sum::<f64>() / 48.0
        });
    }
}
