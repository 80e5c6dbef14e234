//! `mesh`.

use serde_json::Value;
use texgraph::mesh::{Export, MeshFormat, Terrain};
use texgraph::{Evaluator, Options};

use crate::support::{Folder, Picture};

const HILLS: &str = r##"Graph(size: (24, 16), wrap: None, nodes: {"h": Fractal(octaves: 3)}, outputs: {
    "color": Colorize(input: "h", stops: [(0, "#031"), (1, "#fed")]),
    "height": "h", "normal": NormalMap(input: "h"), "roughness": 0.2, "metallic": 1})"##;

fn hills() -> Folder {
    Folder::with(&[("g.ron", HILLS)])
}

/// The numbers on each line of an OBJ file that starts with `keyword`.
pub fn rows(obj: &str, keyword: &str) -> Vec<Vec<f32>> {
    let lines = obj.lines().filter_map(|line| line.strip_prefix(keyword)?.strip_prefix(' '));
    let number = |word: &str| word.split('/').next().unwrap().parse().unwrap();
    lines.map(|line| line.split(' ').map(number).collect()).collect()
}

fn obj(folder: &Folder, arguments: &str) -> String {
    folder.ok(&format!("mesh {arguments} -o - --format obj")).text().to_owned()
}

fn levels(folder: &Folder, arguments: &str) -> Vec<f32> {
    rows(&obj(folder, arguments), "v").iter().map(|vertex| vertex[1]).collect()
}

fn write_png(folder: &Folder, size: (u32, u32), color: png::ColorType, bits: u8, data: &[u8]) {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size.0, size.1);
    encoder.set_color(color);
    encoder.set_depth(png::BitDepth::from_u8(bits).unwrap());
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    folder.write("h.png", bytes);
}

/// A GLB's JSON, and where its buffer starts.
pub fn document(glb: &[u8]) -> (Value, usize) {
    let length = u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize;
    (serde_json::from_slice(&glb[20..20 + length]).unwrap(), 28 + length)
}

/// The image that a GLB's material has at a JSON pointer.
pub fn embedded(glb: &[u8], pointer: &str) -> Option<Picture> {
    let (json, buffer) = document(glb);
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let texture = &json["textures"][number(&json["materials"][0].pointer(pointer)?["index"])];
    let view =
        &json["bufferViews"][number(&json["images"][number(&texture["source"])]["bufferView"])];
    Some(Picture::decode(&glb[buffer + number(&view["byteOffset"])..]))
}

pub const COLOR: &str = "/pbrMetallicRoughness/baseColorTexture";

#[test]
fn the_full_grid_has_a_vertex_for_each_height() {
    let folder = Folder::with(&[("g.ron", &HILLS.replace("None", "Both"))]);
    folder.ok("render g.ron -o h.png --output height --depth 16");
    let text = obj(&folder, "g.ron --spacing 2 --height 100");
    assert_eq!((rows(&text, "v").len(), rows(&text, "f").len()), (24 * 16, 2 * 23 * 15));
    let heights = folder.picture("h.png").samples;
    for (index, (vertex, height)) in rows(&text, "v").iter().zip(heights).enumerate() {
        assert_eq!([vertex[0], vertex[2]], [index % 24, index / 24].map(|at| at as f32 * 2.0));
        assert!((vertex[1] - f32::from(height) / 655.35).abs() < 0.001);
    }
    let tile = levels(&folder, "g.ron --tile");
    assert_eq!(tile.len(), 25 * 17);
    assert!(tile[..25] == tile[25 * 16..] && tile.chunks(25).all(|row| row[0] == row[24]));
    assert_eq!(levels(&folder, "g.ron --output roughness --height 10"), [2.0; 24 * 16]);
}

