//! Nodes that show the input at a place that follows from the pixel's own.

use std::f64::consts::TAU;

use texgraph::Rect;

use crate::reference::sampling::*;
use crate::support::*;

#[test]
fn transform_matches_at_every_edge() {
    let input = render("White", 40, 30);
    let (sin, cos) = 25_f64.to_radians().sin_cos();
    // Forwards, as the manual has it: scale, shear, turn.
    let forwards = |x: f64, y: f64| {
        let (x, y) = (x * 1.5, y * -2.0);
        let x = x + 0.3 * y;
        let y = y - 0.2 * x;
        [cos * x - sin * y, sin * x + cos * y]
    };
    let ([a, c], [b, d]) = (forwards(1.0, 0.0), forwards(0.0, 1.0));
    for edge in EDGES {
        let tree = format!(
            "Transform(input: White, scale: (1.5, -2), shear: (0.3, -0.2), angle: 25,
                center: (0.1, 0.9), offset: (0.6, -0.4), edge: {edge})"
        );
        assert_draws(&tree, [40, 30], 1e-6, |x, y| {
            let (x, y, area) = (x - 4.0 - 24.0, y - 27.0 + 12.0, a * d - b * c);
            bilinear(&input, edge, [4.0 + (d * x - b * y) / area, 27.0 + (a * y - c * x) / area])
        });
    }
}

#[test]
fn flips_and_quarter_turns_are_exact() {
    let input = render("White", 33, 33);
    let check = |settings: &str, from: fn(usize, usize) -> (usize, usize)| {
        let texture = render(&format!("Transform(input: White, {settings})"), 33, 33);
        assert_matches(settings, &texture, 0.0, |x, y| [gray(&input, from(x, y).0, from(x, y).1)]);
    };
    check("center: (0.123, 0.7)", |x, y| (x, y));
    check("angle: 90", |x, y| (y, 32 - x));
    check("angle: -180", |x, y| (32 - x, 32 - y));
    check("scale: (-1, 1)", |x, y| (32 - x, y));
}

#[test]
fn shrinking_averages_along_the_axis_that_shrinks_alone() {
    // Unfiltered, white noise would keep its deviation of 0.29. A box of 8 pixels leaves 0.1.
    for settings in ["scale: (0.125, 1)", "scale: (1, 0.125), angle: 30", "scale: 0.35, angle: 10"]
    {
        let texture = render(&format!("Transform(input: White, {settings})"), 128, 128);
        let (mean, deviation) = spread(texture.samples());
        assert!((mean - 0.5).abs() < 0.01, "{settings}: {mean}");
        assert!((0.05..0.1).contains(&deviation), "{settings}: {deviation}");
    }
    let rows = "Perlin(scale: (1, 24))";
    let squeezed = render(&format!("Transform(input: {rows}, scale: (0.0625, 1))"), 512, 96);
    let kept = spread(squeezed.samples()).1 / spread(render(rows, 512, 96).samples()).1;
    assert!(kept > 0.95, "{kept}");
}

#[test]
fn mappings_say_when_they_break_seams() {
    for (node, settings, expected) in [
        ("Transform", "angle: 90, scale: 0.5, offset: (0.3, 0.1)", [true, true]),
        ("Transform", "angle: 45, scale: 0.70710678", [true, true]),
        ("Transform", "scale: (0.7, 1)", [false, true]),
        ("Transform", "shear: (0.5, 0)", [true, false]),
        ("Transform", "angle: 10", [false, false]),
        ("Repeat", "count: (2, 3), mirror: true", [true, false]),
        ("Polar", "direction: ToRows", [true, false]),
        ("Kaleidoscope", "segments: 5", [false, false]),
    ] {
        assert_eq!(
            tiles(&compile(&format!("{node}(input: Perlin, {settings})"), 64, 64)),
            expected,
            "{settings}"
        );
    }
}

#[test]
fn repeated_noise_is_the_same_noise_smaller() {
    let input = render("Perlin(scale: 2)", 200, 200);
    assert_draws("Repeat(input: Perlin(scale: 2), count: (3, 2))", [200, 200], 2e-3, |x, y| {
        bilinear(&input, "Wrap", [3.0 * x, 2.0 * y])
    });
}

#[test]
fn mirrors_are_exact() {
    let input = render("White", 20, 15);
    let check = |settings: &str, from: fn(usize, usize) -> (usize, usize)| {
        let texture = render(&format!("Mirror(input: White, {settings})"), 20, 15);
        assert_matches(settings, &texture, 0.0, |x, y| [gray(&input, from(x, y).0, from(x, y).1)]);
    };
    check("axis: X", |x, y| (x.min(19 - x), y));
    check("axis: Both, flip: true", |x, y| (x.max(19 - x), y.max(14 - y)));
    check("center: (0.25, 0)", |x, y| (if (5..15).contains(&x) { (29 - x) % 20 } else { x }, y));
}

