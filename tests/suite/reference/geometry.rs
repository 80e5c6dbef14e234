//! Ramps, moves and normals.

use std::f64::consts::TAU;

use super::blur::beyond;
use crate::support::*;

#[test]
fn ramps_match() {
    let draw = |tree: &str| render(&wrapped(tree, "None"), 80, 40);
    assert_matches("right", &draw("Ramp"), 1e-7, |x, _| [(x as f64 + 0.5) / 80.0]);
    assert_matches("down", &draw("Ramp(angle: 90)"), 1e-7, |_, y| [(y as f64 + 0.5) / 40.0]);
    assert_matches("up and left", &draw("Ramp(angle: 225)"), 1e-6, |x, y| {
        [1.0 - (x + y + 1) as f64 / 120.0]
    });
    let offset = |x: usize, y: usize| (x as f64 - 39.5, y as f64 - 19.5);
    assert_matches("radial", &draw("Ramp(kind: Radial, radius: 0.4)"), 1e-6, |x, y| {
        [(offset(x, y).0.hypot(offset(x, y).1) / 32.0).min(1.0)]
    });
    assert_matches("angular", &draw("Ramp(kind: Angular, angle: 90)"), 1e-6, |x, y| {
        [(offset(x, y).1.atan2(offset(x, y).0) / TAU - 0.25).rem_euclid(1.0)]
    });
}

#[test]
fn translate_matches_at_every_edge() {
    let input = render("White", 30, 20);
    for edge in ["Wrap", "Clamp", "Mirror", "Transparent"] {
        for (right, down, tolerance) in [(7.0, -3.0, 0.0), (-64.0, 45.0, 0.0), (2.25, -0.5, 1e-6)] {
            let tree = format!(
                "Translate(input: White, offset: ({}, {}), edge: {edge})",
                right / 30.0,
                down / 20.0
            );
            let at = |x: f64, y: f64| match (beyond(edge, x as i64, 30), beyond(edge, y as i64, 20))
            {
                (Some(x), Some(y)) => gray(&input, x as usize, y as usize),
                _ => 0.0,
            };
            assert_matches(&tree, &render(&tree, 30, 20), tolerance, |x, y| {
                let (x, y) = (x as f64 - right, y as f64 - down);
                let (left, top, u, v) = (x.floor(), y.floor(), x - x.floor(), y - y.floor());
                let row = |y| at(left, y) * (1.0 - u) + at(left + 1.0, y) * u;
                [row(top) * (1.0 - v) + row(top + 1.0) * v]
            });
        }
    }
}

#[test]
fn translate_leaves_colour_transparent_on_the_vacated_side() {
    let texture =
        render(r##"Translate(input: "#f00", offset: (0.25, 0), edge: Transparent)"##, 8, 2);
    assert_matches(
        "vacated",
        &texture,
        0.0,
        |x, _| if x < 2 { [0.0; 4] } else { [1.0, 0.0, 0.0, 1.0] },
    );
}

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
