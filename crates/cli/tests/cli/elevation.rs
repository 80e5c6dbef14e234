//! Elevation files in `mesh`, `preview` and `Heightmap`. Each grid in `terrain/` is 3x3, and runs
//! from 100 to 140 m in cells of 30 m unless its name says otherwise.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use crate::support::Folder;

const GRID: [f32; 9] = [100.0, 110.0, 120.0, 110.0, 120.0, 130.0, 120.0, 130.0, 140.0];

pub fn cases() -> Folder {
    let folder = Folder::with(&[]);
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/terrain");
    for entry in fs::read_dir(cases).unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    folder
}

struct Meshed {
    vertices: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    said: String,
}

fn mesh(folder: &Folder, arguments: &str) -> Meshed {
    let finished = folder.ok(&format!("mesh {arguments} -o - --format obj"));
    let vectors = |keyword: &str| {
        let lines = finished.text().lines().filter_map(|line| line.strip_prefix(keyword));
        let numbers =
            |line: &str| line.split(' ').map(|it| it.parse().unwrap()).collect::<Vec<_>>();
        lines.map(|line| numbers(line).try_into().unwrap()).collect()
    };
    Meshed { vertices: vectors("v "), normals: vectors("vn "), said: finished.stderr.clone() }
}

fn bounds(points: &[[f32; 3]]) -> [[f32; 3]; 2] {
    [f32::min, f32::max]
        .map(|pick| [0, 1, 2].map(|axis| points.iter().map(|it| it[axis]).reduce(pick).unwrap()))
}

#[track_caller]
fn assert_near(found: &[f32], expected: &[f32], slack: f32) {
    let is_near = |(a, b): (&f32, &f32)| (a - b).abs() <= slack;
    let agree = found.len() == expected.len() && found.iter().zip(expected).all(is_near);
    assert!(agree, "{found:?} is not {expected:?}");
}

impl Meshed {
    fn extents(&self) -> [f32; 3] {
        let [low, high] = bounds(&self.vertices);
        [0, 1, 2].map(|axis| high[axis] - low[axis])
    }

    fn levels(&self) -> Vec<f32> {
        self.vertices.iter().map(|vertex| vertex[1]).collect()
    }

    #[track_caller]
    fn says(self, fragment: &str) -> Self {
        assert!(self.said.contains(fragment), "no {fragment:?} in {:?}", self.said);
        self
    }
}

/// An ESRI grid with cells of 30 m.
fn grid(side: usize, height: impl Fn(f32, f32) -> f32) -> String {
    let heights = (0..side * side).map(|at| height((at % side) as f32, (at / side) as f32));
    let heights: Vec<String> = heights.map(|height| height.to_string()).collect();
    format!(
        "ncols {side}\nnrows {side}\nxllcorner 0\nyllcorner 0\ncellsize 30\n{}",
        heights.join(" ")
    )
}

fn hills(x: f32, y: f32) -> f32 {
    (500.0 + 200.0 * (x / 7.0).sin() * (y / 5.0).cos()).round()
}

#[test]
fn a_georeferenced_file_gives_a_true_model_in_silence() {
    let folder = cases();
    for name in ["int16.tif", "zstd.tif", "tiny.asc"] {
        // Its content tells its format, whatever its name.
        folder.write("land.dat", folder.read(name));
        for meshed in [name, "land.dat"].map(|input| mesh(&folder, input)) {
            assert_eq!((meshed.extents(), &meshed.said[..]), ([60.0, 40.0, 60.0], ""), "{name}");
            assert_eq!(meshed.levels(), GRID, "{name}");
        }
    }
}

#[test]
fn cells_need_not_be_square() {
    let folder = cases();
    for arguments in
        ["cells_20x30.tif", "int16.tif --spacing 20,30", "cells_20x30.tif --max-error 1m"]
    {
        let meshed = mesh(&folder, arguments);
        assert_eq!(meshed.extents(), [40.0, 40.0, 60.0]);
        // The plane rises by 10 in 20 across, and by 10 in 30 down.
        let plane = [-3.0 / 7.0, 6.0 / 7.0, -2.0 / 7.0];
        meshed.normals.iter().for_each(|normal| assert_near(normal, &plane, 1e-5));
    }
    assert_eq!(mesh(&folder, "cells_20x30.tif --spacing 1").extents(), [2.0, 40.0, 2.0]);
    assert_eq!(mesh(&folder, "cells_20x30.tif --size 6").vertices[7][0], 10.0);
}

