//! Same-pixel filters. The blend modes are written as the W3C recommendation defines them.

use texgraph::Format;

use crate::catalogue::{COLOR, GRAY, TRANSLUCENT};
use crate::support::*;

type Rgb = [f64; 3];

fn split([red, green, blue, alpha]: [f64; 4]) -> (Rgb, f64) {
    ([red, green, blue], alpha)
}

fn join([red, green, blue]: Rgb, alpha: f64) -> [f64; 4] {
    [red, green, blue, alpha]
}

#[test]
fn arithmetic_matches_and_takes_alpha_from_the_first_that_has_it() {
    type Operation = fn(f64, f64) -> f64;
    let operations: [(&str, Operation); 6] = [
        ("Add", |a, b| a + b),
        ("Subtract", |a, b| a - b),
        ("Multiply", |a, b| a * b),
        ("Divide", |a, b| if b == 0.0 { 0.0 } else { a / b }),
        ("Min", f64::min),
        ("Max", f64::max),
    ];
    for (a, b) in [(GRAY, "0"), (GRAY, COLOR), (COLOR, TRANSLUCENT), (TRANSLUCENT, "\"#40608020\"")]
    {
        let (first, second) = (render(a, 24, 24), render(b, 24, 24));
        for (name, operation) in operations {
            let texture = render(&format!("{name}(a: {a}, b: {b})"), 24, 24);
            assert_eq!(
                texture.format().channels(),
                first.format().channels().max(second.format().channels())
            );
            assert_matches(name, &texture, 2e-6, |x, y| {
                let (a, b) = (rgba(&first, x, y), rgba(&second, x, y));
                join(
                    [0, 1, 2].map(|c| operation(a[c], b[c])),
                    if first.format().has_alpha() { a[3] } else { b[3] },
                )
            });
        }
    }
}

#[test]
fn overflow_stays_finite() {
    let huge = render("Multiply(a: 1e30, b: Multiply(a: -1e30, b: Perlin))", 8, 8);
    assert!(huge.samples().iter().all(|&sample| sample == f32::MIN));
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

fn separable(mode: &str, b: f64, s: f64) -> f64 {
    match mode {
        "Normal" => s,
        "Multiply" => b * s,
        "Screen" => 1.0 - (1.0 - b) * (1.0 - s),
        "Overlay" => separable("HardLight", s, b),
        "Darken" => b.min(s),
        "Lighten" => b.max(s),
        "ColorDodge" if b == 0.0 => 0.0,
        "ColorDodge" => (b / (1.0 - s)).min(1.0),
        "ColorBurn" if b == 1.0 => 1.0,
        "ColorBurn" => 1.0 - ((1.0 - b) / s).min(1.0),
        "HardLight" if s <= 0.5 => separable("Multiply", b, 2.0 * s),
        "HardLight" => separable("Screen", b, 2.0 * s - 1.0),
        "SoftLight" if s <= 0.5 => b - (1.0 - 2.0 * s) * b * (1.0 - b),
        "SoftLight" if b <= 0.25 => {
            b + (2.0 * s - 1.0) * (16.0 * b.powi(3) - 12.0 * b * b + 3.0 * b)
        }
        "SoftLight" => b + (2.0 * s - 1.0) * (b.sqrt() - b),
        "Difference" => (b - s).abs(),
        "Exclusion" => b + s - 2.0 * b * s,
        _ => panic!("{mode}"),
    }
}

fn blend(mode: &str, base: Rgb, top: Rgb) -> Rgb {
    let lum = |c: Rgb| 0.3 * c[0] + 0.59 * c[1] + 0.11 * c[2];
    let (low, high) = (|c: Rgb| c[0].min(c[1]).min(c[2]), |c: Rgb| c[0].max(c[1]).max(c[2]));
    let set_lum = |c: Rgb, l: f64| {
        let c = c.map(|v| v + l - lum(c));
        let lifted = if low(c) < 0.0 { c.map(|v| l + (v - l) * l / (l - low(c))) } else { c };
        if high(c) > 1.0 { lifted.map(|v| l + (v - l) * (1.0 - l) / (high(c) - l)) } else { lifted }
    };
    let sat = |c: Rgb| high(c) - low(c);
    let set_sat =
        |c: Rgb, s: f64| c.map(|v| if sat(c) > 0.0 { (v - low(c)) * s / sat(c) } else { 0.0 });
    match mode {
        "Hue" => set_lum(set_sat(top, sat(base)), lum(base)),
        "Saturation" => set_lum(set_sat(base, sat(top)), lum(base)),
        "Color" => set_lum(top, lum(base)),
        "Luminosity" => set_lum(base, lum(top)),
        _ => [0, 1, 2].map(|c| separable(mode, base[c], top[c])),
    }
}

#[test]
fn blend_modes_match() {
    let node = texgraph::declare::Catalogue::built_in().get("Blend").unwrap();
    let texgraph::declare::Kind::Choice(modes) = node.fields[2].kind else { panic!() };
    assert_eq!(modes.len(), 16);
    let random = |seed: u32| {
        format!(
            "Opacity(input: Voronoi(scale: 20, output: Color, seed: {seed}), amount: White(seed: {seed}))"
        )
    };
    let extremes = r##"Colorize(input: White, interpolation: Stepped, stops: [(0, "#f0f"), (0.3, "#000"), (0.6, "#fff")])"##;
    let mask = render("Ramp", 24, 24);
    for (base, top) in [
        (random(1), random(2)),
        (COLOR.into(), random(3)),
        (GRAY.into(), "White".into()),
        (extremes.into(), "\"#0ff\"".into()),
    ] {
        let (below, above) = (render(&base, 24, 24), render(&top, 24, 24));
        for mode in modes.iter().map(|mode| mode.name) {
            let texture = render(
                &format!("Blend(base: {base}, top: {top}, mode: {mode}, opacity: 0.9, mask: Ramp)"),
                24,
                24,
            );
            assert_eq!(texture.format().has_alpha(), below.format().has_alpha());
            assert_matches(mode, &texture, 2e-5, |x, y| {
                let ((cb, ab), (cs, own)) = (split(rgba(&below, x, y)), split(rgba(&above, x, y)));
                let (a, mixed) = (own * 0.9 * gray(&mask, x, y), blend(mode, cb, cs));
                let alpha = a + ab * (1.0 - a);
                join(
                    [0, 1, 2].map(|c| {
                        (a * (1.0 - ab) * cs[c] + a * ab * mixed[c] + (1.0 - a) * ab * cb[c])
                            / alpha
                    }),
                    alpha,
                )
            });
        }
    }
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
