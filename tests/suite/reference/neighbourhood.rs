use std::collections::HashSet;
use std::f64::consts::TAU;

use texgraph::{Rect, Texture};

use super::blur::beyond;
use crate::support::*;

const EDGES: [&str; 4] = ["Wrap", "Clamp", "Mirror", "Transparent"];
const WRAPS: [(&str, [bool; 2]); 4] =
    [("Both", [true; 2]), ("X", [true, false]), ("Y", [false, true]), ("None", [false; 2])];

/// The gray value at any pixel, under an `edge`.
fn sample(texture: &Texture, edge: &str, x: i64, y: i64) -> f64 {
    let pixel =
        beyond(edge, x, texture.width() as i64).zip(beyond(edge, y, texture.height() as i64));
    pixel.map_or(0.0, |(x, y)| gray(texture, x as usize, y as usize))
}

/// The distance between two points in pixels, the short way round a wrapped axis.
fn apart(texture: &Texture, wrap: [bool; 2], a: [f64; 2], b: [f64; 2]) -> f64 {
    let [x, y] = [0, 1].map(|axis| {
        let (gap, size) = ((a[axis] - b[axis]).abs(), [texture.width(), texture.height()][axis]);
        if wrap[axis] { gap.min(size as f64 - gap) } else { gap }
    });
    x.hypot(y)
}

#[test]
fn convolve_is_true_convolution() {
    let kernel =
        [[1.0, -2.0, 0.0, 0.5, 3.0], [0.0, 4.0, 1.0, 0.0, -1.0], [2.0, 0.0, 0.0, 7.0, 0.25]];
    let input = render("White", 23, 9);
    for (edge, normalize) in EDGES.into_iter().zip([false, true, false, true]) {
        let tree = format!(
            "Convolve(input: White, kernel: {kernel:?}, edge: {edge}, normalize: {normalize})"
        );
        assert_matches(&tree, &render(&tree, 23, 9), 1e-5, |x, y| {
            let term = |(i, j): (usize, usize)| {
                kernel[j][i]
                    * sample(&input, edge, x as i64 + 2 - i as i64, y as i64 + 1 - j as i64)
            };
            [(0..15).map(|at| term((at % 5, at / 5))).sum::<f64>()
                / if normalize { 15.75 } else { 1.0 }]
        });
    }
}

