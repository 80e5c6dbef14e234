//! Changes to each pixel's own value.

use texgraph::{Format, Rect, RenderError, Request};
use texgraph_eval::RequestExt;

use super::{Rgb, join, split};
use crate::catalogue::{COLOR, GRAY, TRANSLUCENT};
use crate::support::*;

#[test]
fn transfer_functions_match() {
    type Function = fn(f64) -> f64;
    let functions: [(&str, Function); 9] = [
        ("Levels(from: (0.2, 0.7), to: (1, 0.5), gamma: 2,", |v| {
            1.0 - 0.5 * ((v - 0.2) / 0.5).clamp(0.0, 1.0).sqrt()
        }),
        ("Levels(from: (0.2, 0.7), clamp: false,", |v| (v - 0.2) / 0.5),
        ("Threshold(level: 0.3,", |v| f64::from(v >= 0.3)),
        ("Smoothstep(from: 0.8, to: 0.4,", |v| {
            let t = ((0.8 - v) / 0.4).clamp(0.0, 1.0);
            3.0 * t * t - 2.0 * t * t * t
        }),
        ("Quantize(levels: 5,", |v| (v * 5.0).floor().clamp(0.0, 4.0) / 4.0),
        (
            "SrgbToLinear(",
            |v| if v <= 0.04045 { v / 12.92 } else { ((v + 0.055) / 1.055).powf(2.4) },
        ),
        ("LinearToSrgb(", |v| {
            if v <= 0.0031308 { v * 12.92 } else { 1.055 * v.powf(1.0 / 2.4) - 0.055 }
        }),
        ("Curve(points: [(1, 0), (0, 0.5), (0.25, 1)], smooth: false,", |v| {
            (0.5 + 2.0 * v.max(0.0)).min((1.0 - v.min(1.0)) / 0.75)
        }),
        ("Normalize(", |v| (v + 0.495) / 1.99),
    ];
    for (start, function) in functions {
        let texture = render(&format!("{start} input: Contrast(input: Ramp, amount: 2))"), 200, 2);
        assert_matches(start, &texture, 3e-6, |x, _| [function((x as f64 + 0.5) / 100.0 - 0.5)]);
    }
}

#[test]
fn a_smooth_curve_passes_its_points_without_overshoot_or_kink() {
    let points = [(0.1, 0.0), (0.3, 0.1), (0.4, 0.9), (0.6, 0.9), (0.9, 0.2)];
    let texture = render(
        &format!("Curve(input: Brightness(input: Ramp, amount: -0.0005), points: {points:?})"),
        1000,
        1,
    );
    let at = |x: usize| gray(&texture, x, 0);
    for pair in points.windows(2) {
        let [from, to] = [pair[0].0, pair[1].0].map(|x: f64| (x * 1000.0).round() as usize);
        assert!((at(from) - pair[0].1).abs() < 1e-5);
        assert!((from..to).all(|x| (at(x + 1) - at(x)) * (pair[1].1 - pair[0].1).signum() > -1e-6));
    }
    assert!((102..898).all(|x| (at(x - 1) + at(x + 1) - 2.0 * at(x)).abs() < 1e-3));
}

#[test]
fn normalize_needs_the_frame_and_says_so() {
    let text = r#"Graph(wrap: None, nodes: {"flat": Normalize(input: Perlin)}, outputs: {"out": Blur(input: "flat")})"#;
    let program = compile(text, 32, 32);
    let error = Request::default().region(Rect::new(20, 0, 32, 32)).rect(&program).unwrap_err();
    assert!(
        matches!(error, RenderError::OutsideFrame { .. })
            && error.to_string().contains("Normalize \"flat\"")
    );
    assert_matches("flat", &render("Normalize(input: 3)", 4, 4), 0.0, |_, _| [0.0]);
}

