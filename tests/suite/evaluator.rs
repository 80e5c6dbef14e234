//! Fusion, the cache, regions and limits, seen through what a render reports.

use std::sync::{Arc, Mutex};

use texgraph::{Cancel, Evaluator, Options, Outcome, Program, Rect, RenderError, Request};
use texgraph_eval::EvaluatorExt;

use crate::support::*;

/// The bytes of one channel at 64 by 64.
const PLANE: usize = 64 * 64 * 4;

/// The kinds of the nodes with this outcome, sorted.
fn kinds(evaluator: &Evaluator, program: &Program, outcome: Outcome) -> Vec<&'static str> {
    let render = evaluator.render(program, &Request::default()).unwrap();
    assert_eq!(*render.main(), run(program, &Request::default()));
    let reports = render.nodes.iter().filter(|report| report.outcome == outcome);
    let mut kinds: Vec<_> = reports.map(|report| program.nodes()[report.node].kind).collect();
    kinds.sort_unstable();
    kinds
}

fn peak(text: &str) -> usize {
    let evaluator = Evaluator::default().cache_budget(0).threads(1).unwrap();
    evaluator.render(&compile(text, 64, 64), &Request::default()).unwrap().peak_bytes
}

fn chain(node: &str, length: usize) -> String {
    format!("{}Fractal{}", format!("{node}(input: ").repeat(length), ")".repeat(length))
}

#[test]
fn same_pixel_nodes_store_nothing() {
    assert_eq!(peak(&chain("Invert", 20)), PLANE);
    assert_eq!(
        peak(
            r#"Graph(nodes: {"n": Fractal}, outputs: {"a": Invert(input: "n"), "b": Add(a: "n", b: 1)})"#
        ),
        2 * PLANE
    );
}

#[test]
fn a_result_is_freed_after_its_last_reader() {
    assert_eq!(peak(&chain("Blur", 20)), 2 * PLANE);
}

#[test]
fn equal_subtrees_run_once() {
    let program = compile(
        "Add(a: Blur(input: Fractal(scale: 4)), b: Blur(input: Fractal(scale: 4.0, seed: 0)))",
        64,
        64,
    );
    assert_eq!(kinds(&Evaluator::default(), &program, Outcome::Ran), ["Add", "Blur", "Fractal"]);
    assert_eq!(kinds(&Evaluator::default(), &program, Outcome::Shared), ["Blur", "Fractal"]);
}

#[test]
fn after_an_edit_only_its_dependants_run() {
    let graph = parse(
        r##"Graph(size: 64, params: {"tint": "#f00", "cells": 4}, outputs: {"out": Colorize(
            input: Add(a: Blur(input: Fractal), b: Voronoi(scale: "$cells")), stops: [(0, "#000"), (1, "$tint")],
        )})"##,
    );
    let evaluator = Evaluator::default();
    let ran = |options: Options| kinds(&evaluator, &graph.compile(&options).unwrap(), Outcome::Ran);
    assert_eq!(ran(Options::default()), ["Add", "Blur", "Colorize", "Fractal", "Voronoi"]);
    assert!(ran(Options::default()).is_empty());
    assert_eq!(ran(Options::default().set("cells", 5)), ["Add", "Colorize", "Voronoi"]);
    // The sum was cheaper to make than to store, until an edit showed where the work is.
    assert_eq!(ran(Options::default().set("tint", "#0f0")), ["Add", "Colorize"]);
    assert_eq!(ran(Options::default().set("tint", "#00f")), ["Colorize"]);
    assert_eq!(ran(Options::default().seed(1)).len(), 5);
    assert_eq!(ran(Options::default().size(32, 64)).len(), 5);
}

#[test]
fn a_quick_edit_is_cached_only_when_it_is_asked_for_again() {
    let evaluator = Evaluator::default();
    let runs = |filter: &str, amount: u32| {
        let text = format!("{filter}(input: Brightness(input: Fractal, amount: 0.{amount}))");
        !kinds(&evaluator, &compile(&text, 64, 64), Outcome::Ran).is_empty()
    };
    assert!(runs("Invert", 1));
    let before = evaluator.cached_bytes();
    assert!((2..9).all(|amount| runs("Invert", amount)));
    assert_eq!(evaluator.cached_bytes(), before);
    assert_eq!([8, 8].map(|amount| runs("Invert", amount)), [true, false]);
    for slow_or_whole in ["HydraulicErosion", "Normalize"] {
        assert_eq!([9, 9].map(|amount| runs(slow_or_whole, amount)), [true, false]);
    }
}

