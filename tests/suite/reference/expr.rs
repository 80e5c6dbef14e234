use std::f64::consts::TAU;

use texgraph::{Evaluator, Format, Options, Request, Simd, Texture};
use texgraph_eval::EvaluatorExt;

use crate::catalogue::{COLOR, TRANSLUCENT};
use crate::support::*;

const A: &str = "Contrast(input: Brightness(input: White, amount: -0.05), amount: 4)";
const B: &str = "White(seed: 1)";

fn graph(code: &str) -> String {
    format!(
        r##"Graph(params: {{"k": 3, "tint": "#ff800040"}}, outputs: {{"out": Expr(code: {code:?},
            inputs: {{"a": {A}, "b": {B}, "c": {COLOR}, "uv": Voronoi(output: Uv)}})}})"##
    )
}

/// More pixels than the machine takes at once, and the same bits without vectors.
fn expr(code: &str) -> Texture {
    let program = compile(&graph(code), 50, 30);
    let plain = run_on(&Evaluator::default().simd(Simd::off()).tile_size(7, 3), &program);
    let texture = run(&program, &Request::default());
    assert_eq!(texture, plain, "{code}");
    texture
}

#[test]
fn every_operator_and_function_matches() {
    type Formula = fn(f64, f64) -> f64;
    let formulas: [(&str, Formula); 22] = [
        ("a + b * $k - -1 / (b + 1)", |a, b| a + b * 3.0 + 1.0 / (b + 1.0)),
        ("a / 0 + a % 0 + sqrt(-b)", |_, _| 0.0),
        ("a % 0.75 + mod(a, -2)", |a, _| a.rem_euclid(0.75) - (-a).rem_euclid(2.0)),
        ("-a ^ 2 + pow(b, 1.5) + pow(a / 3, 9) + pow(a, 0) + pow(-b, 0.5)", |a, b| {
            -a * a + b.powf(1.5) + (a / 3.0).powi(9) + 1.0
        }),
        ("(a < b) + 2 * (a >= 1) + 4 * (a == a) + 8 * (a != b)", |a, b| {
            f64::from(a < b) + 2.0 * f64::from(a >= 1.0) + 12.0
        }),
        ("a > 0 && b > 0.5 || !(a <= 2)", |a, b| f64::from(a > 0.0 && b > 0.5 || a > 2.0)),
        ("a < 0 ? b : a < 1 ? 2 : select(b > 0.5, 3, 4)", |a, b| {
            if a < 0.0 {
                b
            } else if a < 1.0 {
                2.0
            } else {
                4.0 - f64::from(b > 0.5)
            }
        }),
        ("abs(a) * sign(a) + fract(a)", |a, _| 2.0 * a - a.floor()),
        ("floor(a) + 2 * ceil(a) + 4 * round(a) + 8 * trunc(a) + round(-2.5)", |a, _| {
            a.floor() + 2.0 * a.ceil() + 4.0 * a.round() + 8.0 * a.trunc() - 3.0
        }),
        ("exp(a) / 4 + exp2(a)", |a, _| a.exp() / 4.0 + a.exp2()),
        ("log(b + 0.1) + log2(b + 2) + sqrt(b)", |_, b| {
            (b + 0.1).ln() + (b + 2.0).log2() + b.sqrt()
        }),
        ("sin(a * tau) + cos(3 * a) + tan(b)", |a, b| (a * TAU).sin() + (3.0 * a).cos() + b.tan()),
        ("asin(b) + 2 * acos(-b) + tanh(a * 90)", |a, b| {
            b.asin() + 2.0 * (-b).acos() + (a * 90.0).tanh()
        }),
        ("atan(a) + atan2(a, b - 0.5) + atan(b, a)", |a, b| {
            a.atan() + a.atan2(b - 0.5) + b.atan2(a)
        }),
        ("radians(a * 90) + degrees(b / 90) - pi", |a, b| {
            (a * 90.0).to_radians() + (b / 90.0).to_degrees() - TAU / 2.0
        }),
        ("min(a, b) + 2 * max(a, b) + step(b, a)", |a, b| {
            a.min(b) + 2.0 * a.max(b) + f64::from(a >= b)
        }),
        ("clamp(a, -1, b) + saturate(a) + mix(a, 2, b)", |a, b| {
            a.clamp(-1.0, b) + a.clamp(0.0, 1.0) + a + (2.0 - a) * b
        }),
        ("smoothstep(0, 1, b) + smoothstep(1, 1, a)", |a, b| {
            b * b * (3.0 - 2.0 * b) + f64::from(a >= 1.0)
        }),
        ("length(vec2(a, b)) + distance(vec3(a), vec3(b))", |a, b| {
            a.hypot(b) + (a - b).abs() * 3.0_f64.sqrt()
        }),
        ("dot(cross(vec3(a, b, 1), vec3(1, 2, 3)), vec3(1, 0, 1))", |a, b| {
            3.0 * b - 2.0 + 2.0 * a - b
        }),
        ("normalize(vec2(a, 1)).y + luma(rgb(b, 0, 1))", |a, b| {
            1.0 / a.hypot(1.0) + 0.2126 * b + 0.0722
        }),
        ("t = a * a; // squared\n let a = t + b; float u = a * t; u - t;", |a, b| {
            (a * a + b) * a * a - a * a
        }),
    ];
    let (a, b) = (render(A, 50, 30), render(B, 50, 30));
    for (code, formula) in formulas {
        assert_matches(code, &expr(code), 1e-5, |x, y| [formula(gray(&a, x, y), gray(&b, x, y))]);
    }
}