#[test]
fn voids_are_filled_and_counted() {
    let folder = cases();
    assert_near(&mesh(&folder, "nodata_f32.tif").says("1 void ").levels(), &GRID, 1e-3);
    assert_near(
        &mesh(&folder, "int16.tif --nodata 140").says("1 void ").extents(),
        &[60.0, 30.0, 60.0],
        1e-3,
    );

    // A saddle is its own membrane, so a hole in it must close without a trace.
    let saddle = |x: f32, y: f32| 900.0 + 3.0 * x + (x - 70.0) * (y - 50.0) / 20.0;
    let is_void = |x: f32, y: f32| (x - 77.0).hypot(y - 70.0) < 60.0;
    let count = (0..150 * 150).filter(|at| is_void((at % 150) as f32, (at / 150) as f32)).count();
    folder.write("whole.asc", grid(150, saddle));
    let whole = mesh(&folder, "whole.asc").levels();
    for mark in [-9999.0, f32::NAN, f32::MIN] {
        folder
            .write("holed.asc", grid(150, |x, y| if is_void(x, y) { mark } else { saddle(x, y) }));
        let filled = mesh(&folder, "holed.asc").says(&format!("{count} voids")).levels();
        let worst = filled.iter().zip(&whole).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(worst < 0.25, "{worst}");
    }
    folder.write("unmarked.asc", grid(3, |x, _| if x == 0.0 { -32768.0 } else { x }));
    mesh(&folder, "unmarked.asc").says("--nodata -32768");
    folder.write("empty.asc", grid(3, |_, _| -9999.0));
    folder.refuses("mesh empty.asc -o m.stl", "every sample is a void");
}

