//! Where copies land, and how they combine.

use std::collections::BTreeSet;

use texgraph::{Evaluator, Rect, Request, Texture};
use texgraph_eval::EvaluatorExt;

use crate::reference::sampling::*;
use crate::support::*;

const DISC: &str = "Fill(input: Circle(radius: 0.5))";

fn ids(texture: &Texture) -> BTreeSet<u32> {
    texture.samples().iter().filter(|&&id| id > 0.0).map(|id| id.to_bits()).collect()
}

#[test]
fn copies_on_a_grid_match_drawing_each_at_every_pixel() {
    let input = render("White", 40, 40);
    let (sin, cos) = 30_f64.to_radians().sin_cos();
    let copies = |x: f64, y: f64| {
        let cells = (-3..5).flat_map(|row: i32| (-3..5).map(move |column| (column, row)));
        let input = &input;
        cells.map(move |(column, row)| {
            let x = x - 20.0 * (f64::from(column) + 0.5 + 0.25 * f64::from(row & 1));
            let y = y - 20.0 * (f64::from(row) + 0.5);
            let place = [20.0 + (cos * x + sin * y) / 1.25, 20.0 + (cos * y - sin * x)];
            bilinear(input, "Transparent", place)
        })
    };
    let tree = |blend: &str| {
        format!(
            "Scatter(input: White, scale: 2, jitter: 0, stagger: 0.25, size: (1.25, 1), angle: 30,
                blend: {blend})"
        )
    };
    assert_draws(&tree("Add"), [40, 40], 1e-4, |x, y| copies(x, y).sum());
    assert_draws(&tree("Max"), [40, 40], 1e-4, |x, y| copies(x, y).fold(0.0, f64::max));
    assert_draws(&tree("Screen"), [40, 40], 1e-4, |x, y| {
        1.0 - copies(x, y).map(|value| 1.0 - value).product::<f64>()
    });
}

#[test]
fn copies_of_any_size_add_up_to_their_area() {
    for (count, size, vary) in
        [(7, 0.3, 0.0), (1000, 0.03, 0.0), (20_000, 0.002, 0.0), (9000, 0.04, 1.0)]
    {
        let tree = format!(
            "Scatter(input: {DISC}, count: {count}, size: {size}, vary_size: {vary},
                vary_angle: 360, blend: Add)"
        );
        let disc = std::f64::consts::FRAC_PI_4 * size * size * (1.0 - vary + vary * vary / 3.0);
        let ratio = spread(render(&tree, 128, 128).samples()).0 / (f64::from(count) * disc);
        assert!((ratio - 1.0).abs() < 0.03, "{tree}: {ratio}");
    }
}

#[test]
fn small_copies_do_not_alias() {
    let texture = render("Scatter(input: White, scale: 16, jitter: 0)", 256, 256);
    assert!(spread(texture.samples()).1 < 0.025);
}

#[test]
fn a_copy_cut_by_the_border_keeps_its_id() {
    let tree =
        format!("Scatter(input: {DISC}, scale: 4, jitter: 0, stagger: 0.5, size: 0.2, output: Id)");
    let texture = render(&tree, 64, 64);
    assert_eq!(ids(&texture).len(), 16);
    assert!(gray(&texture, 0, 24) > 0.0 && gray(&texture, 0, 24) == gray(&texture, 63, 24));
    let endless = compile(&wrapped(&tree, "None"), 64, 64);
    assert!(ids(&region(&endless, Rect::new(128, 0, 64, 64))).is_disjoint(&ids(&texture)));
}

#[test]
fn ids_belong_to_the_copy_that_shows() {
    for blend in ["Max", "Over"] {
        let draw = |output: &str| {
            let tree = format!(
                "Scatter(input: 1, count: 12, size: 0.4, vary_value: 0.9, vary_angle: 360,
                    blend: {blend}, output: {output})"
            );
            render(&tree, 160, 160)
        };
        let (id, value, mask) = (draw("Id"), draw("Value"), draw("Mask"));
        let mut seen = std::collections::BTreeMap::new();
        for (x, y) in pixels(&id).filter(|&(x, y)| x.min(y) >= 2 && x.max(y) < 158) {
            let own = gray(&id, x, y);
            assert_eq!(own > 0.0, gray(&mask, x, y) > 0.0);
            if (0..25).all(|near| gray(&id, x + near % 5 - 2, y + near / 5 - 2) == own) {
                let first = *seen.entry(own.to_bits()).or_insert(gray(&value, x, y));
                assert!((first - gray(&value, x, y)).abs() < 1e-5, "{blend} at ({x}, {y})");
            }
        }
        assert!(seen.len() > 8);
    }
}

#[test]
fn maps_are_read_at_the_centre_of_each_copy() {
    let left = "Fill(input: Subtract(a: Ramp, b: 0.5))";
    let plain = "input: 1, scale: 32, jitter: 0, size: 0.02, output: Id";
    let thinned =
        render(&format!("Scatter({plain}, density: Multiply(a: {left}, b: 0.5))"), 128, 128);
    assert!(pixels(&thinned).all(|(x, y)| x < 64 || gray(&thinned, x, y) == 0.0));
    assert!((220..292).contains(&ids(&thinned).len()));
    let draw = |settings: &str| render(&format!("Scatter(input: Ramp, {settings})"), 128, 128);
    let expected = draw("size: 0.1, angle: 90");
    let mapped = draw("size: 0.2, size_map: 0.5, angle_map: 0.25");
    assert_matches("maps", &mapped, 0.02, |x, y| [gray(&expected, x, y)]);
}

#[test]
fn tiles_do_not_change_overlapping_copies() {
    let tree = r##"Scatter(input: "#f008", mask: Perlin, count: 40, size: (1.2, 0.1), blend: Over,
        vary_size: 1, vary_angle: 360, vary_value: 1, density: Perlin, angle_map: Perlin)"##;
    for wrap in ["Both", "X", "None"] {
        let program = compile(&wrapped(tree, wrap), 90, 70);
        let tiled = run_on(&Evaluator::default().tile_size(13, 9), &program);
        assert!(tiled == run(&program, &Request::default()), "{wrap}");
    }
}
