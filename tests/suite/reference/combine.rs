//! Arithmetic, mixing and channels. The blend modes are as the W3C recommendation defines them.

use texgraph::Format;
use texgraph::declare::{Catalogue, Kind};

use super::{Rgb, join, split};
use crate::catalogue::{COLOR, GRAY, TRANSLUCENT};
use crate::support::*;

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
    let node = Catalogue::built_in().get("Blend").unwrap();
    let Kind::Choice(modes) = node.fields[2].kind else { panic!() };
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
