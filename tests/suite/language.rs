//! Ways of writing a graph that must mean the same.

use texgraph::{Options, Request};

use crate::support::*;

#[track_caller]
fn assert_same(plain: &str, others: &[&str]) {
    for other in others {
        assert_eq!(render(plain, 16, 16), render(other, 16, 16), "{other}");
    }
}

#[test]
fn defaults_and_ron_ceremony_are_optional() {
    assert_same(
        "Perlin",
        &[
            "Perlin()",
            "Perlin(scale: 8.0, seed: 0,)",
            "Perlin(scale: (8, 8))",
            "Perlin((scale: Some(8)))",
            "#![enable(implicit_some)]\n#![enable(unwrap_variant_newtypes)] Perlin(scale: \"2 ^ 3\")",
            r#"Graph(version: 1, outputs: {"a": "b"}, nodes: {"b": "c", "c": Perlin})"#,
            r#"(outputs: {"main": Perlin, "other": White})"#,
            "Blend(base: 0, top: Perlin, mask: None)",
        ],
    );
}

#[test]
fn parameters_stand_in_for_any_value() {
    assert_same(
        r##"Blend(base: Voronoi(scale: (4, 6), output: Edges), top: "#b5651d", mask: 0.25, mode: Screen)"##,
        &[r##"Graph(
            params: {
                "n": Param(default: 2, min: 1, max: 9, doc: "Cells"), "twice": "$n * 2", "cells": ("$twice", 6),
                "show": Edges, "tint": "#B5651D", "on": true,
            },
            outputs: {"out": Blend(
                base: Voronoi(scale: "$cells", output: "$show"), top: "$tint", mask: "$on / $twice", mode: Screen,
            )},
        )"##],
    );
}

#[test]
fn options_take_the_place_of_the_file() {
    let graph = parse(
        r##"Graph(size: (9, 5), seed: 3, params: {"n": 2, "m": "$n + 1", "tint": "#000", "show": Id},
            outputs: {"out": Add(a: Voronoi(scale: "$m", output: "$show"), b: "$tint")})"##,
    );
    let own = graph.compile(&Options::default()).unwrap();
    assert_eq!((own.frame().width, own.frame().height, own.seed()), (9, 5, 3));
    let options = Options::default()
        .size(16, 16)
        .seed(0)
        .set("n", "8 / 2")
        .set("tint", "#123")
        .set("show", "Second");
    let expected = render(r##"Add(a: Voronoi(scale: 5, output: Second), b: "#123")"##, 16, 16);
    assert_eq!(run(&graph.compile(&options).unwrap(), &Request::default()), expected);
    assert_eq!(parse("Perlin").compile(&Options::default()).unwrap().frame().width, 1024);
}

#[test]
fn randomness_follows_seeds_and_never_names_or_order() {
    assert_same(
        "Subtract(a: White(seed: 1), b: Perlin)",
        &[
            r#"Graph(nodes: {"z": Perlin, "unused": White, "a": White(seed: 1)}, outputs: {"x": Subtract(b: "z", a: "a")})"#,
        ],
    );
    let seeded = |graph: u32, node: u32| {
        render(
            &format!(r#"Graph(seed: {graph}, outputs: {{"out": Perlin(seed: {node})}})"#),
            16,
            16,
        )
    };
    assert!(
        seeded(0, 0) != seeded(1, 0)
            && seeded(0, 0) != seeded(0, 1)
            && seeded(1, 0) != seeded(0, 1)
    );
}

#[test]
fn colours_are_their_encoded_values() {
    for (color, expected) in [
        ("#808080", [128, 128, 128, 255]),
        ("#f80", [255, 136, 0, 255]),
        ("#01020304", [1, 2, 3, 4]),
    ] {
        let texture = render(&format!("{color:?}"), 1, 1);
        assert_eq!(texture.pixel(0, 0), expected.map(|level: u8| f32::from(level) / 255.0));
        assert_eq!(texture.format().has_alpha(), expected[3] < 255);
    }
}

#[test]
fn a_list_of_inputs_names_nodes_as_they_are() {
    let graph = |inputs: &str| {
        format!(
            r#"Graph(nodes: {{"a": White, "b": Perlin}}, outputs: {{"out": Expr(code: "a - b", inputs: {inputs})}})"#
        )
    };
    assert_eq!(
        render(&graph(r#"["b", "a"]"#), 8, 8),
        render("Subtract(a: White, b: Perlin)", 8, 8)
    );
    assert!(errors(&graph(r#"["a", "b", "a"]"#)).contains("twice"));
}
