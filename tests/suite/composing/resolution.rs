use texgraph::{Evaluator, Limits, Loader, Options, Outcome, Request, SourceFile};

use super::*;

const HARSH: &str = "Threshold(input: Fractal(scale: 6))";

#[test]
fn a_whole_scale_is_the_mean_of_a_larger_render() {
    for wrap in ["Both", "None"] {
        let large = render(&wrapped(HARSH, wrap), 4 * 20, 4 * 14);
        let reduced =
            render(&wrapped(&format!("Resolution(input: {HARSH}, scale: 4)"), wrap), 20, 14);
        let mean = |x: usize, y: usize| {
            [(0..16).map(|at| gray(&large, 4 * x + at % 4, 4 * y + at / 4)).sum::<f64>() / 16.0]
        };
        assert_matches(wrap, &reduced, 1e-6, mean);
    }
}

#[test]
fn a_small_scale_is_close_to_what_is_smooth() {
    let full = render("Perlin(scale: 2)", 128, 96);
    assert_matches(
        "quarter",
        &render("Resolution(input: Perlin(scale: 2), scale: 0.25)", 128, 96),
        0.01,
        |x, y| [gray(&full, x, y)],
    );
    assert_same("Resolution(input: White, scale: 1)", "White");
}

#[test]
fn all_that_the_input_is_made_from_takes_the_other_size() {
    let direct = format!("Resolution(input: Invert(input: {HARSH}), scale: 3)");
    let named = with_nodes(
        &format!(r#""a": {HARSH}, "b": Expr(code: "1 - a")"#),
        r#"Resolution(input: "b", scale: 3)"#,
    );
    assert_same(&named, &direct);
    // Through the inputs of a graph that is used, and through the rounds of one.
    let graph = |inner: &str, outer: &str| {
        format!(
            r#"Graph(graphs: {{"g": Graph(nodes: {{"input": 0}}, outputs: {{"out": {inner}}})}}, outputs: {{"out": {outer}}})"#
        )
    };
    let using = format!(r#"Use(graph: "g", inputs: {{"input": {HARSH}}})"#);
    assert_same(&graph(r#"Resolution(input: Invert(input: "input"), scale: 3)"#, &using), &direct);
    assert_same(
        &graph(r#"Invert(input: "input")"#, &format!("Resolution(input: {using}, scale: 3)")),
        &direct,
    );
    let rounds = format!(r#"Iterate(graph: "g", times: 2, input: {HARSH})"#);
    assert_same(
        &graph(r#"Resolution(input: "input", scale: 2)"#, &rounds),
        &format!("Resolution(input: Resolution(input: {HARSH}))"),
    );
    // A graph that is given its own result is no cycle.
    let twice = format!(r#"Use(graph: "g", inputs: {{"input": {using}}})"#);
    assert_same(
        &graph(r#"Resolution(input: "input")"#, &twice),
        &format!("Resolution(input: Resolution(input: {HARSH}))"),
    );
}

#[test]
fn the_nodes_of_the_input_are_reported_and_can_each_be_rendered() {
    let program = small(&format!("Resolution(input: {HARSH}, scale: 0.5)"));
    let render = Evaluator::default().render(&program, &Request::default()).unwrap();
    assert_eq!((program.nodes().len(), render.count(Outcome::Ran)), (3, 3));
    for node in 0..3 {
        assert_eq!(run(&program, &Request::default().node_at(node)).width(), SIZE.0);
    }
}

#[test]
fn sizes_and_depths_past_the_limits_are_refused() {
    let mut limits = Limits::default();
    limits.side = 100;
    let graph = Loader::default()
        .limits(limits)
        .parse(SourceFile::new("g.ron", "Resolution(input: White, scale: 4)"))
        .unwrap();
    let refused = graph.compile(&Options::default().size(30, 30)).unwrap_err().to_string();
    assert!(refused.contains("120x120 pixels are past the limit of 100"), "{refused}");
    let deep = format!("{}White{}", "Resolution(scale: 0.99, input: ".repeat(200), ")".repeat(200));
    assert_says(&deep, &["nested past the limit"]);
}