#[test]
fn kaleidoscope_matches() {
    let input = render("White", 50, 40);
    let tree = "Kaleidoscope(input: White, segments: 5, angle: 250, center: (0.4, 0.5))";
    assert_draws(tree, [50, 40], 1e-4, |x, y| {
        let (x, y, start) = (x - 20.0, y - 20.0, 250_f64.to_radians());
        let within = (y.atan2(x) - start).rem_euclid(TAU / 5.0);
        let (sin, cos) = (start + within.min(TAU / 5.0 - within)).sin_cos();
        bilinear(&input, "Wrap", [20.0 + x.hypot(y) * cos, 20.0 + x.hypot(y) * sin])
    });
}

#[test]
fn polar_matches_both_ways() {
    let input = render("Perlin(scale: 2)", 200, 160);
    let polar =
        |direction| format!("Polar(input: Perlin(scale: 2), angle: 90, direction: {direction})");
    assert_draws(&polar("ToRows"), [200, 160], 3e-3, |x, y| {
        let ((sin, cos), radius) = ((TAU * (x / 200.0 + 0.25)).sin_cos(), y / 160.0 * 100.0);
        bilinear(&input, "Wrap", [100.0 + radius * cos, 80.0 + radius * sin])
    });
    let rings = render(&polar("ToRings"), 200, 160);
    for (column, row) in pixels(&rings) {
        let (x, y) = (column as f64 - 99.5, row as f64 - 79.5);
        let place = [(y.atan2(x) / TAU - 0.25) * 200.0, x.hypot(y) / 100.0 * 160.0];
        let error = (gray(&rings, column, row) - bilinear(&input, "Wrap", place)).abs();
        assert!(error < 5e-3 || x.hypot(y) < 10.0, "{error} at ({column}, {row})");
    }
}

#[test]
fn sample_reads_where_the_map_says() {
    let (input, uv) = (render("White", 64, 64), render("Tiling(scale: 2, output: Uv)", 64, 64));
    let tree =
        "Sample(input: White, uv: Tiling(scale: 2, output: Uv), span: (0.5, 0.25), angle: 90)";
    assert_matches(tree, &render(tree, 64, 64), 1e-5, |x, y| {
        let [u, v, ..] = rgba(&uv, x, y);
        [bilinear(&input, "Wrap", [32.0 + (v - 0.5) * 16.0, 32.0 - (u - 0.5) * 32.0])]
    });
}

#[test]
fn sample_filters_each_axis_as_far_as_it_shrinks() {
    let sample = |input: &str| {
        let tree =
            format!("Sample(input: {input}, uv: Tiling(output: Uv, scale: 2), span: (4, 0.5))");
        spread(render(&tree, 256, 256).samples()).1
    };
    assert!((0.05..0.12).contains(&sample("White")), "{}", sample("White"));
    let rows = "Perlin(scale: (1, 64))";
    assert!(sample(rows) > 0.8 * spread(render(rows, 256, 256).samples()).1);
}

#[test]
fn each_id_moves_its_cell_as_a_whole() {
    let tree = "Sample(input: Ramp, uv: Tiling(scale: 4, output: Uv), span: 0.25,
        id: Tiling(scale: 4, output: Id), vary_offset: 0.5, vary_angle: 360, angle_step: 180)";
    let texture = render(tree, 64, 64);
    let (mut middles, mut flipped) = (Vec::new(), 0);
    for (left, top) in (0..16).map(|cell| (cell % 4 * 16, cell / 4 * 16)) {
        let (first, last) = (gray(&texture, left, top), gray(&texture, left + 15, top + 15));
        assert!(((last - first).abs() - 15.0 / 64.0).abs() < 1e-5);
        flipped += usize::from(last < first);
        middles.push(((first + last) / 2.0) as f32);
    }
    assert!((3..=13).contains(&flipped), "{flipped}");
    assert!(
        middles.iter().all(|middle| (0.25..=0.75).contains(middle)) && spread(&middles).1 > 0.08
    );
}

#[test]
fn an_endless_world_is_mapped_far_from_its_origin() {
    let far = |tree: &str, rect| region(&compile(&wrapped(tree, "None"), 64, 64), rect);
    let turned =
        far("Transform(input: White, angle: 180, center: (0, 0))", Rect::new(1 << 28, 5, 9, 9));
    let input = far("White", Rect::new(-(1 << 28) - 9, -14, 9, 9));
    assert_matches("far", &turned, 0.0, |x, y| [gray(&input, 8 - x, 8 - y)]);
}

#[test]
fn translate_matches_at_every_edge() {
    let input = render("White", 30, 20);
    for edge in EDGES {
        for (right, down, tolerance) in [(7.0, -3.0, 0.0), (-64.0, 45.0, 0.0), (2.25, -0.5, 1e-6)] {
            let tree = format!(
                "Translate(input: White, offset: ({}, {}), edge: {edge})",
                right / 30.0,
                down / 20.0
            );
            assert_draws(&tree, [30, 20], tolerance, |x, y| {
                bilinear(&input, edge, [x - right, y - down])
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
