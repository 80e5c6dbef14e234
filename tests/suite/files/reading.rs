use image::codecs::{bmp::BmpEncoder, hdr::HdrEncoder, jpeg::JpegEncoder};
use image::metadata::Orientation;
use image::{DynamicImage, ImageEncoder};
use texgraph::{
    Depth, FileFormat, Options, Rect, Request, from_dynamic_image, save, to_dynamic_image,
};

use super::*;
use crate::support::*;

/// A float file that holds `texture` exactly.
fn stored(texture: &Texture) -> tempfile::TempPath {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    Encoding::new(FileFormat::Tiff).depth(Depth::ThirtyTwo).unwrap().save(texture, &path).unwrap();
    path
}

#[test]
fn an_image_gives_the_graph_its_size_and_keeps_every_bit() {
    for (format, kind) in [(Format::Gray, "Color"), (Format::Rgba, "Color"), (Format::Xyzw, "Data")]
    {
        let original = speckled(format, 37, 21);
        let file = stored(&original);
        let graph = parse(&image_node(&file, &format!("kind: {kind}")));
        let program = graph.compile(&Options::default()).unwrap();
        assert_eq!(run(&program, &Request::default()), original);
        assert_eq!(region(&program, Rect::new(-37, 42, 37, 21)), original);
        assert!(program.nodes()[program.outputs()[0].1].seams.iter().all(Option::is_some));
    }
}

#[test]
fn stretching_matches_a_naive_filter() {
    type Kernel = fn(f64) -> f64;
    let tent: Kernel = |d| (1.0 - d).max(0.0);
    let spline: Kernel =
        |d| if d < 1.0 { 4.0 - 6.0 * d * d + 3.0 * d.powi(3) } else { (2.0 - d).max(0.0).powi(3) };
    let square: Kernel = |d| f64::from(d <= 0.5 + 1e-9);
    let original = speckled(Format::Rgba, 23, 14);
    let file = stored(&original);
    for (filter, kernel) in [("Linear", tent), ("Smooth", spline), ("Nearest", square)] {
        for (wrap, width, height) in
            [("Both", 7, 40), ("None", 50, 3), ("Both", 1, 1), ("None", 46, 28)]
        {
            let taps = |pixel: usize, from: i64, to: usize| {
                let ratio = from as f64 / to as f64;
                let tap = move |i: i64| {
                    let distance = (i as f64 + 0.5 - (pixel as f64 + 0.5) * ratio).abs();
                    let source =
                        if wrap == "Both" { i.rem_euclid(from) } else { i.clamp(0, from - 1) };
                    (source as usize, kernel(distance / ratio.max(1.0)))
                };
                (-3 * from..4 * from).map(tap).filter(|tap| tap.1 > 0.0)
            };
            let tree = wrapped(&image_node(&file, &format!("filter: {filter}")), wrap);
            assert_matches(&tree, &render(&tree, width, height), 2e-5, |x, y| {
                let (mut sum, mut total) = ([0.0; 4], 0.0);
                for (row, down) in taps(y, 14, height) {
                    for (column, across) in taps(x, 23, width) {
                        let [r, g, b, a] = rgba(&original, column, row);
                        let weighted = [r * a, g * a, b * a, a];
                        sum = [0, 1, 2, 3].map(|c| sum[c] + weighted[c] * across * down);
                        total += across * down;
                    }
                }
                let straight = |c: usize| if sum[3] > 0.0 { sum[c] / sum[3] } else { 0.0 };
                [straight(0), straight(1), straight(2), sum[3] / total]
            });
        }
    }
}

#[test]
fn a_fine_pattern_shrinks_to_its_mean() {
    let file = stored(&texture(Format::Gray, 300, 300, |x, y, _| ((x + y) % 2) as f32));
    assert_matches("checks", &render(&image_node(&file, ""), 37, 41), 0.001, |_, _| [0.5]);
}

#[test]
fn every_exif_orientation_comes_upright() {
    let picture = to_dynamic_image(&speckled(Format::Rgb, 5, 3), Depth::Eight).unwrap();
    let jpeg = |exif: Option<u8>| {
        let mut bytes = Vec::new();
        let mut encoder = JpegEncoder::new(&mut bytes);
        if let Some(value) = exif {
            let tag = [0x12, 1, 3, 0, 1, 0, 0, 0, value, 0, 0, 0, 0, 0, 0, 0];
            encoder.set_exif_metadata([&b"II*\0\x08\0\0\0\x01\0"[..], &tag].concat()).unwrap();
        }
        encoder.encode_image(&picture).unwrap();
        decode(&bytes, true).unwrap().texture().clone()
    };
    for value in 1..=8 {
        let mut upright = to_dynamic_image(&jpeg(None), Depth::Eight).unwrap();
        upright.apply_orientation(Orientation::from_exif(value).unwrap());
        assert_eq!(jpeg(Some(value)), from_dynamic_image(&upright, true).unwrap(), "{value}");
    }
}

fn hdr(image: &DynamicImage) -> Vec<u8> {
    let mut bytes = Vec::new();
    image.write_with_encoder(HdrEncoder::new(&mut bytes)).unwrap();
    bytes
}

#[test]
fn hdr_colour_is_encoded_and_hdr_data_is_not() {
    let light = texture(Format::Xyz, 2, 2, |_, _, channel| [0.25, 1.0, 4.0][channel]);
    let bytes = hdr(&to_dynamic_image(&light, Depth::ThirtyTwo).unwrap());
    assert_eq!(*decode(&bytes, false).unwrap().texture(), light);
    assert_matches("sRGB", decode(&bytes, true).unwrap().texture(), 1e-4, |_, _| {
        [0.5371, 1.0, 1.8248]
    });
}

