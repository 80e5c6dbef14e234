//! Normals and occlusion.

use std::f64::consts::TAU;

use crate::reference::sampling::*;
use crate::support::*;

#[test]
fn the_normals_of_a_dome_match_its_slope() {
    // The height is 0.2 * (1 - 4 r^2), so it falls by 1.6 r.
    let dome = "Invert(input: Multiply(a: Ramp(kind: Radial, radius: 1), b: Multiply(a: Ramp(kind: Radial, radius: 1), b: 4)))";
    for (convention, up) in [("OpenGl", -1.0), ("DirectX", 1.0)] {
        let tree = wrapped(
            &format!("NormalMap(input: {dome}, height: 0.2, convention: {convention})"),
            "None",
        );
        let texture = render(&tree, 90, 60);
        assert_matches(convention, &texture, 1e-5, |x, y| {
            let normal = [1.6 * (x as f64 - 44.5) / 90.0, up * 1.6 * (y as f64 - 29.5) / 90.0, 1.0];
            normal.map(|part| {
                0.5 + 0.5 * part / normal.iter().map(|part| part * part).sum::<f64>().sqrt()
            })
        });
        assert!(
            texture.pixel(85, 30)[0] > 0.5
                && (texture.pixel(45, 2)[1] > 0.5) == (convention == "OpenGl")
        );
        assert!(!texture.format().is_color());
    }
}

#[test]
fn occlusion_is_near_that_of_a_traced_horizon() {
    let heights = "Bricks(scale: 2, ratio: 2, mortar: 0.04, bevel: 0.04, sink: 0.7)";
    let input = render(heights, 128, 128);
    let found =
        render(&format!("AmbientOcclusion(input: {heights}, height: 0.1, radius: 0.12)"), 128, 128);
    let traced = |x: usize, y: usize| {
        let horizon = |turn: i32| {
            let (sin, cos) = (TAU * f64::from(turn) / 32.0).sin_cos();
            let slope = |step: i32| {
                let [right, down] = [cos, sin].map(|part| (part * f64::from(step)).round());
                let there = sample(&input, "Wrap", x as i64 + right as i64, y as i64 + down as i64);
                (there - gray(&input, x, y)) * 12.8 / right.hypot(down)
            };
            (1..=15).map(slope).fold(0.0, f64::max).atan().sin()
        };
        1.0 - (0..32).map(horizon).sum::<f64>() / 32.0
    };
    let errors: Vec<f32> = pixels(&found)
        .step_by(13)
        .map(|(x, y)| (gray(&found, x, y) - traced(x, y)).abs() as f32)
        .collect();
    let (error, contrast) = (spread(&errors).0, spread(found.samples()).1);
    assert!(error < 0.05 && contrast > 0.15, "off by {error}, with a contrast of {contrast}");
    assert_matches("flat", &render("AmbientOcclusion(input: 0.3)", 300, 20), 1e-4, |_, _| [1.0]);
}

#[test]
fn normal_blend_turns_the_detail_with_the_base() {
    let maps = [1, 2].map(|seed| format!("NormalMap(input: Perlin(seed: {seed}), height: 0.2)"));
    let [base, detail] = maps.each_ref().map(|map| render(map, 40, 40));
    let blended = render(&format!("NormalBlend(base: {}, detail: {})", maps[0], maps[1]), 40, 40);
    assert_matches("turned", &blended, 1e-5, |x, y| {
        let [base, [x, y, z, _]] =
            [&base, &detail].map(|map| rgba(map, x, y).map(|v| 2.0 * v - 1.0));
        // Face the way the base leans, tip over by its angle, and turn back.
        let turn =
            |a: f64, b: f64, by: f64| (a * by.cos() - b * by.sin(), a * by.sin() + b * by.cos());
        let heading = base[1].atan2(base[0]);
        let (x, y) = turn(x, y, -heading);
        let (z, x) = turn(z, x, base[0].hypot(base[1]).atan2(base[2]));
        let (x, y) = turn(x, y, heading);
        [x, y, z].map(|v| 0.5 + 0.5 * v)
    });
    let masked =
        render(&format!("NormalBlend(base: {}, detail: {}, mask: 0)", maps[0], maps[1]), 40, 40);
    assert_matches("masked", &masked, 1e-5, |x, y| rgba(&base, x, y));
}