#[test]
fn what_does_not_depend_on_time_runs_once() {
    let graph = parse(r#"Add(a: Invert(input: Perlin), b: Value(phase: "$time"))"#);
    let evaluator = Evaluator::default();
    let ran = |time| {
        kinds(
            &evaluator,
            &graph.compile(&Options::default().size(64, 64).time(time)).unwrap(),
            Outcome::Ran,
        )
    };
    assert_eq!(ran(0.0), ["Add", "Invert", "Perlin", "Value"]);
    assert_eq!(ran(0.25), ["Add", "Value"]);
}

#[test]
fn the_cache_keeps_to_its_budget_and_drops_the_least_recently_used() {
    let evaluator = Evaluator::default().cache_budget(2 * PLANE);
    let runs = |seed: u32| {
        !kinds(&evaluator, &compile(&format!("Fractal(seed: {seed})"), 64, 64), Outcome::Ran)
            .is_empty()
    };
    assert_eq!([1, 2, 1, 3, 1, 2].map(runs), [true, true, false, true, false, true]);
    assert_eq!(evaluator.cached_bytes(), 2 * PLANE);
}

#[test]
fn a_cached_frame_serves_its_regions() {
    let (evaluator, program) = (Evaluator::default(), compile("Fractal", 64, 64));
    let across_the_seam = Request::default().region(Rect::new(50, -5, 30, 10));
    let first = evaluator.render(&program, &across_the_seam).unwrap();
    assert_eq!(evaluator.render(&program, &Request::default()).unwrap().count(Outcome::Ran), 1);
    let again = evaluator.render(&program, &across_the_seam).unwrap();
    assert_eq!((again.count(Outcome::Ran), again.main()), (0, first.main()));
}

#[test]
fn a_region_costs_what_it_reads() {
    let far = wrapped(
        "Add(a: Blur(input: Perlin, sigma: 0.0001), b: Translate(input: Perlin, offset: (900, 900)))",
        "None",
    );
    for text in [&far, "NormalMap(input: Blur(input: Fractal, sigma: 0.0002))"] {
        let request = Request::default().region(Rect::new(0, 0, 64, 64));
        let render = Evaluator::default()
            .cache_budget(0)
            .render(&compile(text, 60_000, 60_000), &request)
            .unwrap();
        assert!(render.peak_bytes < 20 * PLANE, "{text}: {}", render.peak_bytes);
    }
}

#[test]
fn a_render_past_the_memory_limit_is_refused_before_it_starts() {
    let request = Request::default().progress(|_| panic!("it started"));
    let error = Evaluator::default()
        .memory_limit(1 << 20)
        .render(&compile("Perlin", 1024, 1024), &request)
        .unwrap_err();
    let said = "the render needs 4 MiB, past the memory limit of 1 MiB; the largest picture is that of Perlin";
    assert!(error.to_string().starts_with(said), "{error}");
}

#[test]
fn progress_rises_to_one() {
    let shares = Arc::new(Mutex::new(Vec::new()));
    let record = shares.clone();
    let request = Request::default().progress(move |share| record.lock().unwrap().push(share));
    Evaluator::default()
        .threads(1)
        .unwrap()
        .render(&compile("Blur(input: Fractal)", 300, 900), &request)
        .unwrap();
    let shares = shares.lock().unwrap();
    assert!(
        shares.len() > 10
            && shares.is_sorted()
            && shares[0] < 0.2
            && shares[shares.len() - 2] > 0.99,
        "{shares:?}"
    );
}

#[test]
fn a_cancelled_render_leaves_the_cache_sound() {
    let (evaluator, program) = (Evaluator::default(), compile("Blur(input: Fractal)", 400, 400));
    for share_at_cancel in [0.1, 0.8] {
        let cancel = Cancel::default();
        let request = Request::default().cancel(&cancel).progress(move |share| {
            if share > share_at_cancel {
                cancel.cancel();
            }
        });
        assert!(matches!(evaluator.render(&program, &request), Err(RenderError::Cancelled)));
    }
    assert_eq!(kinds(&evaluator, &program, Outcome::Ran), ["Blur"]);
}

#[test]
fn a_request_picks_outputs_and_nodes_by_name() {
    let program = compile(
        r#"Graph(nodes: {"noise": Perlin}, outputs: {"first": Invert(input: "noise"), "second": White})"#,
        8,
        8,
    );
    let names = |request: Request| {
        let render =
            Evaluator::default().render(&program, &request).map_err(|error| error.to_string())?;
        Ok::<_, String>(render.textures.into_iter().map(|(name, _)| name).collect::<Vec<_>>())
    };
    assert_eq!(names(Request::default()).unwrap(), ["first", "second"]);
    assert_eq!(
        names(Request::default().output("second").node("noise")).unwrap(),
        ["second", "noise"]
    );
    assert!(
        names(Request::default().output("frist")).unwrap_err().contains("did you mean `first`?")
    );
    assert_eq!(run(&program, &Request::default().node("noise")), render("Perlin", 8, 8));
}

#[test]
fn whole_rows_written_in_place_equal_tiles() {
    let uncached = || Evaluator::default().cache_budget(0).threads(1).unwrap();
    // No strip is as high as these tiles, so the second evaluator makes none.
    let (strips, tiles) = (uncached().tile_size(128, 16), uncached().tile_size(50, 1000));
    let blurs =
        [2.0, 4.0, 9.0].map(|pixels| format!("Blur(input: White, sigma: {})", pixels / 1111.0));
    let generators = [
        "Fractal(scale: 40)",
        "Simplex",
        "Voronoi",
        "Voronoi(scale: 50, output: Id)",
        "Tiling(output: Edges)",
    ];
    for tree in blurs.iter().map(String::as_str).chain(generators) {
        for wrap in ["Both", "None"] {
            let program = compile(&wrapped(tree, wrap), 1111, 75);
            let render =
                |evaluator: &Evaluator| evaluator.render(&program, &Request::default()).unwrap();
            assert_eq!(render(&strips).main(), render(&tiles).main(), "{tree}, wrap {wrap}");
        }
    }
}

#[test]
fn a_blur_of_the_largest_numbers_stays_finite() {
    for sigma in [0.01, 0.04, 0.2] {
        let blurred =
            render(&format!("Blur(input: Multiply(a: 3e38, b: 2), sigma: {sigma})"), 100, 100);
        assert!(blurred.samples().iter().all(|sample| sample.is_finite()), "sigma {sigma}");
    }
}
