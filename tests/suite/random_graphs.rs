//! Seeded random graphs, built from the declarations.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use texgraph::declare::{Catalogue, Declaration, Field, Kind};
use texgraph::{Evaluator, Options, Rect, RenderError, Request, Simd};
use texgraph_eval::EvaluatorExt;

use crate::catalogue::{is_plain, value};
use crate::support::*;

/// A value for a field, or none. `@N` stands for one of the earlier nodes.
fn field(field: &'static Field) -> BoxedStrategy<Option<String>> {
    let given = match &field.kind {
        Kind::Input | Kind::GrayInput => {
            let constants =
                select(&["0.25", "-3", "\"#c08040\"", "\"#20408060\""][..]).prop_map(str::to_owned);
            prop_oneof![6 => (0..8_u8).prop_map(|back| format!("@{back}")), 1 => constants]
                .prop_map(Some)
                .boxed()
        }
        Kind::Choice(choices) => {
            select(*choices).prop_map(|choice| Some(choice.name.to_owned())).boxed()
        }
        Kind::Bool => any::<bool>().prop_map(|flag| Some(flag.to_string())).boxed(),
        kind => {
            let range = field
                .slider
                .clone()
                .unwrap_or_else(|| field.range.start().max(-9.0)..=field.range.end().min(9.0));
            let whole = matches!(kind, Kind::Integer | Kind::Scale);
            range
                .prop_map(move |number| {
                    value(kind, field, if whole { number.ceil() } else { number })
                })
                .boxed()
        }
    };
    if field.is_required() { given } else { prop_oneof![2 => Just(None), 1 => given].boxed() }
}

/// Nodes whose settings are formulas, files or other graphs, with `@N` for their inputs.
const WRITTEN: [&str; 17] = [
    r#"Expr(code: "a < 0 ? x : b", inputs: {"a": @0, "b": @3})"#,
    r#"Expr(code: "a > 1 ? y : 0", inputs: {"a": @0})"#,
    r#"Expr(code: "a * x + b", inputs: {"a": @0, "b": @5})"#,
    r#"Expr(code: "sin(tau * (2 * x + a))", inputs: {"a": @1})"#,
    r#"Expr(code: "sin(tau * 1.25 * y) + n0")"#,
    r#"Expr(code: "a * abs(y - 0.5) + x * (1 - x)", inputs: {"a": @2})"#,
    r#"Use(path: "std:dirt", inputs: {"height": @0})"#,
    r#"Use(path: "std:speckles")"#,
    r#"Use(graph: "soft", inputs: {"input": @1})"#,
    r#"Use(graph: "slope", inputs: {"input": @0})"#,
    r#"Iterate(graph: "soft", times: 2, input: @0)"#,
    r#"Image(path: "docs/images/sample.png")"#,
    r#"Image(path: "docs/images/sample.png", edge: Mirror, kind: Data)"#,
    r#"Heightmap(path: "docs/images/sample.asc")"#,
    r#"MakeSeamless(input: Image(path: "docs/images/sample.png"))"#,
    r#"Use(graph: "coat", inputs: {"input": @0}, output: "normal")"#,
    r#"Use(graph: "coat", inputs: {"input": @2}, output: "ao")"#,
];

const GRAPHS: &str = r#"graphs: {
    "soft": Graph(nodes: {"input": 0}, outputs: {"out": Blur(input: "input", sigma: 0.03)}),
    "slope": Graph(nodes: {"input": 0}, outputs: {"out": Add(a: "input", b: Ramp)}),
    "coat": Graph(nodes: {"input": 0}, material: Layer(base: Mirror(input: Material(height: "input")),
        top: Material(height: Perlin), follow: 1, mask: Perlin(scale: 2))),
}"#;

fn node() -> impl Strategy<Value = String> {
    prop_oneof![3 => declared_node(), 1 => select(&WRITTEN[..]).prop_map(str::to_owned)]
}

fn declared_node() -> impl Strategy<Value = String> {
    let plain: Vec<&Declaration> =
        Catalogue::built_in().iter().filter(|node| is_plain(node)).collect();
    select(plain).prop_flat_map(|node| {
        node.fields.iter().map(field).collect::<Vec<_>>().prop_map(move |values| {
            let given = node
                .fields
                .iter()
                .zip(values)
                .filter_map(|(field, value)| Some(format!("{}: {}", field.name, value?)));
            format!("{}({})", node.name, given.collect::<Vec<_>>().join(", "))
        })
    })
}