#[test]
fn hsv_matches_the_sextant_formula() {
    let input = "Voronoi(scale: 16, output: Color)";
    let (before, after) = (
        render(input, 32, 32),
        render(&format!("Hsv(input: {input}, hue: -100, saturation: 1.3, value: 0.8)"), 32, 32),
    );
    assert_matches("hsv", &after, 3e-6, |x, y| {
        let [r, g, b, _] = rgba(&before, x, y);
        let (high, low) = (r.max(g).max(b), r.min(g).min(b));
        let sixths = if high == r {
            (g - b) / (high - low)
        } else if high == g {
            2.0 + (b - r) / (high - low)
        } else {
            4.0 + (r - g) / (high - low)
        };
        let (hue, s, v) = (
            (sixths - 100.0 / 60.0).rem_euclid(6.0),
            ((high - low) / high * 1.3).min(1.0),
            high * 0.8,
        );
        let (p, q, t) =
            (v * (1.0 - s), v * (1.0 - s * hue.fract()), v * (1.0 - s * (1.0 - hue.fract())));
        [[v, t, p], [q, v, p], [p, v, t], [p, q, v], [t, p, v], [v, p, q]][hue as usize]
    });
}

#[test]
fn adjustments_match() {
    type Adjustment = fn(Rgb, f64) -> [f64; 4];
    let adjustments: [(&str, Adjustment); 5] = [
        ("Brightness(amount: 0.7,", |rgb, alpha| join(rgb.map(|v| v + 0.7), alpha)),
        ("Contrast(amount: 3,", |rgb, alpha| join(rgb.map(|v| (v - 0.5) * 3.0 + 0.5), alpha)),
        ("Invert(", |rgb, alpha| join(rgb.map(|v| 1.0 - v), alpha)),
        ("Opacity(amount: 0.4,", |rgb, alpha| join(rgb, alpha * 0.4)),
        ("Grayscale(", |[r, g, b], alpha| join([0.2126 * r + 0.7152 * g + 0.0722 * b; 3], alpha)),
    ];
    for input in [GRAY, COLOR, TRANSLUCENT] {
        let before = render(input, 24, 24);
        for (start, adjustment) in adjustments {
            assert_matches(
                start,
                &render(&format!("{start} input: {input})"), 24, 24),
                1e-6,
                |x, y| {
                    let (rgb, alpha) = split(rgba(&before, x, y));
                    adjustment(rgb, alpha)
                },
            );
        }
    }
    assert_eq!(render(&format!("Grayscale(input: {COLOR})"), 4, 4).format(), Format::Gray);
}

#[test]
fn gradients_match() {
    let stops = r##"[(0.8, "#0000ff40"), (0.2, "#f00"), (0.5, "#0f0"), (0.5, "#fff")]"##;
    type Ease = fn(f64) -> f64;
    let eases: [(&str, Ease); 3] =
        [("Linear", |t| t), ("Smooth", |t| t * t * (3.0 - 2.0 * t)), ("Stepped", f64::floor)];
    for (name, ease) in eases {
        let texture = render(
            &format!("Colorize(input: Ramp, stops: {stops}, interpolation: {name})"),
            300,
            2,
        );
        assert_matches(name, &texture, 2e-6, |x, _| {
            let value = (x as f64 + 0.5) / 300.0;
            let (start, from, to) = match value < 0.5 {
                true => (0.2, [1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 1.0]),
                false => (0.5, [1.0; 4], [0.0, 0.0, 1.0, 64.0 / 255.0]),
            };
            let t = ease(((value - start) / 0.3).clamp(0.0, 1.0));
            let (a, b) = (from[3] * (1.0 - t), to[3] * t);
            join([0, 1, 2].map(|c| (from[c] * a + to[c] * b) / (a + b)), a + b)
        });
    }
}

#[test]
fn oklab_gradients_pass_through_the_known_midpoints() {
    let middle = |from: &str, to: &str| {
        render(
            &format!("Colorize(input: 0.5, space: Oklab, stops: [(0, {from:?}), (1, {to:?})])"),
            1,
            1,
        )
    };
    // Half the lightness is an eighth of the light.
    assert_matches("gray", &middle("#000", "#fff"), 1e-5, |_, _| {
        [1.055 * 0.125_f64.powf(1.0 / 2.4) - 0.055; 3]
    });
    // What CSS gives for `color-mix(in oklab, red, blue)`.
    assert_matches("purple", &middle("#f00", "#00f"), 0.5 / 255.0, |_, _| {
        [140.0, 83.0, 162.0].map(|v| v / 255.0)
    });
    assert_matches("same", &middle("#b5651d", "#b5651d"), 1e-5, |_, _| {
        [181.0, 101.0, 29.0].map(|v| v / 255.0)
    });
}