#[test]
fn convolve_keeps_alpha_under_a_kernel_that_sums_to_nothing() {
    let texture = render(r##"Convolve(input: "#ff000080", kernel: [[1, 0, -1]])"##, 4, 4);
    assert_matches("alpha", &texture, 1e-6, |_, _| [0.0, 0.0, 0.0, 128.0 / 255.0]);
}

#[test]
fn bad_kernels_are_refused() {
    assert!(errors("Convolve(input: 1, kernel: [[1, 2]])").contains("must be odd"));
    assert!(errors("Convolve(input: 1, kernel: [[1], [1, 2], [1]])").contains("row 2 has 2"));
    assert!(
        errors("Convolve(input: 1, kernel: [[1, 0, -1]], normalize: true)").contains("sum to 0")
    );
}

#[test]
fn a_sine_is_filtered_as_its_formula_says() {
    let (omega, sigma) = (3.0 * TAU, 0.03);
    let kept = |sigma: f64| (-0.5 * (omega * sigma).powi(2)).exp();
    let check = |tree: &str, expected: &dyn Fn(f64, f64) -> f64| {
        let texture = render(&tree.replace("..", "input: Waves(scale: 3)"), 300, 4);
        assert_matches(tree, &texture, 1e-3, |x, y| {
            let (sin, cos) = (omega * center(&texture, x, y)[0]).sin_cos();
            [expected(-0.5 * cos, 0.5 * omega * sin)]
        });
    };
    let gain = kept(sigma) * sigma * TAU.sqrt();
    check("Sharpen(.., sigma: 0.03, amount: 2)", &|wave, _| 0.5 + wave * (3.0 - 2.0 * kept(sigma)));
    check("EdgeDetect(.., sigma: 0.03)", &|_, slope| gain * slope.abs());
    check("Emboss(.., sigma: 0.03, angle: 180)", &|_, slope| 0.5 + 0.5 * gain * slope);
    check("Curvature(.., radius: 0.03, height: 0.1, output: Convex)", &|wave, _| {
        let bend = wave * (kept(sigma / 2.0) - kept(sigma)) * 0.1 / sigma * 2.0 * TAU.sqrt();
        bend.atan().sin().max(0.0)
    });
}

#[test]
fn steps_and_ridges_have_their_stated_strength() {
    let peak = |tree: &str| render(tree, 400, 4).samples().iter().fold(0.0, |most, &v| v.max(most));
    let step = peak("EdgeDetect(input: Waves(kind: Stripes, scale: 1), sigma: 0.02, amount: 0.5)");
    assert!((step - 0.5).abs() < 0.005, "{step}");
    let ridge = "Waves(kind: Triangle, scale: 1)";
    let ridge =
        peak(&format!("Curvature(input: {ridge}, height: 0.25, radius: 0.04, output: Convex)"));
    assert!((ridge - 0.707).abs() < 0.005, "{ridge}");
}

#[test]
fn dilate_and_erode_search_a_disc() {
    let input = render("White", 41, 29);
    for (radius, edge) in [0.4, 2.0, 5.3, 17.7].into_iter().zip(EDGES) {
        let whole = radius as i64;
        let in_disc = |x: i64, y: i64| {
            let at = |dx: f64, dy: f64| {
                let (left, top) = (x + dx.floor() as i64, y + dy.floor() as i64);
                let (right, down) = (dx - dx.floor(), dy - dy.floor());
                let value = |i, j| sample(&input, edge, left + i, top + j);
                value(0, 0) * (1.0 - right - down) + value(1, 0) * right + value(0, 1) * down
            };
            let mut values = vec![at(0.0, -radius), at(0.0, radius)];
            for dy in (-whole..=whole).map(|dy| dy as f64) {
                let half = (radius * radius - dy * dy).sqrt();
                values.extend(
                    (-whole - 1..=whole + 1).map(|dx| at((dx as f64).clamp(-half, half), dy)),
                );
            }
            values
        };
        for (node, pick) in [("Dilate", f64::max as fn(f64, f64) -> f64), ("Erode", f64::min)] {
            let tree = format!("{node}(input: White, radius: {}, edge: {edge})", radius / 41.0);
            assert_matches(&tree, &render(&tree, 41, 29), 1e-5, |x, y| {
                [in_disc(x as i64, y as i64).into_iter().reduce(pick).unwrap()]
            });
        }
    }
}

#[test]
fn a_dilated_circle_is_a_larger_circle() {
    let grown = render("Dilate(input: Fill(input: Circle(radius: 0.2)), radius: 0.083)", 128, 128);
    let larger = render("Fill(input: Circle(radius: 0.283))", 128, 128);
    assert_matches("circle", &grown, 0.3, |x, y| [gray(&larger, x, y)]);
}

/// The signed distance in pixels to where `mask` crosses `threshold`, by trying every crossing.
fn brute_force(mask: &Texture, threshold: f64, wrap: [bool; 2]) -> impl Fn(usize, usize) -> f64 {
    let mut crossings = Vec::new();
    for ((x, y), axis) in pixels(mask).flat_map(|pixel| [(pixel, 0), (pixel, 1)]) {
        let (mut next, mut point) = ([x as i64, y as i64], [x as f64, y as f64]);
        next[axis] += 1;
        let edge = if wrap[axis] { "Wrap" } else { "Clamp" };
        let (here, next) = (gray(mask, x, y), sample(mask, edge, next[0], next[1]));
        point[axis] += (threshold - here) / (next - here);
        crossings.extend(((here > threshold) != (next > threshold)).then_some(point));
    }
    move |x, y| {
        let distances =
            crossings.iter().map(|&point| apart(mask, wrap, point, [x as f64, y as f64]));
        distances.fold(f64::MAX, f64::min) * if gray(mask, x, y) > threshold { -1.0 } else { 1.0 }
    }
}

#[test]
fn distance_equals_brute_force() {
    let masks = [("Perlin(scale: 3)", 0.6), ("White", 0.997), ("White", 0.5)];
    for ((name, wrap), (mask, threshold)) in WRAPS.into_iter().flat_map(|w| masks.map(|m| (w, m))) {
        let input = render(&wrapped(mask, name), 47, 34);
        let expected = brute_force(&input, threshold, wrap);
        let check = |settings: &str, low: f64, high: f64| {
            let tree = wrapped(
                &format!("Distance(input: {mask}, threshold: {threshold}, {settings})"),
                name,
            );
            assert_matches(&tree, &render(&tree, 47, 34), 1e-5, |x, y| {
                [(expected(x, y) / 47.0).clamp(low, high)]
            });
        };
        check("signed: true", -9.0, 9.0);
        check("", 0.0, 9.0);
        if wrap == [true; 2] {
            check("signed: true, limit: 0.11", -0.11, 0.11);
            check("limit: 1", 0.0, 1.0);
        }
    }
}

#[test]
fn distance_to_nothing_is_the_diagonal_or_the_limit() {
    assert_matches("empty", &render("Distance(input: 0)", 40, 30), 1e-6, |_, _| [1.25]);
    let full = render("Distance(input: 1, signed: true, limit: 0.2)", 40, 30);
    assert_matches("full", &full, 1e-6, |_, _| [-0.2]);
}

#[test]
fn a_limited_distance_sees_past_an_unwrapped_frame() {
    let circle = "Circle(center: (-0.3, 0.5), radius: 0.2)";
    let [found, exact] = [&format!("Distance(input: Fill(input: {circle}), limit: 0.4)"), circle]
        .map(|tree| region(&compile(&wrapped(tree, "None"), 100, 100), Rect::new(-5, 0, 60, 100)));
    assert_matches("circle", &found, 5e-4, |x, y| [gray(&exact, x, y).min(0.4)]);
}

#[test]
fn a_bevel_has_the_normals_of_a_cone() {
    let bevel = "Bevel(input: Fill(input: Circle(radius: 0.4)), width: 0.2, profile: Linear)";
    let [found, cone] = [bevel, "Multiply(a: Circle(radius: 0.4), b: -5)"]
        .map(|height| render(&format!("NormalMap(input: {height}, height: 0.2)"), 256, 256));
    let radius =
        |&(x, y): &(usize, usize)| apart(&found, [false; 2], center(&found, x, y), [0.5; 2]);
    let error = |(x, y)| {
        (0..3).map(|c| (rgba(&found, x, y)[c] - rgba(&cone, x, y)[c]).abs()).fold(0.0, f64::max)
    };
    let on_slope = pixels(&found).filter(|pixel| (0.21..0.385).contains(&radius(pixel)));
    let worst = on_slope.map(error).fold(0.0, f64::max);
    assert!(worst < 0.008, "{worst}");
}

#[test]
fn a_bevel_follows_its_side_profile_and_edge() {
    let check = |settings: &str, expected: &dyn Fn(f64) -> f64| {
        let tree = format!("Bevel(input: Waves(kind: Stripes, scale: 1), width: 0.1, {settings})");
        let texture = render(&tree, 210, 3);
        assert_matches(settings, &texture, 1e-3, |x, y| {
            [expected((0.25 - (center(&texture, x, y)[0] - 0.5).abs()) / 0.1)]
        });
    };
    check("profile: Round", &|t| 1.0 - (1.0 - t.clamp(0.0, 1.0)).powi(2));
    check("profile: Cove, side: Outside", &|t| (t + 1.0).clamp(0.0, 1.0).powi(2));
    check("profile: Linear, side: Middle", &|t| (t + 0.5).clamp(0.0, 1.0));
    let panel = render("Bevel(input: 1, width: 0.2, profile: Linear, edge: Transparent)", 50, 50);
    assert!((gray(&panel, 4, 25) - 0.45).abs() < 1e-3 && gray(&panel, 25, 25) == 1.0);
}

/// The pixels of each island, found by walking from pixel to pixel.
fn islands(mask: &Texture, wrap: [bool; 2]) -> Vec<Vec<(usize, usize)>> {
    let (mut seen, mut islands) = (HashSet::new(), Vec::new());
    let edges = wrap.map(|wraps| if wraps { "Wrap" } else { "Clamp" });
    for start in pixels(mask) {
        let (mut island, mut stack) = (Vec::new(), vec![start]);
        while let Some((x, y)) = stack.pop() {
            if gray(mask, x, y) > 0.5 && seen.insert((x, y)) {
                island.push((x, y));
                stack.extend([(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(right, down)| {
                    let x = beyond(edges[0], x as i64 + right, mask.width() as i64);
                    let y = beyond(edges[1], y as i64 + down, mask.height() as i64);
                    (x.unwrap() as usize, y.unwrap() as usize)
                }));
            }
        }
        islands.extend((!island.is_empty()).then_some(island));
    }
    islands
}

#[test]
fn flood_fill_finds_the_islands_that_walking_does() {
    for (name, wrap) in WRAPS {
        let [mask, ids, sizes] =
            ["White", "FloodFill(input: White)", "FloodFill(input: White, output: Size)"]
                .map(|tree| render(&wrapped(tree, name), 53, 31));
        let (islands, mut values) = (islands(&mask, wrap), HashSet::new());
        for island in &islands {
            let (id, size) =
                (gray(&ids, island[0].0, island[0].1), (island.len() as f64).sqrt() / 53.0);
            assert!(id > 0.0 && values.insert(id.to_bits()), "{name}");
            assert!(
                island
                    .iter()
                    .all(|&(x, y)| gray(&ids, x, y) == id
                        && (gray(&sizes, x, y) - size).abs() < 1e-6)
            );
        }
        assert!(pixels(&mask).all(|(x, y)| (gray(&mask, x, y) > 0.5) == (gray(&ids, x, y) > 0.0)));
    }
}

#[test]
fn gaps_go_to_the_nearest_island() {
    for (name, wrap) in WRAPS {
        let [bare, filled] = [false, true].map(|fill| {
            let tree = format!("FloodFill(input: White, threshold: 0.98, fill_gaps: {fill})");
            render(&wrapped(&tree, name), 45, 38)
        });
        let land: Vec<_> = pixels(&bare).filter(|&(x, y)| gray(&bare, x, y) > 0.0).collect();
        for (x, y) in pixels(&bare) {
            let nearest = |only: Option<f64>| {
                let land =
                    land.iter().filter(|&&(x, y)| only.is_none_or(|id| gray(&bare, x, y) == id));
                land.map(|&(i, j)| apart(&bare, wrap, [i as f64, j as f64], [x as f64, y as f64]))
                    .fold(f64::MAX, f64::min)
            };
            assert!(
                nearest(Some(gray(&filled, x, y))) < nearest(None) + 1e-9,
                "{name}: ({x}, {y})"
            );
        }
    }
}

#[test]
fn islands_keep_their_values_at_another_size() {
    let tree =
        "FloodFill(input: Bricks(scale: 6, ratio: 2, uneven: 0.5, output: Mask), fill_gaps: true)";
    let values = |size| {
        render(tree, size, size).samples().iter().map(|id| id.to_bits()).collect::<HashSet<_>>()
    };
    let (small, large) = (values(250), values(900));
    assert_eq!((small.len(), large.len()), (72, 72));
    assert!(small.intersection(&large).count() >= 69);
}

#[test]
fn an_island_cut_by_the_border_has_one_uv() {
    let [found, own] = [
        "FloodFill(input: Bricks(.., output: Mask), output: Uv, fill_gaps: true)",
        "Bricks(.., output: Uv)",
    ]
    .map(|tree| render(&tree.replace("..", "scale: (4, 4), mortar: 0.025, corner: 0"), 80, 80));
    assert_matches("uv", &found, 1e-5, |x, y| {
        [0, 1].map(|axis| ((rgba(&own, x, y)[axis] * 20.0 - 1.0) / 18.0).clamp(0.0, 1.0))
    });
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
