//! `test`.

use std::fs;

use crate::support::Folder;

const GRAPH: &str = r##"Graph(
    size: (512, 256),
    params: {"cells": 4},
    nodes: {"noise": Perlin(scale: "$cells"), "soft": Blur(input: Invert(input: "noise"), sigma: 0.02)},
    outputs: {"color": Opacity(input: Multiply(a: "soft", b: "#c84"), amount: 0.5), "plain": Voronoi},
    tests: {"fine": (size: 32, seed: 2, params: {"cells": 8})},
)"##;

fn with_goldens() -> Folder {
    let folder = Folder::with(&[("art/wall.ron", GRAPH), ("art/more/dots.RON", "White")]);
    folder.ok("test art --update");
    folder
}

/// What a failing run says after `from` has become `to`.
fn after_edit(from: &str, to: &str) -> String {
    let folder = with_goldens();
    assert!(GRAPH.contains(from));
    folder.write("art/wall.ron", GRAPH.replace(from, to));
    folder.exits(1, "test art").stderr
}

#[test]
fn only_update_writes_and_it_leaves_matching_goldens_alone() {
    let folder = Folder::with(&[("art/wall.ron", GRAPH)]);
    assert!(folder.exits(1, "test art").stderr.contains("wall.color.png is missing"));
    assert_eq!(folder.list("art"), ["wall.ron"]);
    folder.ok("test art --update");
    let names = ["color.fine.png", "color.png", "fingerprints", "plain.fine.png", "plain.png"];
    assert_eq!(folder.list("art/golden"), names.map(|name| format!("wall.{name}")));
    let golden = folder.picture("art/golden/wall.color.png");
    assert_eq!((golden.size, golden.bits, golden.channels), ((128, 64), 16, 4));
    assert!(
        folder
            .ok("test art art/wall.ron --threads 1 --simd off")
            .stderr
            .ends_with("4 passed, 0 failed\n")
    );

    let modified = |name: &str| {
        fs::metadata(folder.path(&format!("art/golden/wall.{name}"))).unwrap().modified().unwrap()
    };
    let before = names.map(modified);
    folder.ok("test art --update");
    assert_eq!(names.map(modified), before);
    folder.write("art/wall.ron", GRAPH.replace("#c84", "#48c"));
    assert!(folder.ok("test art --update").stderr.ends_with("2 passed, 0 failed, 2 updated\n"));
    assert_eq!(modified("plain.png"), before[4]);
}

#[test]
fn a_failure_names_the_first_node_that_changed() {
    let said = after_edit("sigma: 0.02", "sigma: 0.03");
    assert!(
        said.contains("of 8192 pixels differ; the worst by") && said.contains("3 passed, 2 failed"),
        "{said}"
    );
    assert!(said.contains(r#"changed is Blur "soft" at art"#), "{said}");
    assert!(
        after_edit(r#""$cells")"#, r#""$cells", seed: 1)"#)
            .contains(r#"changed is Perlin "noise""#)
    );
    assert!(after_edit("Invert(", "Contrast(amount: 2, ").contains("changed is Contrast at"));
    assert!(after_edit("#c84", "#c85").contains("changed is Multiply at"));
}

#[test]
fn alpha_and_the_sixteenth_bit_count_unless_tolerated() {
    let folder = with_goldens();
    folder.write("art/wall.ron", GRAPH.replace("amount: 0.5", "amount: 0.50002"));
    assert!(folder.exits(1, "test art").stderr.contains("by 0.004 levels, at (0, 0) in alpha"));
    folder.exits(1, "test art --tolerance 0.001");
    folder.ok("test art --tolerance 0.01");
    folder.refuses("test art --tolerance nan", "from 0 to 255");
}

#[test]
fn values_that_a_png_clamps_count_too() {
    let folder = Folder::with(&[("bright.ron", "Add(a: Perlin, b: 2)")]);
    folder.ok("test . --update");
    folder.ok("test bright.ron");
    folder.write("bright.ron", "Add(a: Perlin, b: 3)");
    assert!(folder.exits(1, "test .").stderr.contains("outside 0..1"));
}

#[test]
fn a_golden_that_cannot_be_compared_fails() {
    let folder = with_goldens();
    assert!(
        folder.exits(1, "test art --size 16").stderr.contains("is 128x64, and the output is 16x16")
    );
    let whole = folder.read("art/golden/wall.plain.png");
    for damaged in [&whole[..whole.len() / 2], b"version https://git-lfs", b""] {
        folder.write("art/golden/wall.plain.png", damaged);
        assert!(folder.exits(1, "test art").stderr.contains("cannot read"));
    }
}

#[test]
fn no_graph_or_a_bad_one_is_an_error() {
    let folder = with_goldens();
    folder.refuses("test art/golden", "there is no graph");
    folder.refuses("test nowhere", "cannot read nowhere");
    folder.write("art/wall.ron", "Perln");
    let said = folder.exits(2, "test art").stderr;
    assert!(
        said.contains("`Perlin`?") && said.contains("1 passed, 1 failed") && !said.contains("owns"),
        "{said}"
    );
    folder.write("art/wall.ron", r#"Graph(outputs: {"../../out": 1})"#);
    folder.refuses("test art --update", "cannot be part of a golden's name");
}

#[test]
fn goldens_that_no_graph_owns_are_reported_and_kept() {
    let folder = with_goldens();
    folder.write("art/golden/gone.out.png", "");
    folder.write("art/golden/wall.old.png", "");
    let orphans = |arguments: &str| folder.ok(arguments).stderr.matches("no graph owns").count();
    assert_eq!(
        [orphans("test art --update"), orphans("test art/wall.ron"), orphans("test art/more")],
        [2, 1, 0]
    );
    assert!(folder.path("art/golden/gone.out.png").exists());
}

#[test]
fn the_page_and_the_xml_show_failures_with_names_as_text() {
    let graph = |seed: u32| {
        format!(
            r#"Graph(nodes: {{"<img src=x>": White(seed: {seed})}}, outputs: {{"a&b": "<img src=x>"}})"#
        )
    };
    let folder = Folder::with(&[("g.ron", &graph(1))]);
    folder.ok("test g.ron --update");
    folder.write("g.ron", graph(2));
    folder.exits(1, "test g.ron --report out --junit out/results.xml");
    let [page, xml] = ["out/index.html", "out/results.xml"]
        .map(|name| String::from_utf8(folder.read(name)).unwrap());
    assert_eq!(
        (page.matches("<img").count(), page.matches("src=\"data:image/png").count()),
        (3, 3)
    );
    assert!(page.contains("&lt;img src=x&gt;") && !xml.contains("<img"));
    assert!(
        xml.contains(r#"tests="1" failures="1" errors="0""#) && xml.contains(r#"name="a&amp;b""#)
    );
}

#[test]
fn the_xml_can_go_to_standard_output_and_the_page_cannot() {
    let folder = Folder::with(&[("g.ron", "White")]);
    assert!(folder.exits(1, "test g.ron --junit -").text().contains(r#"failures="1""#));
    let mut unread = folder.command("test g.ron --junit -").spawn().unwrap();
    drop(unread.stdout.take());
    assert_eq!(unread.wait_with_output().unwrap().status.code(), Some(1));
    folder.refuses("test g.ron --report -", "takes a folder");
    assert_eq!(folder.list(""), ["g.ron"]);
}
