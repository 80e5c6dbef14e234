use std::io;
use std::path::Path;

use texgraph::{
    Format, Graph, ImageInfo, LoadedImage, Loader, Memory, Options, Resolver, SourceFile,
};

use super::*;

/// A graph with these local graphs and one output.
fn with_graphs(graphs: &str, output: &str) -> String {
    format!(r#"Graph(params: {{"cells": 5}}, graphs: {{{graphs}}}, outputs: {{"out": {output}}})"#)
}

#[test]
fn a_local_graph_is_used_like_a_file_and_sees_what_is_around_it() {
    let graphs = r#""noise": Graph(params: {"k": "$cells"}, nodes: {"n": Perlin(scale: "$k")}, outputs: {"a": "n", "b": Invert(input: "n")}),
        "twice": Add(a: Use(graph: "noise"), b: Use(graph: "noise"))"#;
    assert_same(&with_graphs(graphs, r#"Use(graph: "noise")"#), "Perlin(scale: 5)");
    assert_same(
        &with_graphs(graphs, r#"Use(graph: "noise", params: {"k": 3}, output: "b")"#),
        "Invert(input: Perlin(scale: 3))",
    );
    assert_same(&with_graphs(graphs, r#"Use(graph: "noise", inputs: {"n": White})"#), "White");
    assert_same(
        &with_graphs(graphs, r#"Use(graph: "twice")"#),
        "Multiply(a: Perlin(scale: 5), b: 2)",
    );
    assert_eq!(warnings(&with_graphs(graphs, r#"Use(graph: "twice")"#)), "");
    assert!(
        warnings(&with_graphs(graphs, r#"Use(graph: "noise")"#))
            .contains("the graph \"twice\" is never used")
    );
}

#[test]
fn a_used_graph_has_its_outputs_and_then_its_named_nodes_as_ports() {
    let text = |port: &str| {
        format!(
            r#"Graph(graphs: {{"g": Graph(nodes: {{"a": White, "wall": Bricks}}, outputs: {{"main": "wall", "a": Perlin}})}},
                nodes: {{"u": Use(graph: "g")}}, outputs: {{"out": "u.{port}"}})"#
        )
    };
    assert_same(&text("a"), "Perlin");
    assert_same(&text("wall"), "Bricks");
    assert_same(&text("wall.uv"), "Bricks(output: Uv)");
    assert_says(&text("nope"), &["`main`, `a`, `wall`"]);
}

#[test]
fn mistakes_with_local_graphs_are_named() {
    let graphs =
        r#""a": Use(graph: "b"), "b": Use(graph: "a"), "sized": Graph(size: 8, outputs: {"o": 1})"#;
    assert_says(
        &with_graphs(graphs, r#"Use(graph: "a")"#),
        &[r#"the graph "a" -> the graph "b" -> the graph "a""#],
    );
    assert_says(
        &with_graphs(graphs, r#"Use(graph: "size")"#),
        &["no graph \"size\"", "did you mean `sized`?"],
    );
    assert_says(&with_graphs(graphs, r#""a""#), &["`Use(graph: \"a\")`"]);
    assert_says(&with_graphs(graphs, "Use"), &["`path`", "`graph`"]);
    assert_says(
        &with_graphs(graphs, r#"Use(graph: "a", path: "std:rust")"#),
        &["as well as `path`"],
    );
    assert!(
        warnings(&with_graphs(graphs, r#"Use(graph: "sized")"#))
            .contains("has the size and the wrapping")
    );
    let outer = r#"Graph(graphs: {"g": Invert(input: "n")}, nodes: {"n": White}, outputs: {"o": Use(graph: "g")})"#;
    assert_says(outer, &["no node named \"n\"", "stand-in"]);
}

#[test]
fn a_file_used_for_five_maps_is_compiled_once() {
    let inner = r#"Graph(nodes: {"n": Fractal}, outputs: {"a": "n", "b": "n", "c": "n", "d": "n", "e": Invert(input: "n")})"#;
    let outputs = ["a", "b", "c", "d", "e"]
        .map(|name| format!(r#""{name}": Use(path: "f.ron", output: "{name}")"#));
    let loader = Loader::default().resolver(Memory::default().graph("f.ron", inner));
    let text = format!("Graph(size: 8, outputs: {{{}}})", outputs.join(", "));
    let program = loader
        .parse(SourceFile::new("g.ron", &text))
        .unwrap()
        .compile(&Options::default())
        .unwrap();
    assert_eq!(program.nodes().iter().filter(|node| node.kind == "Fractal").count(), 1);
    assert!(all_outputs(&program).get("e") == Some(&render("Invert(input: Fractal)", 8, 8)));
}

#[test]
fn each_round_works_on_the_last_and_knows_its_index() {
    let step = r#""step": Graph(nodes: {"input": 0.125}, outputs: {"out": Expr(code: "2 * input + $index")})"#;
    let value = |iterate: &str| gray(&picture(&with_graphs(step, iterate)), 0, 0);
    assert_eq!(
        value(r#"Iterate(graph: "step", times: 4, input: 1)"#),
        (0..4).fold(1.0, |sum, index| 2.0 * sum + f64::from(index))
    );
    assert_eq!(value(r#"Iterate(graph: "step", times: 2)"#), 1.5);
    assert_eq!(value(r#"Iterate(graph: "step", times: 0, input: 7)"#), 7.0);
    assert_eq!(value(r#"Use(graph: "step")"#), 0.25);
    let declared = step.replace("Graph(", r#"Graph(params: {"index": 9}, "#);
    assert_eq!(
        gray(&picture(&with_graphs(&declared, r#"Iterate(graph: "step", times: 2)"#)), 0, 0),
        1.5
    );
    assert_says(
        &with_graphs(r#""g": White"#, r#"Iterate(graph: "g", times: 2)"#),
        &["no node named \"input\"", "stand-in"],
    );
}

#[test]
fn rounds_hand_on_whole_materials() {
    let coat = |base: &str, index: &str| {
        format!(
            r##"Layer(base: {base}, top: Material(albedo: "#fff", height: 1), mask: Perlin(seed: {index}))"##
        )
    };
    let base = r##"Material(albedo: "#f00", height: Bricks)"##;
    let rounds = format!(
        r#"Graph(graphs: {{"coat": Graph(nodes: {{"input": Material(height: 0)}}, material: {})}},
            material: Iterate(graph: "coat", times: 2, input: {base}))"#,
        coat(r#""input""#, r#""$index""#)
    );
    assert!(
        all_outputs(&small(&rounds)).textures
            == all_outputs(&small(&coat(&coat(base, "0"), "1"))).textures
    );
}

#[test]
fn rounds_count_against_the_node_limit() {
    for output in [r#""input""#, r#"Invert(input: "input")"#] {
        let step = format!(r#""g": Graph(nodes: {{"input": 0}}, outputs: {{"out": {output}}})"#);
        let mut limits = texgraph::Limits::default();
        limits.nodes = 500;
        let text = with_graphs(&step, r#"Iterate(graph: "g", times: 1000000, input: White)"#);
        let graph =
            Loader::default().limits(limits).parse(SourceFile::new("g.ron", &text)).unwrap();
        let refused = graph.compile(&Options::default()).unwrap_err().to_string();
        assert!(
            refused.contains("`Iterate`") && refused.contains("limit of 500 nodes"),
            "{refused}"
        );
    }
}

const PRESETS: &str = r#"Graph(params: {"a": Param(default: 1, max: 9), "b": "$a * 2", "c": 0},
    presets: {"big": {"a": 4}, "odd": {"a": 3, "c": "$a + 100"}},
    outputs: {"out": Expr(code: "$a + 10 * $b + $c")})"#;

#[test]
fn a_preset_sets_parameters_and_gives_way_to_what_is_set() {
    let graph = parse(PRESETS);
    let value = |options: Options| {
        gray(&run(&graph.compile(&options.size(1, 1)).unwrap(), &Request::default()), 0, 0)
    };
    assert_eq!(value(Options::default()), 21.0);
    assert_eq!(value(Options::default().preset("big")), 84.0);
    assert_eq!(value(Options::default().preset("odd").set("a", 2)), 144.0);
    assert_eq!(
        graph.presets()[1].values,
        [("a".into(), "3".into()), ("c".into(), "\"$a + 100\"".into())]
    );

    let used = |settings: &str| {
        let text = format!(
            r#"Graph(params: {{"look": "big"}}, graphs: {{"g": {PRESETS}}}, outputs: {{"o": Use(graph: "g", {settings})}})"#
        );
        gray(&picture(&text), 0, 0)
    };
    assert_eq!(used(r#"preset: "big", params: {"c": 1}"#), 85.0);
    assert_eq!(used(r#"preset: "$look""#), 84.0);
}

#[test]
fn mistakes_in_presets_are_found_before_they_are_chosen() {
    let refused =
        parse(PRESETS).compile(&Options::default().preset("bug")).unwrap_err().to_string();
    assert!(
        refused.contains("no preset \"bug\"") && refused.contains("did you mean `big`?"),
        "{refused}"
    );
    assert_says(&PRESETS.replace(r#"{"a": 4}"#, r#"{"a": 40}"#), &["preset \"big\"", "at most 9"]);
    assert_says(
        &PRESETS.replace(r#"{"a": 4}"#, r#"{"d": 4}"#),
        &["preset \"big\"", "no parameter `d`"],
    );
    assert_says(&PRESETS.replace(r#"{"a": 4}"#, "4"), &["preset \"big\"", "not the number 4"]);
}

/// Knows the size of any image, and has the pixels of none.
struct HeadersOnly;

impl Resolver for HeadersOnly {
    fn graph(&self, _: &Path, _: usize) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn image(&self, _: &Path, _: bool) -> io::Result<LoadedImage> {
        Err(io::Error::other("it was decoded"))
    }

    fn image_info(&self, _: &Path, _: bool) -> io::Result<ImageInfo> {
        Ok(ImageInfo::new(Format::Rgb, 9000, 7000))
    }
}

#[test]
fn checking_decodes_no_image() {
    let text = r#"Blur(input: Image(path: "big.png"))"#;
    let graph =
        Loader::default().resolver(HeadersOnly).parse(SourceFile::new("g.ron", text)).unwrap();
    let checked = graph.check(&Options::default()).unwrap();
    assert_eq!((checked.frame.width, checked.files.len()), (9000, 1));
    assert!(checked.nodes[checked.outputs[0].1].seams[0].is_some());
    assert!(graph.compile(&Options::default()).unwrap_err().to_string().contains("it was decoded"));
}

#[test]
fn checking_finds_just_what_compiling_does() {
    let faulty = [
        "Perlin(scale: 2.5)",
        r#"Expr(code: "vec2(x)")"#,
        "Material",
        r#"Use(path: "std:rust", output: "x")"#,
    ];
    let trees = crate::catalogue::trees().into_iter().filter(|tree| !tree.contains("docs/images/"));
    for tree in trees.chain(faulty.map(String::from)) {
        let (graph, options) = (Graph::parse(&tree).unwrap(), Options::default().size(40, 30));
        let compiled = graph.compile(&options).map(texgraph::Checked::from);
        assert_eq!(compiled.is_err(), faulty.contains(&&*tree), "{tree}");
        assert_eq!(format!("{:?}", graph.check(&options)), format!("{compiled:?}"), "{tree}");
    }
}
