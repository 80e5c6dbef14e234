//! Formulas in settings.

use crate::support::*;

#[test]
fn operators_bind_as_in_arithmetic() {
    for (text, expected) in [
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) * $n", 12.0),
        ("8 / 4 / 2 - 1 - 1", -1.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("2 ^ -1", 0.5),
        ("-1 % 3", 2.0),
        ("1e-1 * 10 + .5", 1.5),
        ("$n > 3 && !0 ? min(5, 6) : 1 / 0", 5.0),
        ("0 ? 1 : 0 ? 2 : round(2.5)", 3.0),
    ] {
        let graph = format!(r#"Graph(params: {{"n": 4}}, outputs: {{"out": "{text}"}})"#);
        assert_eq!(render(&graph, 1, 1).samples(), [expected], "{text}");
    }
}

#[test]
fn faults_point_at_their_token() {
    for (text, offset) in [("1 + * 2", 4), ("2 * sinn(1)", 4), ("(1", 2), ("1 2", 2)] {
        let printed = errors(&format!("Circle(radius: \"{text}\")"));
        assert!(printed.contains(&format!("graph.ron:1:{}\n", 17 + offset)), "{printed}");
    }
}
