//! Our parser against the `ron` crate.

use texgraph::internal::edit::Value;

/// What `ron` itself makes of a value: it drops names, and sorts fields.
fn as_ron(value: Value) -> ron::Value {
    match value {
        Value::Number(number) => ron::Value::Number(ron::Number::new(number)),
        Value::Bool(flag) => ron::Value::Bool(flag),
        Value::Text(text) => ron::Value::String(text),
        Value::List(items) => ron::Value::Seq(items.into_iter().map(as_ron).collect()),
        Value::Map(entries) => ron::Value::Map(
            entries.into_iter().map(|(name, value)| (name, as_ron(value))).collect(),
        ),
        _ => ron::Value::Unit,
    }
}

#[test]
fn numbers_and_strings_agree() {
    for text in ["4", "-4.0", "+.5", "1.", "1e-3", "2.5E+2", "1_000", "0.1f64"] {
        let expected = ron::from_str(&text.replace('_', "")).unwrap();
        assert_eq!(Value::parse(text).unwrap(), Value::Number(expected), "{text}");
    }
    for text in ["0xff", "-0b101", "0o17", "7i64"] {
        let expected: i64 = ron::from_str(text).unwrap();
        assert_eq!(Value::parse(text).unwrap(), Value::Number(expected as f64), "{text}");
    }
    for text in [r#""a\n\"\\\u{e9} ж""#, r##"r#"a"\n"#"##, r#"r"\""#, "\"two\nlines\""] {
        assert_eq!(
            Value::parse(text).unwrap(),
            Value::Text(ron::from_str(text).unwrap()),
            "{text}"
        );
    }
}

#[test]
fn structure_agrees() {
    let text = r#"#![enable(implicit_some)] // first
        A /* a /* nested */ comment */ (b: [true, ("x", B,), {"k": C(d: "e"),},], f: (g: G))"#;
    assert_eq!(as_ron(Value::parse(text).unwrap()), ron::from_str::<ron::Value>(text).unwrap());
    for broken in ["A(b: 1 c: 2)", "[1,,]", "A(b: 1))", "{\"a\" 1}", "\"a", "/* A", "A(b:)"] {
        assert!(
            ron::from_str::<ron::Value>(broken).is_err() && Value::parse(broken).is_err(),
            "{broken}"
        );
    }
}

#[test]
fn every_gallery_graph_is_ron_to_both() {
    let graphs = std::fs::read_dir(crate::support::root().join("graphs")).unwrap();
    let paths = graphs.map(|entry| entry.unwrap().path());
    let graphs = paths.filter(|path| path.extension().is_some_and(|extension| extension == "ron"));
    let texts: Vec<String> = graphs.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert!(texts.len() > 12);
    for text in texts {
        ron::from_str::<ron::Value>(&text).unwrap();
        Value::parse(&text).unwrap();
    }
}
