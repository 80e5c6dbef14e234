//! A material's relief, opacity and normals, in each command that shows or exports it.

use crate::mesh::{COLOR, document, embedded, rows};
use crate::support::{Folder, Picture};

const DOME: &str = r##"Graph(
    size: 33,
    nodes: {"dome": Expr(code: "0.5 + 0.5 * cos(pi * min(1, 2.2 * length(vec2(x - 0.5, y - 0.5))))")},
    outputs: {"albedo": "#999", "normal": NormalMap(input: "dome", height: 0.1), "height": "dome"},
)"##;

/// The albedo's own alpha must give way.
const LEAF: &str = r##"Graph(size: (4, 2), material: Material(
    albedo: "#33cc6680", height: Perlin, opacity: Expr(code: "x < 0.5"), relief: 0.25))"##;

const CUT_OUT: [u16; 16] = [51, 204, 102, 255, 51, 204, 102, 255, 51, 204, 102, 0, 51, 204, 102, 0];

fn folder() -> Folder {
    Folder::with(&[("dome.ron", DOME), ("leaf.ron", LEAF)])
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn godot_gets_the_relief_and_no_metal_that_was_not_asked_for() {
    let folder = folder();
    folder.ok("render dome.ron leaf.ron --target godot");
    let (dome, leaf) = (text(&folder, "dome.tres"), text(&folder, "leaf.tres"));
    assert!(dome.starts_with(r#"[gd_resource type="StandardMaterial3D""#), "{dome}");
    assert!(dome.contains("heightmap_scale = 10.0\n") && !dome.contains("metallic"), "{dome}");
    assert!(leaf.contains("ORMMaterial3D") && leaf.contains("heightmap_scale = 25.0\n"), "{leaf}");
    folder.ok("render leaf.ron --target godot --region 0,0,2,2");
    assert!(text(&folder, "leaf.tres").contains("heightmap_scale = 50.0\n"));
}

#[test]
fn the_relief_is_the_default_of_meshes_and_previews() {
    let folder = folder();
    let top = |flags: &str| {
        let obj = folder.ok(&format!("mesh dome.ron -o - --format obj {flags}"));
        rows(obj.text(), "v").iter().map(|vertex| vertex[1]).fold(0.0, f32::max)
    };
    assert_eq!([top(""), top("--spacing 2"), top("--height 5")], [3.3, 6.6, 5.0]);
    // It is the relief of `height`, and of no other output.
    assert!((top("--output albedo") - 0.6 * 0.2 * 33.0).abs() < 1e-4);
    for (height, expected) in [(", height: 0.05", 1.65), ("", 6.6)] {
        folder.write("dome.ron", DOME.replace(", height: 0.1", height));
        assert_eq!(top(""), expected);
    }

    for command in ["preview", "preview --shape terrain", "sheet --sweep seed=1,2 --lit"] {
        let draw = |flags: &str| {
            folder.ok(&format!("{command} leaf.ron --size 24 --map-size 16 -o - {flags}")).stdout
        };
        assert!(draw("") == draw("--relief 0.25") && draw("") != draw("--relief 0.1"), "{command}");
    }
}

#[test]
fn opacity_becomes_the_alpha_of_the_albedo() {
    let folder = folder();
    for flags in ["godot", "gltf", "unity", "unreal --output albedo"] {
        folder.ok(&format!("render leaf.ron -o maps/ --target {flags}"));
        assert_eq!(folder.picture("maps/leaf_albedo.png").samples[..16], CUT_OUT, "{flags}");
    }
    assert!(!folder.path("maps/leaf_opacity.png").exists());
    assert!(text(&folder, "maps/leaf.tres").contains("transparency = 1\n"));
    assert!(text(&folder, "maps/leaf.gltf").contains(r#""alphaMode": "BLEND""#));

    let glb = folder.ok("mesh leaf.ron -o - --format glb --maps color").stdout;
    assert_eq!(embedded(&glb, COLOR).unwrap().samples[..16], CUT_OUT);
    assert_eq!(document(&glb).0["materials"][0]["alphaMode"], "MASK");
    folder.write("glass.ron", "Material(opacity: 0.2)");
    let glass = folder.ok("mesh glass.ron --size 2 -o - --format glb").stdout;
    assert_eq!(document(&glass).0["materials"][0]["alphaMode"], "BLEND");
    let opaque = folder.ok("mesh dome.ron -o - --format glb").stdout;
    assert!(document(&opaque).0["materials"][0]["alphaMode"].is_null());
    folder.ok("mesh leaf.ron -o m.obj");
    assert_eq!(folder.picture("m_albedo.png").samples[..16], CUT_OUT);
    assert!(text(&folder, "m.mtl").contains("map_d m_albedo.png\n"));

    folder.write("bare.ron", "Material(opacity: 0.2)");
    folder.ok("render bare.ron --size 1 --target gltf");
    assert_eq!(folder.picture("bare_albedo.png").samples, [255, 255, 255, 51]);
}

#[test]
fn previews_show_opacity_as_they_do_alpha() {
    let draw = |maps: &str| {
        let folder = Folder::with(&[("g.ron", &format!("Material({maps})"))]);
        folder.ok("preview g.ron --size 16 --map-size 8 -o -").stdout
    };
    let clear = draw(r##"albedo: "#3c68", opacity: 0.2"##);
    assert!(clear == draw(r##"albedo: Opacity(input: "#3c6", amount: 0.2)"##));
    assert!(clear != draw(r##"albedo: "#3c6""##));
}

#[test]
fn without_a_material_an_output_called_opacity_keeps_its_file() {
    let graph = r##"Graph(size: 2, outputs: {"albedo": "#3c6", "opacity": 0.2})"##;
    let folder = Folder::with(&[("g.ron", graph)]);
    folder.ok("render g.ron -o maps/ --target godot");
    assert_eq!(folder.list("maps"), ["g.tres", "g_albedo.png", "g_opacity.png"]);
    assert_eq!(folder.picture("maps/g_albedo.png").channels, 3);
    assert!(!text(&folder, "maps/g.tres").contains("transparency"));
}

#[test]
fn data_maps_are_data_even_if_a_colour_made_them() {
    let graph = r##"Graph(size: 4, outputs: {
        "albedo": "#888", "normal": "#8080ff", "roughness": "#888", "emission": "#888"})"##;
    let folder = Folder::with(&[("g.ron", graph)]);
    for format in ["exr", "png", "dds"] {
        folder.ok(&format!("render g.ron -o {{output}}.{format}"));
    }
    for (map, is_color) in
        [("albedo", true), ("normal", false), ("roughness", false), ("emission", true)]
    {
        let stored = texgraph::load_image(folder.path(&format!("{map}.exr")), false).unwrap();
        let red = stored.texture().pixel(0, 0)[0];
        assert_eq!((0.5..0.54).contains(&red), !is_color, "{map}: {red}");
        assert_eq!(folder.picture(&format!("{map}.png")).srgb, is_color, "{map}");
        const BC7_SRGB: u8 = 99;
        assert_eq!(folder.read(&format!("{map}.dds"))[128] == BC7_SRGB, is_color, "{map}");
    }
}

fn normal_map(folder: &Folder, arguments: &str) -> Picture {
    embedded(&folder.ok(&format!("mesh {arguments} -o - --format glb")).stdout, "/normalTexture")
        .unwrap()
}

#[test]
fn a_mesh_s_normal_map_leaves_out_the_slopes_of_its_heights() {
    let folder = folder();
    let hills = |wrap: &str, normal: &str| {
        let nodes =
            r#"{"h": Fractal(octaves: 2), "grain": NormalMap(input: White, height: 0.002)}"#;
        let outputs = format!(r#"{{"height": "h", "normal": {normal}}}"#);
        folder.write(
            "g.ron",
            format!("Graph(size: (48, 40), wrap: {wrap}, nodes: {nodes}, outputs: {outputs})"),
        );
    };
    for (wrap, flags) in
        [("Both", ""), ("Both", "--tile"), ("None", "--height 30"), ("None", "--region -3,5,9,9")]
    {
        hills(wrap, r#"NormalMap(input: "h", height: 0.3)"#);
        for graph in ["g.ron", "dome.ron"] {
            let map = normal_map(&folder, &format!("{graph} {flags}"));
            assert!(map.samples.chunks(3).all(|pixel| pixel == [128, 128, 255]), "{graph} {flags}");
        }
    }

    hills("Both", r#""grain""#);
    folder.ok("render g.ron -o grain.png --output normal");
    let grain = folder.picture("grain.png");
    assert_eq!(normal_map(&folder, "g.ron"), grain);
    hills(
        "Both",
        r#"NormalMap(input: Expr(code: "0.3 * h + 0.002 * w", inputs: {"w": White}), height: 1)"#,
    );
    let mixed = normal_map(&folder, "g.ron --tile").samples;
    assert!(mixed.iter().zip(&grain.samples).all(|(own, alone)| own.abs_diff(*alone) <= 2));
}

#[test]
fn an_adaptive_mesh_s_normal_map_holds_the_slopes_that_it_lost() {
    let folder = folder();
    // Two level triangles are left, so the map is that of a flat surface.
    let baked = normal_map(&folder, "dome.ron --max-triangles 2").samples;
    folder.ok("render dome.ron -o flat.png --output normal");
    let flat = folder.picture("flat.png").samples;
    assert!(flat.iter().any(|&level| level < 100));
    assert!(baked.iter().zip(flat).all(|(own, flat)| own.abs_diff(flat) <= 2));
    let fine = normal_map(&folder, "dome.ron --max-error 0").samples;
    assert!(fine.chunks(3).all(|pixel| pixel[..2].iter().all(|level| level.abs_diff(128) <= 4)));
}

#[test]
fn an_obj_has_highlights_as_sharp_as_its_roughness() {
    let folder = Folder::with(&[("g.ron", "Material(height: Perlin, roughness: 0.2)")]);
    folder.ok("mesh g.ron --size 4 -o m.obj");
    assert!(text(&folder, "m.mtl").contains("Ks 0.5 0.5 0.5\nNs 640\nillum 2\n"));
}
