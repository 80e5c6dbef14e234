//! `render`.

use texgraph::{Evaluator, Graph, Options, Request};

use crate::support::{Folder, Picture};

const MATERIAL: &str = r##"Graph(
    size: (24, 16),
    params: {"cells": 3, "tint": "#808080"},
    nodes: {"height": Fractal(scale: "$cells")},
    outputs: {
        "albedo": Multiply(a: "height", b: "$tint"),
        "normal": NormalMap(input: "height"),
        "cutout": Opacity(input: "$tint", amount: "height"),
        "wide": Contrast(input: "height", amount: 9),
    },
)"##;

fn folder() -> Folder {
    Folder::with(&[
        ("stone.ron", MATERIAL),
        ("noise.ron", "Perlin"),
        ("bad.ron", "Perlin(scale: -1)"),
    ])
}

#[test]
fn files_hold_the_library_s_pixels_rounded() {
    let folder = folder();
    let options = Options::default().size(40, 30).seed(5).set("cells", 4).set("tint", "#f80");
    let program = Graph::parse(MATERIAL).unwrap().compile(&options).unwrap();
    let render = Evaluator::default().render(&program, &Request::default()).unwrap();
    for (bits, flags) in [(8, "--threads 1 --simd off"), (16, "--threads 3 --compression small")] {
        folder.ok(&format!("render stone.ron -o new/maps/ --size 40x30 --seed 5 --set cells=4 --set tint=#f80 --depth {bits} {flags}"));
        for ((name, texture), (channels, srgb)) in
            render.textures.iter().zip([(3, true), (3, false), (4, true), (1, false)])
        {
            let level =
                |v: f32| (f64::from(v).clamp(0.0, 1.0) * f64::from((1 << bits) - 1)).round() as u16;
            let pixels = (0..40 * 30)
                .flat_map(|index| texture.pixel(index % 40, index / 40).into_iter().take(channels));
            let expected = Picture {
                size: (40, 30),
                channels,
                bits,
                srgb,
                samples: pixels.map(level).collect(),
            };
            assert_eq!(folder.picture(&format!("new/maps/stone_{name}.png")), expected, "{name}");
        }
    }
}

#[test]
fn one_file_gets_the_main_output_and_a_word_about_the_others() {
    let folder = folder();
    assert!(
        folder
            .ok("render stone.ron -o out/one.PNG")
            .stderr
            .contains(r#"also has "normal", "cutout""#)
    );
    folder.ok("render stone.ron -o out/{output}-{seed}.png --output albedo --output wide");
    folder.ok("render stone.ron -o out --node height");
    assert_eq!(folder.list("out"), ["albedo-0.png", "one.PNG", "stone_height.png", "wide-0.png"]);
    assert_eq!(folder.picture("out/one.PNG"), folder.picture("out/albedo-0.png"));
    folder.ok("render noise.ron --size 8");
    assert_eq!(folder.picture("noise.png").size, (8, 8));
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let piped = folder().pipe("render - -o - --size 2x1", "\"#808080\"");
    assert_eq!((Picture::decode(&piped.stdout).samples, piped.stderr.as_str()), (vec![128; 6], ""));
}

#[test]
fn a_region_may_lie_outside_the_frame() {
    let folder = folder();
    folder.ok("render noise.ron -o whole.png --size 32");
    folder.ok("render noise.ron -o row.png --size 32 --region -32,33,64,1");
    assert_eq!(
        folder.picture("row.png").samples,
        folder.picture("whole.png").samples[32..64].repeat(2)
    );
}

#[test]
fn json_lists_files_timings_and_cache_counts() {
    let folder = folder();
    folder.write("again.ron", "Perlin()");
    let json = folder
        .ok("render noise.ron again.ron -o out/ --size 16 --threads 2 --simd off --json")
        .json();
    assert_eq!(
        (&json["files"][1]["output"], &json["files"][1]["width"]),
        (&"out".into(), &16.into())
    );
    assert!(folder.path(json["files"][1]["path"].as_str().unwrap()).is_file());
    assert_eq!((&json["cache"]["ran"], &json["cache"]["reused"]), (&1.into(), &1.into()));
    assert_eq!((&json["simd"], &json["threads"]), (&"off".into(), &2.into()));
    assert!(json["timings"]["total_ms"].as_f64() >= json["timings"]["render_ms"].as_f64());
}

#[test]
fn a_flag_is_obeyed_or_refused() {
    let folder = folder();
    for (flags, fragment) in [
        ("--size 0", "from 1"),
        ("--size 70000", "limit of 65536"),
        ("--set cels=4", "`cells`?"),
        ("--set cells=4 --set cells=5", "twice"),
        ("--set cells", "NAME=VALUE"),
        ("--output albeto", "`albedo`?"),
        ("--node hieght", "`height`?"),
        ("--output albedo --output normal", "both be written"),
        ("--depth 32", "8 or 16 bits"),
        ("--region 0,0,0,4", "X,Y,W,H"),
        ("--threads 0", "--threads"),
    ] {
        folder.refuses(&format!("render stone.ron -o out.png {flags}"), fragment);
    }
    folder.refuses("render stone.ron -o out.xyz", ".png");
    folder.refuses("render stone.ron -o {ouput}.png", "`output`?");
    folder.refuses("render stone.ron -o - --json", "standard output");
    folder.refuses("render missing.ron", "cannot read missing.ron");
    assert_eq!(folder.list(""), ["bad.ron", "noise.ron", "stone.ron"]);
}

#[test]
fn one_bad_graph_does_not_stop_the_rest() {
    let folder = folder();
    folder.refuses("render bad.ron noise.ron -o out/ --size 8", "bad.ron:1:15");
    assert_eq!(folder.list("out"), ["noise_out.png"]);
}
