//! Every file that is written can be read, and none is taken for what it is not.

use std::fs;

use texgraph::internal::without_panics;
use texgraph::{FileFormat, Loader, Options, SourceFile, load, save};

use super::*;
use crate::support::*;

fn gentle(format: Format, width: usize, height: usize) -> Texture {
    let level = |x: usize, y: usize, c: usize| (60 + x + y + 30 * c) as f32 / 255.0;
    texture(
        format,
        width,
        height,
        |x, y, c| if c == 3 { f32::from(x >= 8) } else { level(x, y, c) },
    )
}

#[test]
fn every_format_reads_back() {
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for &file in FileFormat::ALL {
        for format in [Format::Gray, Format::Rgb, Format::Rgba, Format::Xyz] {
            let original = gentle(format, 22, 13);
            let path = folder.path().join(format!("a_22x13.{}", file.extension()));
            if save(&original, &path).is_err() {
                continue;
            }
            let image = load_image(&path, format.is_color()).unwrap();
            let (found, what) = (image.texture(), format!("{file} of {format:?}"));
            assert_eq!((found.width(), found.height()), (22, 13), "{what}");
            assert_eq!(found.format().has_alpha(), format.has_alpha(), "{what}");
            assert_eq!(image.warnings().count(), 0, "{what}");
            let is_lossy = matches!(file, FileFormat::Jpeg | FileFormat::Dds);
            let shown = |[r, g, b, a]: [f64; 4]| [r * a, g * a, b * a, a];
            for (x, y) in pixels(found) {
                let pairs = shown(rgba(found, x, y)).into_iter().zip(shown(rgba(&original, x, y)));
                let off = pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
                assert!(off < if is_lossy { 0.015 } else { 1e-5 }, "{what}: {off} at {x}, {y}");
            }
            count += 1;
        }
    }
    // JPEG has no alpha, and R16 only gray.
    assert_eq!(count, 4 * FileFormat::ALL.len() - 4);
}

#[test]
fn a_normal_map_in_two_channels_gets_its_third_back() {
    let normals = render("NormalMap(input: Perlin(scale: 1))", 64, 64);
    let found = read_back(Encoding::new(FileFormat::Dds).normals(true), &normals);
    assert_matches("BC5", &found, 0.02, |x, y| rgba(&normals, x, y));
}

#[test]
fn an_r16_is_square_unless_its_name_says_otherwise() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str, original: &Texture| {
        save(original, folder.path().join(name)).unwrap();
        load_image(folder.path().join(name), true)
    };
    for tree in ["Fractal", "Ramp", "Ramp(angle: 90)", "White", "Voronoi", "0.5"] {
        let image = read("a.r16", &render(tree, 128, 128)).unwrap();
        assert_eq!((image.texture().width(), image.warnings().count()), (128, 0), "{tree}");
    }
    let error = read("a.r16", &render("Fractal", 40, 30)).unwrap_err().to_string();
    assert!(error.contains("put its size in its name"), "{error}");
    for (width, height) in [(256, 64), (64, 256)] {
        let oblong = render("Fractal", width, height);
        let image = read("a.r16", &oblong).unwrap();
        assert!(image.warnings().any(|it| it.contains("do not line up")), "{width}");
        let image = read(&format!("tile_1x2_{width}x{height}.r16"), &oblong).unwrap();
        assert_eq!((image.texture().width(), image.warnings().count()), (width, 0));
    }
    // These samples start as a BMP does.
    let level = f32::from(u16::from_le_bytes(*b"BM")) / 65535.0;
    let flat = texture(Format::Gray, 4, 4, |_, _, _| level);
    assert_eq!(read("a.r16", &flat).unwrap().texture(), &flat);
}

