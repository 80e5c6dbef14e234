//! One error for each mistake of syntax, and none for what follows from it.

use texgraph::declare::Catalogue;
use texgraph::internal::edit::{Editor, Outline};
use texgraph::{Graph, Options};

pub(super) const SOUND: &str = r##"Graph(
    size: (64, 32),
    params: {
        "depth": Param(default: 0.3, min: 0, max: 1, doc: "How deep, roughly"),
        "cells": 4,
    },
    nodes: {
        "noise": Perlin(scale: "$cells", seed: 2),
        "wall": Bricks(scale: (4, 8)),
        "soft": Blur(
            input: Add(a: "noise", b: Circle(radius: 0.25)),
            sigma: "$depth / 10",
        ),
        "damp": Expr(code: "mix(wall.id, soft, 0.5)", seed: 1),
    },
    outputs: {
        "albedo": Colorize(input: "damp", stops: [(0, "#000"), (1, "#fff")]),
        "height": "soft",
    },
)
"##;

/// Each is on a line of `SOUND`, with a part of its message.
const MISTAKES: [(&str, &str, &str); 40] = [
    ("(64, 32),", "(64, 32)", "expected `,` or `)`"),
    ("(64, 32)", "(64 32)", "expected `,`"),
    ("(64, 32)", "(64, 32", "never closed"),
    ("size:", "size", "expected `:`"),
    ("params: {", "params: ", "expected `{`"),
    ("0.3", "0,3", "decimal comma"),
    ("roughly\"", "roughly", "never closed"),
    ("default: 0.3", "default 0.3", "expected `:`"),
    ("\"cells\": 4", "\"cells\": ", "expected a value"),
    ("\"cells\": 4", "cells: 4", "needs quotes"),
    ("\"cells\": 4", "\"cells\" = 4", "write `:`"),
    ("4,\n    },", "4,", "never closed"),
    ("nodes: {", "nodes: [", "expected `{`"),
    ("\"noise\": P", "\"noise: P", "never closed"),
    ("\"noise\": P", "noise\": P", "no opening quote"),
    ("\"noise\": P", "“noise”: P", "curly quotes"),
    ("\"$cells\"", "$cells", "stand in quotes"),
    ("\"$cells\"", "\"$cells", "never closed"),
    ("seed: 2)", "seed: 2", "never closed"),
    ("seed: 2)", "seed: 2]", "found `]`"),
    ("seed: 2)", "seed: 2))", "closes nothing"),
    ("seed: 2),", "seed: 2);", "separate values"),
    ("Bricks(scale", "Bricks scale", "expected `(`"),
    ("Bricks(scale: (4, 8))", "Bricks{scale: (4, 8)}", "expected `(`"),
    ("\"wall\": B", "\"wall\" B", "expected `:`"),
    ("\"wall\": B", "@\"wall\": B", "found `@`"),
    ("(4, 8)),", "(4, 8))},", "closes nothing"),
    ("input: Add", "Add", "always named"),
    ("0.25))", "0.25)", "never closed"),
    ("0.25", "25px", "no unit"),
    ("a: \"noise\"", "a: 'noise'", "double quotes"),
    ("a: \"noise\"", "a: ", "expected a value"),
    ("\"$depth / 10\"", "0.1 / 10", "stand in quotes"),
    ("10\",\n        ),", "10\",", "never closed"),
    ("0.5)\"", "0.5)", "never closed"),
    ("seed: 1),\n    },", "seed: 1),", "never closed"),
    ("\"#000\"", "#000", "colours stand in quotes"),
    ("\")]),", "\")),", "never closed"),
    ("\"height\": \"soft\"", "\"height\": \"soft", "never closed"),
    ("    },\n)", "    },", "never closed"),
];

fn errors(text: &str) -> Vec<String> {
    let program = Graph::parse(text).and_then(|graph| graph.compile(&Options::default()));
    program.err().iter().flat_map(|errors| errors.iter()).map(ToString::to_string).collect()
}

