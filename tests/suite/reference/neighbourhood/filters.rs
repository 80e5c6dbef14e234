//! Convolution, the filters made from blurs, and morphology.

use std::f64::consts::TAU;

use crate::reference::sampling::*;
use crate::support::*;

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
    for kernel in ["[[1, 0, -1]]", "[[0, 0, 0]]"] {
        let texture = render(&format!(r##"Convolve(input: "#ff000080", kernel: {kernel})"##), 4, 4);
        assert_matches(kernel, &texture, 1e-6, |_, _| [0.0, 0.0, 0.0, 128.0 / 255.0]);
    }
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