#[test]
fn samples_that_are_not_finite_are_replaced_with_a_warning() {
    let samples = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 7.0, -2.0];
    let file = stored(&texture(Format::Gray, 5, 1, |x, _, _| samples[x]));
    let program = compile(&image_node(&file, ""), 5, 1);
    assert_eq!(run(&program, &Request::default()).samples(), [0.0, 7.0, -2.0, 7.0, -2.0]);
    assert!(program.warnings()[0].render(false).contains("3 of its samples are not finite"));
}

/// One file of each format that is read.
fn files() -> Vec<(String, Vec<u8>)> {
    use FileFormat::{Dds, Exr, Gif, Jpeg, Png, Tga, Tiff, WebP};
    let original = speckled(Format::Rgb, 40, 30);
    let mut bmp = Vec::new();
    let image = |depth| to_dynamic_image(&original, depth).unwrap();
    image(Depth::Eight).write_with_encoder(BmpEncoder::new(&mut bmp)).unwrap();
    // Mipmaps are not read, so a file cut off among them would pass.
    let whole = |encoding: Encoding| encoding.mipmaps(false).unwrap_or(encoding);
    let written = [Png, Jpeg, Tiff, Exr, WebP, Tga, Dds, Gif]
        .map(|format| (format.to_string(), encode(whole(Encoding::new(format)), &original)));
    written
        .into_iter()
        .chain([("BMP".into(), bmp), ("HDR".into(), hdr(&image(Depth::ThirtyTwo)))])
        .collect()
}

#[test]
fn a_cut_off_file_is_an_error() {
    for (name, bytes) in files() {
        assert_eq!(decode(&bytes, true).unwrap().texture().width(), 40, "{name}");
        for share in 1..16 {
            let error = decode(&bytes[..bytes.len() * share / 16], true).expect_err(&name);
            assert!(error.to_string().contains(&format!("{name} file is cut off")), "{error}");
        }
    }
}

#[test]
fn a_damaged_header_is_no_panic_and_gives_finite_samples() {
    let folder = tempfile::tempdir().unwrap();
    let (path, disk) =
        (folder.path().join("a.tga"), texgraph::Disk::default().pixel_limit(1 << 16));
    for (name, bytes) in files() {
        for (index, value) in (0..200).flat_map(|index| [(index, 0), (index, 0xff)]) {
            let mut damaged = bytes.clone();
            damaged[index] = value;
            std::fs::write(&path, damaged).unwrap();
            if let Ok(image) = texgraph::Resolver::image(&disk, &path, true) {
                assert!(image.texture().samples().iter().all(|v| v.is_finite()), "{name} {index}");
            }
            std::fs::remove_file(&path).unwrap();
        }
    }
}

#[test]
fn the_pixel_limit_holds_for_every_format() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.tga");
    let read = |limit| {
        texgraph::Resolver::image(&texgraph::Disk::default().pixel_limit(limit), &path, true)
    };
    for (name, bytes) in files() {
        std::fs::write(&path, bytes).unwrap();
        assert!(read(1200).is_ok(), "{name}");
        let error = read(1199).unwrap_err().to_string();
        assert!(error.contains("40x30") && error.contains("limit of 1199"), "{name}: {error}");
    }
    let huge = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255, 24, 0];
    assert!(decode(&huge, true).unwrap_err().to_string().contains("65535x65535"));
}

#[test]
fn an_unreadable_file_is_an_error_at_the_node() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("empty.png"), "").unwrap();
    std::fs::write(folder.path().join("text.png"), "hello").unwrap();
    save(&speckled(Format::Gray, 3, 2), folder.path().join("raw.r16")).unwrap();
    for (name, cause) in [
        ("missing.png", "missing.png"),
        ("empty.png", "is empty"),
        ("text.png", "not an image"),
        ("raw.r16", "no square"),
        ("", "a folder"),
    ] {
        let graph = parse(&image_node(&folder.path().join(name), ""));
        let error = graph.compile(&Options::default()).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("graph.ron:1:13"), "{error}");
    }
}

#[test]
fn a_header_tells_what_decoding_does_and_reads_no_pixel() {
    use texgraph::{Disk, FileFormat, ImageInfo, Resolver};

    let folder = tempfile::tempdir().unwrap();
    for tree in ["Perlin", crate::catalogue::COLOR] {
        let texture = crate::support::render(tree, 64, 40);
        for extension in ["png", "jpg", "tif", "exr", "webp", "tga", "dds", "gif", "r16"] {
            let path = folder.path().join(format!("a_64x40.{extension}"));
            if FileFormat::of(&path).unwrap() == FileFormat::R16 && tree != "Perlin" {
                continue;
            }
            texgraph::save(&texture, &path).unwrap();
            let (disk, shape) = (Disk::default(), |it: ImageInfo| {
                (it.format.color_channels(), it.width, it.height)
            });
            let decoded = disk.image(&path, true).unwrap().texture().format();
            assert_eq!(
                shape(disk.image_info(&path, true).unwrap()),
                (decoded.color_channels(), 64, 40),
                "{extension}"
            );
        }
    }
    let path = folder.path().join("a_64x40.png");
    let bytes = std::fs::read(&path).unwrap();
    std::fs::write(&path, &bytes[..bytes.len() / 2]).unwrap();
    assert!(
        Disk::default().image_info(&path, true).is_ok()
            && Disk::default().image(&path, true).is_err()
    );
}