#[test]
fn images_give_their_heights_in_every_encoding() {
    let folder = Folder::with(&[]);
    write_png(&folder, (2, 2), png::ColorType::Grayscale, 16, &[0, 0, 0, 1, 1, 0, 255, 255]);
    assert_eq!(levels(&folder, "h.png --height 65535"), [0.0, 1.0, 256.0, 65535.0]);
    folder.refuses("mesh h.png -o m.stl --encoding terrarium", "8 bits each");
    write_png(
        &folder,
        (2, 2),
        png::ColorType::Rgb,
        8,
        [0, 51, 102, 255].map(|v| [v; 3]).as_flattened(),
    );
    assert_eq!(levels(&folder, "h.png --height 5"), [0.0, 1.0, 2.0, 5.0]);
    assert_eq!(levels(&folder, "h.png --size 5x3").len(), 15);
    write_png(
        &folder,
        (2, 2),
        png::ColorType::Rgb,
        8,
        &[1, 134, 160, 1, 134, 165, 0, 0, 0, 2, 0, 8],
    );
    assert_eq!(levels(&folder, "h.png --encoding terrain-rgb"), [0.0, 0.5, -10_000.0, 3108.0]);
    assert!(folder.ok("mesh h.png -o m.stl").stderr.contains("it is in colour"));
    write_png(
        &folder,
        (2, 2),
        png::ColorType::Rgb,
        8,
        &[128, 0, 0, 128, 1, 64, 127, 255, 0, 137, 219, 68],
    );
    assert_eq!(
        levels(&folder, "h.png --encoding terrarium"),
        [0.0, 1.25, -1.0, 2523.0 + 68.0 / 256.0]
    );

    folder.write("h.r16", [0_u16, 1, 256, 65535, 0, 0].map(u16::to_le_bytes).as_flattened());
    assert_eq!(
        levels(&folder, "h.r16 --size 3x2 --height 65535"),
        [0.0, 1.0, 256.0, 65535.0, 0.0, 0.0]
    );
    folder.refuses("mesh h.r16 -o m.stl", "give its size");
    folder.refuses("mesh h.r16 -o m.stl --size 3", "12 bytes, but 3x3 samples take 18");
    write_png(&folder, (1, 3), png::ColorType::Grayscale, 8, &[0; 3]);
    folder.refuses("mesh h.png -o m.stl", "at least 2x2 samples, but the height field is 1x3");
}

#[test]
fn regions_that_overlap_by_a_sample_share_vertices_and_normals() {
    let folder = hills();
    folder.ok("render g.ron -o h.png --output height --depth 16");
    for (input, left, right, seam) in [
        ("g.ron", "-40,-3,9,12", "-32,-3,20,12", -32.0),
        ("g.ron --max-error 0.02", "16,0,9,30", "24,0,9,30", 24.0),
        ("h.png", "0,0,9,16", "8,0,16,16", 8.0),
    ] {
        let border = |region| {
            let text = obj(&folder, &format!("{input} --region {region}"));
            let vertices = rows(&text, "v").into_iter().zip(rows(&text, "vn"));
            let mut border: Vec<_> = vertices.filter(|(at, _)| at[0] == seam).collect();
            border.sort_by(|a, b| a.0[2].total_cmp(&b.0[2]));
            border
        };
        assert!(border(left).len() > 4, "{input}");
        assert_eq!(border(left), border(right), "{input}");
    }
    let whole = rows(&obj(&folder, "g.ron"), "vn");
    assert_eq!(rows(&obj(&folder, "g.ron --region 5,3,4,4"), "vn")[0], whole[3 * 24 + 5]);
    folder.refuses("mesh h.png -o m.stl --region 20,0,9,9", "within the 24x16 heights");
}

#[test]
fn a_whole_frame_node_meshes_up_to_its_border_and_no_further() {
    let graph = r#"Graph(size: (8, 8), wrap: None, outputs: {"height": Normalize(input: Ramp)})"#;
    let folder = Folder::with(&[("g.ron", graph)]);
    let normals = rows(&obj(&folder, "g.ron --region 0,0,8,4 --height 7"), "vn");
    let is_ramp = |normal: &Vec<f32>| (normal[0] + normal[1]).abs() < 1e-4 && normal[2] == 0.0;
    assert!(normals.len() == 32 && normals.iter().all(is_ramp), "{normals:?}");
    folder.refuses("mesh g.ron -o m.stl --region 4,0,8,4", "Normalize");
}

#[test]
fn flags_choose_the_axes_the_detail_and_the_floor() {
    let folder = hills();
    let last = |flags| rows(&obj(&folder, &format!("g.ron {flags}")), "v").pop().unwrap();
    let level = last("")[1];
    assert_eq!(last("--up z"), [23.0, -15.0, level]);
    assert_eq!(last("--handedness left"), [23.0, level, -15.0]);
    let triangles = |flags| rows(&obj(&folder, &format!("g.ron {flags}")), "f").len();
    assert!((48..=50).contains(&triangles("--max-triangles 50")));
    assert!(triangles("--max-error 0.1") < triangles("--max-error 0.02"));
    let lowest = |flags| levels(&folder, flags).into_iter().fold(f32::MAX, f32::min);
    assert_eq!(lowest("g.ron --solid --floor -3"), -3.0);
    assert_eq!(lowest("g.ron --solid --base 2"), lowest("g.ron") - 2.0);
    let stopped = folder.ok("mesh g.ron -o m.stl --max-triangles 9 --max-error 0.001");
    assert!(stopped.stderr.contains("before --max-error"));
}

