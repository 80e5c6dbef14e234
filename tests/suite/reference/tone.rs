//! Tone and mixing nodes.

use texgraph::{Format, Rect, RenderError, Request};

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
    assert!(errors("Curve(input: 0, points: [(0, 0), (0, 1)])").contains("two points"));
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
fn channels_come_apart_and_go_back_together() {
    let [red, green, blue, alpha] = ["Red", "Green", "Blue", "Alpha"]
        .map(|name| format!("Channel(input: {TRANSLUCENT}, channel: {name})"));
    let combine = |color: bool| {
        render(
            &format!(
                "Combine(red: {red}, green: {green}, blue: {blue}, alpha: {alpha}, color: {color})"
            ),
            16,
            16,
        )
    };
    assert_eq!(combine(true), render(TRANSLUCENT, 16, 16));
    assert_eq!(
        (combine(false).format(), combine(false).samples()),
        (Format::Xyzw, combine(true).samples())
    );
}

#[test]
fn mix_weights_colour_by_alpha() {
    let [a, b, mask] = [COLOR, TRANSLUCENT, GRAY].map(|tree| render(tree, 24, 24));
    assert_matches(
        "mix",
        &render(&format!("Mix(a: {COLOR}, b: {TRANSLUCENT}, mask: {GRAY})"), 24, 24),
        2e-6,
        |x, y| {
            let (a, b, t) = (rgba(&a, x, y), rgba(&b, x, y), gray(&mask, x, y));
            let alpha = 1.0 - t + t * b[3];
            [0, 1, 2, 3]
                .map(|c| if c == 3 { alpha } else { ((1.0 - t) * a[c] + t * b[3] * b[c]) / alpha })
        },
    );
}

#[test]
fn height_blend_is_a_rounded_maximum() {
    let blend = |output: &str| {
        render(
            &format!(
                "HeightBlend(base: 0.6, top: Ramp, lift: 0.1, softness: 0.2, output: {output})"
            ),
            100,
            1,
        )
    };
    let lead = |x: usize| (x as f64 + 0.5) / 100.0 - 0.5;
    assert_matches("height", &blend("Height"), 1e-6, |x, _| {
        [0.6 + lead(x).max(0.0) + (0.1 - lead(x).abs()).max(0.0).powi(2) / 0.4]
    });
    let mask = blend("Mask");
    assert_eq!([39, 60].map(|x| gray(&mask, x, 0)), [0.0, 1.0]);
    assert!((gray(&mask, 49, 0) + gray(&mask, 50, 0) - 1.0).abs() < 1e-5);
}