#[test]
fn transparent_pixels_and_marked_levels_are_voids() {
    let code = "vec4(0.2, 0.2, 0.2, 1) * step(0.25, x)";
    let folder = Folder::with(&[("g.ron", &format!("Expr(code: {code:?})"))]);
    folder.ok("render g.ron --size 4 -o clear.png");
    let filled = mesh(&folder, "clear.png --height 10").says("4 voids").levels();
    assert_near(&filled, &[2.0; 16], 1e-5);
    folder.write("g.ron", r#"Expr(code: "0.2 + 0.8 * step(0.75, x)")"#);
    for (depth, white) in [(8, 255), (16, 65535)] {
        folder.ok(&format!("render g.ron --size 4 --depth {depth} -o gray.png"));
        let filled = mesh(&folder, &format!("gray.png --height 10 --nodata {white}"));
        assert_near(&filled.says("4 voids").levels(), &[2.0; 16], 1e-5);
    }
}

#[test]
fn an_srtm_tile_takes_its_place_from_its_name() {
    let folder = cases();
    assert_eq!(mesh(&folder, "tiny.hgt").says("N44W072.hgt").says("--spacing").levels(), GRID);
    assert_eq!(mesh(&folder, "tiny.hgt --spacing 30").said, "");
    // A degree at 60.5 degrees spans 54,954 m east and 111,421 m north.
    for name in ["N60E010.hgt", "s61w070.SRTMGL3.HGT"] {
        folder.write(name, folder.read("tiny.hgt"));
        assert_near(&mesh(&folder, name).extents(), &[54_954.0, 40.0, 111_421.0], 2.0);
    }
}

#[test]
fn raw_files_are_read_in_any_type_and_a_wrong_byte_order_is_noticed() {
    let folder = cases();
    for arguments in ["little.raw", "big_endian.r16 --raw u16be"] {
        let meshed = mesh(&folder, &format!("{arguments} --height 65535"));
        assert_near(&meshed.levels(), &GRID, 1e-4);
        assert_eq!(meshed.said, "");
    }
    mesh(&folder, "big_endian.r16").says("`--raw u16be`");

    let levels = GRID.map(|height| height - 15.0);
    macro_rules! check {
        ($($type:ident $flags:literal),*) => {$(
            let little = levels.map(|level| (level as $type).to_le_bytes());
            let big = levels.map(|level| (level as $type).to_be_bytes());
            let orders = if little == big { ["", ""] } else { ["le", "be"] };
            for (bytes, order) in [little, big].iter().zip(orders) {
                folder.write("land.bin", bytes.as_flattened());
                let flags = format!("--raw {}{order} --spacing 1 {}", stringify!($type), $flags);
                let meshed = mesh(&folder, &format!("land.bin {flags}"));
                assert_near(&meshed.levels(), &levels, 1e-4);
                assert_eq!(meshed.said, "", "{flags}");
            }
        )*};
    }
    check!(u8 "--height 255", i8 "", u16 "--height 65535", i16 "", u32 "--height 4294967295");
    check!(i32 "", f32 "", f64 "");
    folder.write("land.r32", levels.map(f32::to_be_bytes).as_flattened());
    mesh(&folder, "land.r32").says("`--raw f32be`");
    folder.write("floats.raw", levels.map(f32::to_le_bytes).as_flattened());
    assert_eq!(mesh(&folder, "floats.raw").says("`--raw f32le`").levels(), levels);
    folder.write("land_3x2.raw", &folder.read("little.raw")[..12]);
    assert_eq!(mesh(&folder, "land_3x2.raw").vertices[5][0], 2.0);
}

#[test]
fn released_flags_keep_their_meaning_and_lengths_spare_the_arithmetic() {
    let folder = cases();
    assert_eq!(mesh(&folder, "int16.tif --height 32767").levels(), GRID);
    for doubled in ["int16.tif --height 65534", "zstd.tif --height 2", "int16.tif --exaggerate 2"] {
        assert_eq!(mesh(&folder, doubled).levels(), GRID.map(|height| 2.0 * height));
    }
    let heights = (0..41 * 41).map(|at| hills((at % 41) as f32, (at / 41) as f32) as i16);
    folder.write("h.hgt", heights.flat_map(i16::to_be_bytes).collect::<Vec<_>>());
    let count = |flags: &str| {
        let meshed = mesh(&folder, &format!("h.hgt --spacing 30 {flags}"));
        assert_eq!(meshed.said, "");
        meshed.vertices.len()
    };
    let expected = count(&format!("--height 32767 --max-error {}", 5.1 / 32767.0));
    assert!((50..41 * 41 / 2).contains(&expected), "{expected}");
    for flags in ["5.1m", "510cm", "16.7323ft", "5.1m --exaggerate 3", "5.1m --height 100"] {
        assert_eq!(count(&format!("--max-error {flags}")), expected, "{flags}");
    }
    // As fractions the heights are rounded, which breaks ties otherwise.
    assert!(count("--raw u16be --height 65535 --max-error 5.1m").abs_diff(expected) < 10);
    mesh(&folder, "h.hgt --max-error 5").says("comes out flat").says("`5m`");
    mesh(&folder, "h.hgt --max-error 1km").says("comes out flat");
}

/// The corners of each triangle, having checked that each edge has two faces wound oppositely.
fn watertight(stl: &[u8]) -> Vec<[f32; 3]> {
    let number = |bytes: &[u8]| f32::from_le_bytes(bytes.try_into().unwrap());
    let corner = |bytes: &[u8]| [0, 4, 8].map(|at| number(&bytes[at..at + 4]));
    let corners: Vec<_> =
        stl[84..].chunks(50).flat_map(|face| face[12..48].chunks(12).map(corner)).collect();
    let mut edges = HashMap::<_, usize>::new();
    for face in corners.chunks(3) {
        for at in 0..3 {
            let ends = [face[at], face[(at + 1) % 3]].map(|end| end.map(f32::to_bits));
            *edges.entry(ends).or_default() += 1;
        }
    }
    assert!(edges.iter().all(|(&[a, b], &count)| count == 1 && edges.contains_key(&[b, a])));
    corners
}

#[test]
fn a_print_is_a_solid_of_that_size_on_the_bed() {
    let folder = cases();
    folder.write("hills.asc", grid(41, hills));
    folder.write("g.ron", "Graph(size: (9, 5), outputs: {\"height\": 0.5})");
    for (arguments, size) in [
        ("cells_20x30.tif --print 120mm", [80.0, 120.0, 82.4]),
        ("cells_20x30.tif --print 12cm --base 5 --exaggerate 0.5", [80.0, 120.0, 45.0]),
        ("int16.tif --print 60 --floor 0", [60.0, 60.0, 140.0]),
        ("int16.tif --print 60 --region 1,0,2,3", [30.0, 60.0, 32.0]),
        ("hills.asc --print 120mm --max-error 0.05mm", [120.0, 120.0, 42.4]),
        ("g.ron --print 2in", [50.8, 25.4, 2.0]),
        ("g.ron --print 90 --tile", [90.0, 50.0, 2.0]),
    ] {
        let said = folder.ok(&format!("mesh {arguments} -o m.stl")).stderr;
        assert!(!said.contains("warning") && !said.contains("note"), "{said}");
        let [low, high] = bounds(&watertight(&folder.read("m.stl")));
        assert_eq!(low, [0.0; 3], "{arguments}");
        assert_near(&high, &size, 0.11);
    }
    let said = |flags: &str| folder.ok(&format!("mesh int16.tif -o m.stl {flags}")).stderr;
    assert!(said("").contains("--print") && !said("--up z").contains("--print"));
    assert!(said("--print 100 --exaggerate 0.01").contains("only 0.667 mm tall"));
}

#[test]
fn what_cannot_be_read_or_obeyed_is_named() {
    let folder = cases();
    let text = String::from_utf8(folder.read("tiny.asc")).unwrap();
    folder.write("short.asc", text.replace(" 140", ""));
    folder.write("long.asc", text.clone() + " 150");
    folder.write("word.asc", text.replace("140", "high"));
    folder.write("huge.asc", text.replace("ncols 3", "ncols 3e30"));
    folder.write("rowless.asc", text.replace("nrows 3", ""));
    folder.write("short.hgt", [0; 17]);
    folder.write("short.tif", &folder.read("int16.tif")[..370]);
    for (arguments, fragment) in [
        ("short.asc", "cut off"),
        ("long.asc", "more than the 3x3"),
        ("word.asc", "\"high\" for the height in row 3, column 3"),
        ("huge.asc", "cut off"),
        ("rowless.asc", "needs `nrows`"),
        ("short.hgt", "17 bytes"),
        ("short.tif", "cut off"),
        ("little.raw --raw f32le", "no square of 32-bit samples"),
        ("tiny.hgt --encoding terrarium", "8 bits each"),
        ("octagon.ron --nodata 0", "--nodata is for an image"),
        ("octagon.ron --raw u8", "--raw is for an image"),
        ("int16.tif --print 0", "print's size must be"),
        ("int16.tif --exaggerate -1", "exaggeration must be"),
        ("int16.tif --spacing 1,0", "spacing must be"),
        ("int16.tif --max-error 5yd", "mm, cm, m"),
    ] {
        folder.refuses(&format!("mesh {arguments} -o m.stl"), fragment);
    }
    folder.refuses("render tiny.asc", "Heightmap(path: ..)");
}

#[test]
fn a_preview_is_true_to_scale_from_any_format() {
    let folder = cases();
    let preview = |input: &str| folder.ok(&format!("preview {input} --size 32 -o -")).stdout;
    let expected = preview("zstd.tif");
    for input in ["int16.tif", "tiny.asc"] {
        assert!(preview(input) == expected, "{input}");
    }
    assert!(preview("cells_20x30.tif") != expected);
    // A metre is a ninetieth of the width.
    assert!(preview(&format!("zstd.tif --relief {}", 1.0_f32 / 90.0)) == expected);
    let doubled = preview(&format!("zstd.tif --relief {}", 2.0_f32 / 90.0));
    assert!(doubled != expected && preview("int16.tif --exaggerate 2") == doubled);
    folder.refuses("preview little.raw --exaggerate 2", "--relief");
    folder.refuses("preview octagon.ron --exaggerate 2", "--relief");
    assert!(preview("int16.tif --relief 255.9921875") == preview("zstd.tif --relief 0.0078125"));
}

#[test]
fn the_heightmap_node_runs_from_lowest_to_highest_or_by_its_range() {
    let folder = cases();
    let levels = |settings: &str| {
        folder.write("g.ron", format!("Heightmap({settings})"));
        mesh(&folder, "g.ron --height 1")
    };
    let shares = GRID.map(|height| (height - 100.0) / 40.0);
    for name in ["int16.tif", "zstd.tif", "tiny.hgt", "tiny.asc", "little.raw"] {
        assert_near(&levels(&format!("path: {name:?}")).levels(), &shares, 1e-6);
    }
    assert_near(&levels(r#"path: "nodata_f32.tif""#).says("1 void ").levels(), &shares, 1e-5);
    assert_near(&levels(r#"path: "big_endian.r16", raw: U16Be"#).levels(), &shares, 1e-6);
    levels(r#"path: "big_endian.r16""#).says("`raw: U16Be`");
    levels(r#"path: "tiny.hgt", nodata: 120"#).says("3 voids");
    let ranged = levels(r#"path: "int16.tif", range: (110, 120)"#).levels();
    assert_eq!(ranged, GRID.map(|height| (height - 110.0) / 10.0));

    // Though the graph wraps, the low corner takes nothing from the high one.
    folder.write("g.ron", r#"Heightmap(path: "int16.tif", filter: Linear)"#);
    assert_eq!(mesh(&folder, "g.ron --height 1 --size 12").levels()[0], 0.0);
    folder.ok("check g.ron --quick");
    folder.write("in/g.ron", r#"Heightmap(path: "../tiny.asc")"#);
    folder.refuses("render in/g.ron --root in", "outside the root folder");
    folder.write("g.ron", r#"Heightmap(path: "tiny.asc", range: (1, 1))"#);
    folder.refuses("render g.ron", "must differ");
}

#[test]
fn erosion_without_roughness_is_documented_to_follow_the_grid() {
    let folder = cases();
    folder.ok("render octagon.ron --size 32");
    let words: Vec<_> =
        folder.ok("nodes HydraulicErosion").text().split_whitespace().map(String::from).collect();
    assert!(words.join(" ").contains("eight-sided pyramid"));
}
