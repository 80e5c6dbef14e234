//! The flags that prepare pictures for a game. The library's tests hold their pixels.

use crate::support::Folder;

const PADDING: &str =
    r##"Transform(input: Opacity(input: "#ffffff", amount: Expr(code: "x < 0.5")), scale: 0.5)"##;
const SMOKE: &str = r##"Graph(size: (6, 4), nodes: {"still": Fractal}, material: Material(
    albedo: "#abc", height: "still", opacity: Perlin(phase: "$time")))"##;

fn folder() -> Folder {
    Folder::with(&[("cut.ron", PADDING), ("smoke.ron", SMOKE), ("gray.ron", "Perlin")])
}

#[test]
fn padding_whitens_the_clear_pixels_of_a_white_cut_out() {
    let folder = folder();
    folder.ok("render cut.ron --size 16 --pad");
    let samples = folder.picture("cut.png").samples;
    assert!(samples.chunks(4).all(|pixel| pixel[..3] == [255; 3]));
    assert!(samples.chunks(4).any(|pixel| pixel[3] == 0));
}

#[test]
fn an_alpha_cutoff_makes_material_files_cut_out() {
    let folder = folder();
    for (target, file, lines) in [
        ("godot", "smoke.tres", ["transparency = 2\n", "alpha_scissor_threshold = 0.3\n"]),
        ("gltf", "smoke.gltf", [r#""alphaMode": "MASK""#, "\"alphaCutoff\": 0.3\n"]),
    ] {
        folder.ok(&format!("render smoke.ron --target {target} --alpha-cutoff 0.3"));
        let text = String::from_utf8(folder.read(file)).unwrap();
        assert!(lines.iter().all(|line| text.contains(line)), "{text}");
    }
    let dds =
        |size| folder.ok(&format!("render smoke.ron --target godot --format dds --size {size}"));
    assert!(dds("12").stderr.contains("powers of two") && !dds("8").stderr.contains("warning"));
}

#[test]
fn an_atlas_is_one_file_and_runs_what_frames_do() {
    let folder = folder();
    let report =
        |flags| folder.ok(&format!("render smoke.ron -o out/ --json --frames 6 {flags}")).json();
    assert_eq!(report("--atlas 3x2")["cache"], report("")["cache"]);
    assert_eq!(folder.picture("out/smoke_opacity.png").size, (18, 8));
    folder.ok("render smoke.ron -o both/ --frames 2 --atlas 2x1 --seeds 1..2 --target gltf");
    let albedo = folder.picture("both/smoke_albedo_2.png");
    assert_eq!((albedo.size, albedo.channels), ((12, 4), 4));
    let spare = folder
        .ok("render gray.ron cut.ron --size 4 --seeds 1..3 --atlas 2x2 --shard 2/2 -o seeds/");
    assert!(spare.stderr.contains("empty cells: 1"));
    assert_eq!(folder.list("seeds"), ["gray_out.png"]);
}

#[test]
fn a_flag_that_can_have_no_effect_is_refused() {
    let folder = folder();
    for (arguments, fragment) in [
        ("gray.ron --pad", "--pad would have no effect"),
        ("cut.ron --pad -o a.exr", "--pad would have no effect"),
        ("cut.ron --pad -o a.gif", "--pad would have no effect"),
        ("cut.ron --dither -o a.exr --depth 16", "--dither would have no effect"),
        ("cut.ron --dither -o a.tif --depth 32", "--dither would have no effect"),
        ("cut.ron --alpha-cutoff 0.5", "--alpha-cutoff would have no effect"),
        ("cut.ron --alpha-cutoff 0.5 -o a.dds --no-mipmaps", "DDS with mipmaps"),
        ("gray.ron --alpha-cutoff 0.5 -o a.dds", "colour with alpha"),
        ("smoke.ron --alpha-cutoff 0.5 --target unity", "glTF or Godot"),
        ("cut.ron --alpha-cutoff 1.5 -o a.dds", "below 1"),
        ("cut.ron --supersample 0", "from 1 to 16"),
        ("cut.ron --supersample 16 --size 60000", "limit"),
        ("cut.ron --atlas 2x2", "--frames or --seeds"),
        ("cut.ron --atlas 2x2 --frames 5", "from 1 to 4 frames, not 5"),
        ("cut.ron --atlas 2x2 --seeds 0..4", "from 1 to 4 seeds, not 5"),
        ("cut.ron --atlas 200x200 --frames 5", "10000 cells"),
        ("cut.ron --atlas 2x2 --frames 4 --fps 9 -o a.gif", "--fps"),
        ("cut.ron --atlas 2x2 --frames 4 --tiles 2x2", "--tiles"),
        ("cut.ron --atlas 2x2 --frames 4 -o {frame}.png", "no {frame}"),
        ("cut.ron --atlas 2x2 --seeds 1..4 -o {seed}.png", "no {seed}"),
        ("cut.ron --atlas 20x1 --frames 4 -o a.webp", "16383"),
        ("smoke.ron --target godot --frames 4", "except in an --atlas"),
    ] {
        folder.refuses(&format!("render {arguments}"), fragment);
    }
    assert_eq!(folder.list(""), ["cut.ron", "gray.ron", "smoke.ron"]);
}

#[test]
fn what_a_broken_graph_reads_is_not_overwritten() {
    let folder = Folder::with(&[("a.ron", "Perlin"), ("a.png", "precious")]);
    folder.write("parts/c.ron", r#"Image(path: "../a.png")"#);
    for (broken, flags) in [
        (r#"Invret(input: Image(path: "a.png"))"#, ""),
        (r#"Invert(input: Image(path: "a.png")"#, ""),
        (r#"Invert(input: Image(path: "a.png))"#, ""),
        (r#"Blur(sigma: -1, input: Image(pth: "./a.png"))"#, "--shard 1/2"),
        (r#"Invret(input: Use(path: "parts\\c.ron"))"#, ""),
        (r#"Graph(size: 0, outputs: {"out": Use(path: "parts/c.ron")})"#, ""),
    ] {
        folder.write("b.ron", broken);
        for graphs in ["a.ron b.ron", "b.ron a.ron"] {
            folder.refuses(&format!("render {graphs} {flags}"), "a.png, which is an input");
        }
        assert!(folder.pipe("render a.ron -", broken).stderr.contains("which is an input"));
    }
    folder.write("a.ron", r#"Graph(params: {"photo": ""}, outputs: {"out": 1})"#);
    folder
        .write("b.ron", r#"Graph(params: {"photo": ""}, outputs: {"out": Imag(path: "$photo")})"#);
    folder.refuses("render a.ron b.ron --set photo=a.png", "which is an input");
    assert_eq!(folder.read("a.png"), b"precious");
}

#[test]
fn shards_do_not_depend_on_the_order_of_the_graphs() {
    let folder = Folder::with(&[("a.ron", "1"), ("B.ron", "1"), ("c.ron", "1")]);
    for (out, graphs) in
        ["a.ron B.ron c.ron", "B.ron a.ron c.ron", "./c.ron B.ron a.ron"].iter().enumerate()
    {
        folder.ok(&format!("render {graphs} --size 1 --shard 1/2 -o {out}/{{graph}}.png"));
        assert_eq!(folder.list(&out.to_string()), ["B.png", "c.png"]);
    }
}