#[test]
fn vectors_and_positions_give_their_formats() {
    let color = render(COLOR, 50, 30);
    assert_matches("swizzle", &expr("c.bgr * $tint + 1"), 1e-6, |x, y| {
        [rgba(&color, x, y)[2] + 1.0, rgba(&color, x, y)[1] * 128.0 / 255.0 + 1.0, 1.0]
    });
    assert_matches("position", &expr("vec4(x, y, aspect, $tint.a)"), 1e-6, |x, y| {
        [(x as f64 + 0.5) / 50.0, (y as f64 + 0.5) / 30.0, 0.6, 64.0 / 255.0]
    });
    let formats = ["c.g", "c * a", "uv * 2", "rgb(uv)", "c.rgba"].map(|code| expr(code).format());
    assert_eq!(formats, [Format::Gray, Format::Rgb, Format::Xyz, Format::Rgb, Format::Rgba]);
    let inverted = render(&format!(r#"Expr(code: "1 - t", inputs: {{"t": {TRANSLUCENT}}})"#), 8, 8);
    assert_eq!(inverted, render(&format!("Invert(input: {TRANSLUCENT})"), 8, 8));
}

#[test]
fn random_is_uniform_and_follows_its_operands_and_the_seed() {
    let (mean, deviation) = spread(expr("random(x, y)").samples());
    assert!((mean - 0.5).abs() < 0.03 && (deviation - 0.2887).abs() < 0.02);
    assert!(spread(expr("random(floor(b), 1)").samples()).1 < 1e-9);
    let seeded = |seed| {
        run(
            &parse(&graph("random(b)")).compile(&Options::default().size(8, 8).seed(seed)).unwrap(),
            &Request::default(),
        )
    };
    assert_ne!(seeded(0), seeded(1));
}

#[test]
fn a_changed_parameter_is_not_served_from_the_cache() {
    let (graph, evaluator) = (parse(&graph("$k")), Evaluator::default());
    for k in [3.0, 4.0] {
        let program = graph.compile(&Options::default().size(2, 2).set("k", k)).unwrap();
        assert_eq!(run_on(&evaluator, &program).samples(), [k; 4]);
    }
}

#[test]
fn a_mistake_is_shown_at_its_column() {
    for (code, column, fragment) in [
        ("1 + * 2", 17, "expected a number"),
        (r"x +\n\tcoss(y)", 20, "did you mean `cos`?"),
        ("2 * z", 17, "no input or value `z`"),
        ("1 + $nope", 17, "no parameter `nope`"),
        ("vec2(1) + vec3(1)", 21, "2 channels cannot be combined with 3"),
        ("x.q", 14, "no `.q`"),
        ("pow(x)", 13, "takes 2 values, not 1"),
        ("min()", 13, "values, not 0"),
        ("abs(x, y)", 13, "takes 1 value, not 2"),
        ("vec2(x, y)", 12, "has 2 channels"),
    ] {
        let printed = errors(&format!("Expr(code: \"{code}\")"));
        assert!(
            printed.contains(&format!("graph.ron:1:{column}\n")) && printed.contains(fragment),
            "{printed}"
        );
    }
}
