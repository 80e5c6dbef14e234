//! Each mistake is named, placed, and comes with its mend.

use texgraph::{Graph, Options};

use crate::support::*;

#[test]
fn an_error_shows_its_place_and_its_line() {
    let text = "Graph(\n    nodes: {\"é\": Blur(input: Perlin, sigma: -2)},\n    outputs: {\"out\": \"é\"},\n)";
    assert_says(
        text,
        &[
            "graph.ron:2:45",
            "Blur(input: Perlin, sigma: -2)",
            "^^",
            "Blur \"é\": `sigma` takes a number from 0 to 8, not -2",
        ],
    );
}

#[test]
fn unknown_names_come_with_the_nearest() {
    assert_says("Perln", &["there is no node `Perln`", "did you mean `Perlin`?"]);
    assert_says("Perlin(sclae: 3)", &["Perlin: there is no setting `sclae`", "`scale`?"]);
    assert_says("Perlin(zzz: 3)", &["the settings are `scale`, `seed`"]);
    assert_says("Voronoi(output: Edge)", &["one of `Distance`, `Second`", "did you mean `Edges`?"]);
    assert_says(
        r#"Graph(nodes: {"height": Perlin}, outputs: {"a": Invert(input: "hieght")})"#,
        &["Invert \"a\"", "`height`?"],
    );
    assert_says(
        r#"Graph(params: {"cells": 1}, outputs: {"a": Perlin(scale: "2 * $cels")})"#,
        &[":1:63", "`cells`?"],
    );
    assert_says(r#"Graph(output: {"a": Perlin})"#, &["`outputs`?"]);
}

#[test]
fn wrong_values_say_what_is_allowed() {
    assert_says("Blur", &["`input` is missing"]);
    assert_says("Fractal(octaves: 2.5)", &["a whole number from 1 to 32, not 2.5"]);
    assert_says("Perlin(scale: 4.5)", &["cannot tile", "wrap: None"]);
    assert_says("Perlin(scale: Perlin)", &["a number or `(across, down)`"]);
    assert_says("Circle(center: 0.5)", &["`(number, number)`"]);
    assert_says(r##"Invert(input: "#12345")"##, &["#rrggbb"]);
    assert_says("Colorize(input: Perlin, stops: [])", &["a list of 1 to"]);
    assert_says(r#"Perlin(scale: "1 / 0")"#, &["no finite value"]);
    assert_says(r#"Graph(version: 2, anything: 1)"#, &["format version 2", "up to version 1"]);
    assert_says(
        r#"Graph(size: (0, 4), wrap: Z, outputs: {"a": 1})"#,
        &["`size` takes", "`Both`, `X`"],
    );
}

#[test]
fn independent_errors_come_together_and_their_consequences_do_not() {
    let text = r#"Graph(
        params: {"bad": Param(default: 5, max: 1)},
        nodes: {
            "a": Perlinn,
            "b": Blur(input: "a", sigma: -1),
            "c": Add(a: "b", b: "missing"),
            "d": Perlin(scale: "$bad"),
        },
        outputs: {"out": Invert(input: "c", extra: 1)},
    )"#;
    let errors = Graph::parse(text).unwrap_err();
    let lines: Vec<usize> =
        errors.iter().map(|error| error.location.as_ref().unwrap().line()).collect();
    assert_eq!(lines, [2, 4, 5, 6, 9], "{errors}");
}

#[test]
fn a_cycle_is_printed_as_its_path() {
    let text = r#"Graph(
        nodes: {"a": Invert(input: Blur(input: "b")), "b": Add(a: 1, b: "c"), "c": "a", "self": "self"},
        outputs: {"out": "a"},
    )"#;
    assert_says(text, &[r#""a" -> "b" -> "c" -> "a""#, r#""self" -> "self""#]);
}

#[test]
fn options_are_obeyed_or_refused() {
    let graph = parse(
        r##"Graph(params: {"n": Param(default: 2, max: 9), "tint": "#000"}, outputs: {"a": "$n"})"##,
    );
    let refusal = |options: Options| graph.compile(&options).unwrap_err().to_string();
    assert!(refusal(Options::default().set("tnit", "#fff")).contains("`tint`?"));
    assert!(refusal(Options::default().set("n", 10)).contains("at most 9"));
    assert!(refusal(Options::default().set("n", "many")).contains("a number"));
    assert!(refusal(Options::default().set("tint", 3)).contains("a colour"));
    assert!(refusal(Options::default().size(0, 1)).contains("each side"));
}