/// Nodes that read earlier ones, some more than once, with the last two as outputs.
fn graph() -> impl Strategy<Value = String> {
    (prop::collection::vec(node(), 2..8), select(&WRAPS[..])).prop_map(|(nodes, wrap)| {
        let mut text =
            format!("Graph(wrap: {wrap}, {GRAPHS}, nodes: {{\n\"n0\": Simplex(scale: 3),\n");
        for (index, node) in nodes.iter().enumerate() {
            let linked = (0..8).fold(node.clone(), |node, back| {
                node.replace(
                    &format!("@{back}"),
                    &format!("\"n{}\"", index - (back / 2).min(index)),
                )
            });
            text += &format!("\"n{}\": {linked},\n", index + 1);
        }
        format!(
            "{text}}}, outputs: {{\"a\": \"n{}\", \"b\": \"n{}\"}})",
            nodes.len(),
            nodes.len() - 1
        )
    })
}

proptest! {
    // Graphs that are refused are drawn anew. Past a quarter as many as ran, the test fails.
    #![proptest_config(Config {
        cases: 300,
        max_global_rejects: 75,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn pixels_are_finite_and_the_same_however_they_are_rendered(
        text in graph(),
        (width, height) in (1..48_usize, 1..48_usize),
        (tile_width, tile_height) in (3..40_usize, 3..40_usize),
        (cut_x, cut_y) in (0.0..1.0_f64, 0.0..1.0_f64),
        simd in select(Simd::available()),
    ) {
        // Some settings rule each other out.
        let program = parse(&text).compile(&Options::default().size(width, height));
        prop_assume!(program.is_ok());
        let program = program.unwrap();
        let full = Evaluator::default().cache_budget(0).memory_limit(8 << 20).render(&program, &Request::default());
        prop_assume!(!matches!(full, Err(RenderError::MemoryLimit { .. })));
        let full = full.unwrap();
        prop_assert!(full.textures.iter().flat_map(|(_, texture)| texture.samples()).all(|sample| sample.is_finite()));

        // The parts share a cache, and the last request finds some of it warm.
        let other = Evaluator::default().simd(simd).tile_size(tile_width, tile_height).threads(3).unwrap();
        let (x, y) = ((cut_x * width as f64) as usize, (cut_y * height as f64) as usize);
        let parts = [(0, 0, x, height), (x, 0, width - x, y), (x, y, width - x, height - y), (0, 0, width, height)];
        for (left, top, width, height) in parts.into_iter().filter(|part| part.2 * part.3 > 0) {
            let part = other.render(&program, &Request::default().region(Rect::new(left as i64, top as i64, width, height)));
            for ((_, part), (_, full)) in part.unwrap().textures.iter().zip(&full.textures) {
                prop_assert!(is_part_of(part, full, left, top), "the part at ({left}, {top}) differs");
            }
        }
    }
}

#[test]
fn whatever_is_said_to_tile_does_when_it_is_measured() {
    let (mut runner, mut said) = (TestRunner::deterministic(), [0, 0]);
    let evaluator = Evaluator::default().memory_limit(32 << 20);
    'graphs: for _ in 0..300 {
        let text = graph().new_tree(&mut runner).unwrap().current();
        // For each axis, over a few seeds: the step across the border, and the largest inside.
        let (graph, mut sums, mut verdict) = (parse(&text), [[0.0; 2]; 2], [false; 2]);
        for seed in 0..3 {
            let Ok(program) = graph.compile(&Options::default().size(48, 48).seed(seed)) else {
                continue 'graphs;
            };
            let Ok(render) = evaluator.render(&program, &Request::default().output("a")) else {
                continue 'graphs;
            };
            verdict = tiles(&program);
            for (axis, [border, inside]) in sums.iter_mut().enumerate() {
                let mut steps = steps(render.main(), axis);
                *border += steps.pop().unwrap();
                *inside += steps.into_iter().fold(0.0, f64::max);
            }
        }
        for (tiles, [border, inside]) in verdict.into_iter().zip(sums) {
            let is_seam = border > 1.5 * inside + 1e-4;
            assert!(!(tiles && is_seam), "{border} across the border and {inside} inside:\n{text}");
            said[0] += usize::from(tiles && inside > 0.0);
            said[1] += usize::from(is_seam);
        }
    }
    assert!(
        said[0] > 100 && said[1] > 50,
        "{} axes tiled, and {} had a seam to be found",
        said[0],
        said[1]
    );
}
