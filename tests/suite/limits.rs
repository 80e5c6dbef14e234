//! Large graphs below the limits, and refusals past them.

use std::io;
use std::path::Path;

use texgraph::{Evaluator, Limits, LoadedImage, Loader, Options, Request, Resolver, SourceFile};

use crate::support::*;

/// Named nodes that each apply `link` to the one before, for which it has `@`.
fn chain(length: usize, link: &str) -> String {
    let node = |index: usize| {
        format!("\"n{index}\": {},\n", link.replace('@', &format!("\"n{}\"", index - 1)))
    };
    let nodes: String = (1..=length).rev().map(node).collect();
    format!("Graph(nodes: {{{nodes} \"n0\": White}}, outputs: {{\"out\": \"n{length}\"}})")
}

#[test]
fn long_chains_render_on_a_small_stack() {
    let render_all = || {
        assert_eq!(render(&chain(100_000, "Invert(input: @)"), 8, 8), render("White", 8, 8));
        assert_eq!(
            render(&chain(20_000, "Translate(input: @, offset: (0.125, 0))"), 8, 8),
            render("White", 8, 8)
        );
        assert_eq!(
            render(&format!("{}White{}", "Invert(input: ".repeat(500), ")".repeat(500)), 8, 8),
            render("White", 8, 8)
        );
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(render_all).unwrap().join().unwrap();
}

#[test]
fn a_ladder_of_diamonds_runs_each_node_once() {
    for rung in [
        "Min(a: Invert(input: @), b: Brightness(input: @, amount: 0.1))",
        "Max(a: Blur(input: @), b: Translate(input: @, offset: (0.25, 0)))",
    ] {
        for wrap in ["Both", "None"] {
            let program = compile(
                &chain(60, rung).replace("Graph(", &format!("Graph(wrap: {wrap}, ")),
                16,
                16,
            );
            let render =
                Evaluator::default().cache_budget(0).render(&program, &Request::default()).unwrap();
            assert_eq!(render.count(texgraph::Outcome::Ran), 181);
        }
    }
}

#[test]
fn a_long_cycle_is_shortened() {
    let printed = errors(&chain(20_000, "Invert(input: @)").replace("White", "\"n20000\""));
    assert!(printed.contains("more)") && printed.len() < 2000, "{printed}");
}

/// The file `N` uses the file `N + 1` twice, up to 30, and never twice with the same parameter.
struct Doubling;

impl Resolver for Doubling {
    fn graph(&self, path: &Path, _: usize) -> io::Result<Vec<u8>> {
        let next = path.to_str().unwrap().parse::<u32>().unwrap() + 1;
        let [a, b] =
            [0, 1].map(|bit| format!(r#"Use(path: "{next}", params: {{"k": "2 * $k + {bit}"}})"#));
        let out = if next > 30 { "White".to_owned() } else { format!("Add(a: {a}, b: {b})") };
        Ok(format!(r#"Graph(params: {{"k": 0}}, outputs: {{"out": {out}}})"#).into())
    }

    fn image(&self, _: &Path, _: bool) -> io::Result<LoadedImage> {
        Err(io::ErrorKind::NotFound.into())
    }
}

#[test]
fn each_limit_is_named_and_adjustable() {
    type Lower = fn(&mut Limits);
    let cases: [(&str, Lower, &str); 9] = [
        ("Perlin(scale: 4)", |limits| limits.file_bytes = 10, "file size limit of 10"),
        (
            "Invert(input: Invert(input: Perlin()))",
            |limits| limits.nesting = 2,
            "nested past the limit of 2",
        ),
        ("Add(a: Perlin, b: White)", |limits| limits.nodes = 2, "limit of 2 nodes"),
        (
            r#"Use(path: "22")"#,
            |limits| limits.nodes = 500,
            "expand the graph past the limit of 500",
        ),
        (
            r#"Use(path: "27")"#,
            |limits| limits.use_depth = 2,
            "`Use` is nested past the limit of 2",
        ),
        (r#"Expr(code: "x + y")"#, |limits| limits.formula_bytes = 4, "limit of 4 bytes"),
        ("Perlin", |limits| limits.side = 100, "limit of 100 pixels"),
        ("Fractal(octaves: 9)", |limits| limits.octaves = 8, "past the limit of 8"),
        ("Julia", |limits| limits.iterations = 100, "past the limit of 100"),
    ];
    let compile = |text: &str, limits: Limits| {
        let loader = Loader::default().resolver(Doubling).limits(limits);
        loader.parse(SourceFile::new("graph.ron", text))?.compile(&Options::default())
    };
    for (text, lower, fragment) in cases {
        let mut limits = Limits::default();
        compile(text, limits.clone()).unwrap();
        lower(&mut limits);
        let printed = compile(text, limits).unwrap_err().to_string();
        assert!(printed.contains(fragment), "{printed}");
    }
    let mut raised = Limits::default();
    raised.octaves = 40;
    assert!(
        compile("Fractal(octaves: 40)", Limits::default()).is_err()
            && compile("Fractal(octaves: 40)", raised).is_ok()
    );
    assert!(
        compile(r#"Use(path: "0")"#, Limits::default())
            .unwrap_err()
            .to_string()
            .contains("limit of 250000 nodes")
    );
}

#[test]
fn runaway_text_is_refused() {
    let doubling: String =
        (1..60).map(|index| format!("\"p{index}\": [\"$p{0}\", \"$p{0}\"],", index - 1)).collect();
    for text in [
        "[".repeat(1_000_000),
        "Some(".repeat(100_000),
        format!("Perlin(scale: \"{}1\")", "-(".repeat(100_000)),
        format!("Graph(params: {{\"p0\": 1, {doubling}}}, outputs: {{\"a\": 1}})"),
    ] {
        assert!(errors(&text).contains("limit"));
    }
}
