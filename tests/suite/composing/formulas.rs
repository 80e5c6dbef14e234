use super::*;

const NODES: &str = r##""wall": Bricks, "n": Perlin, "x": Simplex, "c": Colorize(input: "n", stops: [(0, "#f008"), (1, "#0ff")])"##;

fn formula(code: &str) -> String {
    with_nodes(NODES, &format!("Expr(code: {code:?})"))
}

#[test]
fn a_formula_reads_nodes_and_ports_by_name() {
    let listed = r#"Expr(code: "a * (1 - n) + b.y", inputs: {"a": Bricks(output: Id), "n": Perlin, "b": Bricks(output: Uv)})"#;
    assert_same(&formula("wall.id * (1 - n) + wall.uv.y"), listed);
    assert_same(&formula("c * c.a"), &with_nodes(NODES, r#"Expr(code: "c * c.a", inputs: ["c"])"#));
    assert_same(r#"Expr(code: "w.id", inputs: {"w": Bricks})"#, "Bricks(output: Id)");
    assert_same(
        &with_nodes(NODES, r#"Expr(code: "wall.id", inputs: ["wall.id"])"#),
        "Bricks(output: Id)",
    );
}

#[test]
fn own_values_inputs_and_built_in_names_come_first() {
    assert_same(&formula("x"), r#"Expr(code: "x")"#);
    assert_same(&formula("n = 0.25; n"), "Invert(input: 0.75)");
    assert_same(&formula("n = 1 - n; n"), "Invert(input: Perlin)");
    assert_same(&with_nodes(NODES, r#"Expr(code: "n", inputs: {"n": White})"#), "White");
    // Were the node read, this would be a cycle.
    assert_same(&with_nodes(r#""t": Expr(code: "t = y; t")"#, r#""t""#), r#"Expr(code: "y")"#);
}

#[test]
fn a_port_named_like_channels_is_a_port_unless_the_input_is_listed() {
    let graph = |expr: &str| {
        format!(
            r##"Graph(graphs: {{"g": Graph(outputs: {{"out": "#ff0000", "r": 0.25}})}},
                nodes: {{"u": Use(graph: "g")}}, outputs: {{"out": {expr}}})"##
        )
    };
    assert_eq!(gray(&picture(&graph(r#"Expr(code: "u.r")"#)), 0, 0), 0.25);
    assert_eq!(gray(&picture(&graph(r#"Expr(code: "u.r", inputs: ["u"])"#)), 0, 0), 1.0);
    let inner = r#""h": Graph(nodes: {"c": 0}, outputs: {"o": Expr(code: "c.r")}), "g":"#;
    let replacing = graph(r#"Use(graph: "h", inputs: {"c": "u"})"#).replacen(r#""g":"#, inner, 1);
    assert_eq!(gray(&picture(&replacing), 0, 0), 1.0);
}

#[test]
fn a_node_that_a_formula_reads_is_used_and_can_close_a_cycle() {
    let said = warnings(&formula("wall.id + c.r"));
    assert!(said.contains("\"x\" is used by no output") && !said.contains("\"wall\" is"), "{said}");
    let cycle = with_nodes(r#""a": Expr(code: "b"), "b": Invert(input: "a")"#, r#""a""#);
    assert_says(&cycle, &[r#"cycle: "a" -> "b" -> "a""#]);
    assert_says(&formula("wal + m"), &["`wal`", "did you mean `wall`?", "`m`"]);
}

#[test]
fn colours_and_any_number_of_extremes() {
    assert_same(
        &formula("mix(#123, #b5651d, n)"),
        r##"Mix(a: "#123", b: "#b5651d", mask: Perlin)"##,
    );
    assert_eq!(gray(&picture(&formula("#00000033.a")), 0, 0), f64::from(0.2_f32));
    assert_same(&formula("min(n, wall, y, 0.6)"), &formula("min(min(min(n, wall), y), 0.6)"));
    assert_same(&formula("max(n, wall, y)"), &formula("max(max(n, wall), y)"));
    assert_same(r#"Perlin(scale: "max(1, 5, min(9, 3, 7))")"#, "Perlin(scale: 5)");
    assert_says(&formula("#12 * n"), &["`#12` is not a colour"]);
    assert_says(r#"Perlin(scale: "2 * #fff")"#, &["only `Expr`"]);
}