#[test]
fn values_that_alpha_hides_are_warned_of() {
    let warns = |texture: &Texture, color: bool| {
        let image = decode(&encode(Encoding::new(FileFormat::Png), texture), color).unwrap();
        image.warnings().any(|warning| warning.contains("`kind: Data`"))
    };
    let packed = |pixel: &dyn Fn(usize, usize) -> [f32; 4]| {
        texture(Format::Xyzw, 32, 32, |x, y, channel| pixel(x, y)[channel])
    };
    let noise = speckled(Format::Xyzw, 32, 32);
    let cut = |x: usize, [r, g, b, _]: [f32; 4]| [r, g, b, f32::from(x < 8)];
    let weights = packed(&|x, _| if x < 3 { [0.5, 0.5, 0.0, 0.0] } else { [0.2, 0.0, 0.0, 0.8] });
    for data in [weights, packed(&|x, y| cut(x, noise.pixel(x, y)))] {
        assert!(warns(&data, true) && !warns(&data, false));
    }
    let on_white = packed(&|x, y| cut(x, if x < 8 { noise.pixel(x, y) } else { [1.0; 4] }));
    let padded = packed(&|x, y| cut(x, noise.pixel(x.min(7), y)));
    for picture in [on_white, padded, packed(&|_, _| [0.0; 4])] {
        assert!(!warns(&picture, true));
    }

    let splat = root().join("tests/suite/files/images/splat.png");
    let warnings = |settings| compile(&image_node(&splat, settings), 3, 3).warnings().to_vec();
    assert!(warnings("").iter().any(|it| it.message.contains("`kind: Data`")));
    assert!(!warnings("kind: Data").iter().any(|it| it.message.contains("`kind: Data`")));
    let data = render(&image_node(&splat, "kind: Data"), 3, 3);
    assert_matches("weights", &data, 1e-6, |_, _| [200.0 / 255.0, 55.0 / 255.0, 0.0, 0.0]);
}

#[test]
fn a_picture_is_never_parsed_as_a_graph() {
    let folder = tempfile::tempdir().unwrap();
    let gray = speckled(Format::Gray, 40, 30);
    let ours = FileFormat::ALL.iter().map(|&format| {
        let name = if format == FileFormat::Apng { FileFormat::Png } else { format }.to_string();
        (format.extension(), encode(Encoding::new(format), &gray), name)
    });
    let others: [(_, &[u8], _); 6] = [
        ("avif", b"\0\0\0\x1cftypavif\0\0\0\0", "AVIF"),
        ("ron", b"8BPS\0\x01\0\0", "Photoshop"),
        ("svg", b"<?xml version=\"1.0\"?>\n<svg/>", "SVG"),
        ("ppm", b"P3\n1 1\n255\n0 0 0\n", "Netpbm"),
        ("hgt", &[0, 100, 0, 110, 0, 130, 0, 140, 0, 135, 0, 120], "SRTM"),
        ("pcx", &[10, 5, 1, 8, 0, 0, 0, 0, 199, 0], "binary file"),
    ];
    for (extension, bytes, name) in ours.chain(others.map(|(a, b, c)| (a, b.to_vec(), c.into()))) {
        let path = folder.path().join("a").with_extension(extension);
        fs::write(&path, bytes).unwrap();
        let used = parse(&format!("Use(path: {path:?})")).compile(&Options::default());
        for error in [load(&path).unwrap_err(), used.unwrap_err()].map(|it| it.to_string()) {
            assert!(error.contains(&name) && error.contains("not a graph"), "{error}");
        }
    }
    let error = load_image(folder.path().join("a.avif"), true).unwrap_err().to_string();
    assert!(error.contains("it is an AVIF picture"), "{error}");
}

#[test]
fn whatever_parses_is_still_a_graph() {
    let folder = tempfile::tempdir().unwrap();
    let text = "// \u{1}\0\0\0 шум шум шум\nPerlin";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let latin = b"/*\xe9\xe9\xe9\xe9\xe9*/0".to_vec();
    for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin] {
        assert!(Loader::default().parse(SourceFile::decode("", &bytes)).is_ok());
        fs::write(folder.path().join("a.tga"), bytes).unwrap();
        load(folder.path().join("a.tga")).unwrap();
    }
}

#[test]
fn a_panic_in_a_decoder_becomes_its_message() {
    assert_eq!(without_panics(|| 3), Ok(3));
    assert_eq!(without_panics(|| panic!("plain")), Err::<(), _>("plain".into()));
    let error = without_panics(|| Vec::<u8>::new().remove(1)).unwrap_err();
    assert!(error.contains("index"), "{error}");
}
