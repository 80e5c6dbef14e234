//! Graphs as a program writes them with the `ron` crate.

use texgraph::internal::edit::Value;

use crate::support::*;

#[test]
fn what_serde_adds_changes_nothing() {
    let graph = r#"Graph(outputs: {"a": Perlin(scale: 8)})"#;
    for (written, plain) in [
        ("Perlin(PerlinSettings(scale: 8u128, seed: None))", "Perlin(scale: 8)"),
        ("Perlin(Perlin(scale: Cells(8i128), seed: (3)))", "Perlin(scale: 8, seed: 3)"),
        (r#"Expr(code: ("x"))"#, r#"Expr(code: "x")"#),
        ("White(White)", "White"),
        ("Circle(center: Some(Point(0.25, 0.5)))", "Circle(center: (0.25, 0.5))"),
        (r#"Expr(code: 'x', inputs: None)"#, r#"Expr(code: "x")"#),
        (
            r#"Recipe(version: Some(1), size: Size(8, 8), seed: None, nodes: None,
                params: {"n": Knob(default: 8, min: None)}, outputs: {"a": Perlin(scale: "$n")})"#,
            graph,
        ),
    ] {
        assert_eq!(render(written, 8, 8), render(plain, 8, 8), "{written}");
    }
    let sized = parse(r#"Graph(size: Size(8, 6), outputs: {"a": 1})"#);
    assert_eq!(sized.compile(&Default::default()).unwrap().frame().height, 6);
}

#[test]
fn a_slip_is_not_taken_for_a_newtype() {
    assert_says("Blur(Perlin(scale: 3))", &["always named"]);
    assert_says("Blur(input: Invrt(0.5))", &["there is no node `Invrt`"]);
    assert_says(r#"Expr(code: [["x"]])"#, &["not a list"]);
    assert_says("Circle(radius: sqrt(2))", &["expected a name"]);
}

#[test]
fn a_byte_escape_is_one_unless_it_is_a_folder() {
    for (written, meant) in [
        (r#""\x41\x2b b""#, "A+ b"),
        (r#""maps\x64.png""#, r"maps\x64.png"),
        (r#""C:\x64\part""#, r"C:\x64\part"),
        (r#""\xff\xyz""#, r"\xff\xyz"),
    ] {
        assert_eq!(Value::parse(written).unwrap(), Value::Text(meant.to_owned()));
    }
}