#[test]
fn a_glb_holds_the_maps_and_equals_the_librarys() {
    let folder = hills();
    let glb = |flags| folder.ok(&format!("mesh g.ron -o - --format glb {flags}")).stdout;
    let program =
        texgraph::load(folder.path("g.ron")).unwrap().compile(&Options::default()).unwrap();
    let export = Export::new(MeshFormat::Glb, "g");
    let mut bytes = Vec::new();
    Terrain::render(&Evaluator::default(), &program, export).unwrap().write(&mut bytes).unwrap();
    assert_eq!(glb(""), bytes);

    folder.ok("render g.ron -o {output}.png");
    assert_eq!(embedded(&bytes, COLOR), Some(folder.picture("color.png")));
    assert_eq!(embedded(&bytes, "/normalTexture").unwrap().size, (24, 16));
    let packed = embedded(&bytes, "/pbrMetallicRoughness/metallicRoughnessTexture").unwrap();
    assert_eq!(packed.samples[..3], [255, 51, 255]);
    assert_eq!(embedded(&glb("--maps color"), "/normalTexture"), None);
    assert_eq!(embedded(&glb("--maps none"), COLOR), None);
    let draped = embedded(&glb("--texture normal.png"), COLOR).unwrap();
    assert_eq!(draped.samples, folder.picture("normal.png").samples);
    folder.ok("render g.ron -o part.png --region -2,3,5,4");
    assert_eq!(embedded(&glb("--region -2,3,5,4"), COLOR), Some(folder.picture("part.png")));
}

#[test]
fn a_jpeg_texture_is_kept_unless_readers_would_refuse_it() {
    let folder = hills();
    folder.write("red.jpg", include_bytes!("cmyk.jpg"));
    let glb = folder.ok("mesh g.ron -o - --format glb --texture red.jpg").stdout;
    let red = embedded(&glb, COLOR).unwrap().samples;
    assert!(red[0] > 250 && red[1] < 5 && red[2] < 5, "{red:?}");
    folder.ok("render g.ron -o rgb.jpg");
    folder.ok("mesh g.ron -o m.obj --texture rgb.jpg");
    assert_eq!(folder.read("m_albedo.jpg"), folder.read("rgb.jpg"));
}

#[test]
fn an_obj_comes_with_its_material() {
    let folder = hills();
    folder.ok("mesh g.ron -o out/my~hill.obj");
    let library = String::from_utf8(folder.read("out/my_hill.mtl")).unwrap();
    assert!(folder.read("out/my hill.obj").starts_with(b"mtllib my_hill.mtl\n"));
    for (keyword, map) in [("map_Kd", "albedo"), ("norm", "normal"), ("map_Pr", "roughness")] {
        assert!(library.contains(&format!("{keyword} my_hill_{map}.png\n")), "{library}");
    }
    assert_eq!(folder.picture("out/my_hill_roughness.png").samples, [51; 24 * 16]);
    assert_eq!(folder.list("out").len(), 6);
}

#[test]
fn mesh_refuses_what_it_cannot_obey_and_leaves_no_file() {
    let folder = hills();
    folder.ok("render g.ron -o m_albedo.png");
    for (flags, fragment) in [
        ("-o m.ply", ".obj, .glb, .stl"),
        ("-o -", "needs --format"),
        ("-o m.glb --format stl", "contradicts"),
        ("-o g.ron --format stl", "which is an input"),
        ("-o m.obj --texture m_albedo.png", "which is an input"),
        ("-o m.stl --texture m_albedo.png", "STL holds no texture"),
        ("-o m.glb --texture missing.png", "cannot read missing.png"),
        ("-o m.obj --tile", "wrap: None"),
        ("-o m.obj --spacing 0", "spacing must be"),
        ("-o m.obj --height -1", "height must be"),
        ("-o m.obj --max-error nan", "error must be"),
        ("-o m.obj --solid --floor 99", "must be below"),
        ("-o m.obj --base 1", "--solid"),
        ("-o m.obj --region 0,0,1,5", "at least 2x2"),
        ("-o m.obj --output heigth", "height"),
    ] {
        folder.refuses(&format!("mesh g.ron {flags}"), fragment);
    }
    assert_eq!(folder.list("."), ["g.ron", "m_albedo.png"]);
}