/// The texts that do not give just the errors that they should, with what they do give.
fn surprises(cases: impl Iterator<Item = (String, Vec<&'static str>)>) -> String {
    let surprise = |(text, fragments): (String, Vec<&str>)| {
        let found = errors(&text);
        let is_told = |fragment: &&str| found.iter().any(|error| error.contains(fragment));
        let is_right = found.len() == fragments.len() && fragments.iter().all(is_told);
        (!is_right).then(|| format!("{text}\nnot {fragments:?}, but:\n{}\n", found.join("\n")))
    };
    cases.filter_map(surprise).take(12).collect()
}

fn with(mistakes: &[(&str, &str, &'static str)]) -> (String, Vec<&'static str>) {
    let text = mistakes.iter().fold(SOUND.to_owned(), |text, (old, new, _)| {
        assert_eq!(text.matches(old).count(), 1, "{old}");
        text.replace(old, new)
    });
    (text, mistakes.iter().map(|mistake| mistake.2).collect())
}

#[test]
fn one_mistake_gives_one_error() {
    assert_eq!(errors(SOUND), [""; 0]);
    let found = surprises(MISTAKES.iter().map(|&mistake| with(&[mistake])));
    assert!(found.is_empty(), "{found}");
}

#[test]
fn three_mistakes_give_three_errors() {
    let triples = MISTAKES[..4].iter().flat_map(|&first| {
        MISTAKES[13..27].iter().flat_map(move |&second| {
            MISTAKES[27..].iter().map(move |&third| with(&[first, second, third]))
        })
    });
    let on_one_line = ("Blur(input Perlin(scale: 4 seed: 1), sigma: )".to_owned(), vec![""; 3]);
    let found = surprises(triples.chain([on_one_line]));
    assert!(found.is_empty(), "{found}");
}

#[test]
fn errors_in_the_sound_part_come_too() {
    let other = ("\"height\": \"soft\"", "\"height\": Blur(input: 0, sigma: -1)", "not -1");
    let name = ("input: \"damp\"", "input: \"dump\"", "no node named");
    let found = surprises(MISTAKES[..36].iter().map(|&mistake| with(&[mistake, other, name])));
    assert!(found.is_empty(), "{found}");
}

#[test]
fn a_formula_recovers_too() {
    let cases = [
        ("Expr(code: \"a = 1 + * 2; b = (x y); a + b +\")", vec!["`*`", "`y`", "formula ends"]),
        ("Expr(code: \"a = x @ 2\\n b = a; min(b, nope\")", vec!["`@`", "`)`", "`nope`"]),
        ("Expr(code: \"a = x\\n b = a; b + 0,5\")", vec!["`;`", "with a point"]),
        ("Circle(radius: \"1 + * 2 / (3 +)\")", vec!["`*`", "`)`"]),
    ];
    let cases = cases.map(|(text, fragments)| (text.to_owned(), fragments));
    let found = surprises(cases.into_iter());
    assert!(found.is_empty(), "{found}");
}

#[test]
fn a_half_typed_text_has_an_outline_and_takes_no_edits() {
    let names = |outline: &Outline| -> Vec<String> {
        outline.nodes.iter().filter_map(|node| Some(node.name()?.to_owned())).collect()
    };
    for mistake in MISTAKES {
        let (text, _) = with(&[mistake]);
        let outline = Outline::read(&text, Catalogue::built_in());
        assert_eq!(names(&outline), ["noise", "wall", "soft", "damp"], "{text}");
        assert_eq!(outline.outputs.len(), 2, "{text}");
        let refusal = Editor::new(&text, Catalogue::built_in()).unwrap_err().to_string();
        assert!(refusal.starts_with("mend line "), "{refusal}");
    }
    let text = SOUND.replace("mix(wall.id, soft, 0.5)", "mix(wall.id, * soft.");
    let outline = Outline::read(&text, Catalogue::built_in());
    let reads: Vec<_> = outline.nodes[3].inputs.iter().map(|input| input.source).collect();
    assert_eq!(reads, [Some(1), Some(2)]);
}

#[test]
fn a_flood_of_mistakes_is_cut_short() {
    for piece in ["(", "a: 1 ", "\"a\"b", "r#\"", "x\",", "@,", ")", "'", "Some(", "{\"a\": "] {
        let text = format!("Perlin(seed: {}", piece.repeat(20_000));
        let count = Graph::parse(&text).unwrap_err().iter().count();
        assert!((1..=100).contains(&count), "{piece}: {count}");
    }
}
