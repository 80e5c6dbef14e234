//! Our PNG streams, read by the `png` crate with their checksums on.

use texgraph::{Compression, Depth, Encoding, FileFormat};

use super::encode;
use crate::support::*;

/// Flat, smooth, random and mixed pictures, which call for each filter and for runs of all lengths.
const PICTURES: [&str; 7] = [
    "0",
    "White",
    "Ramp(angle: 30)",
    "Fill(input: Circle(radius: 0.3))",
    "Tiling(kind: Hexagon)",
    "NormalMap(input: Fractal)",
    "Opacity(input: Voronoi(output: Color), amount: Threshold(input: White, level: 0.99))",
];

fn decode(file: &[u8]) -> (png::OutputInfo, Vec<u8>) {
    let mut options = png::DecodeOptions::default();
    options.set_ignore_checksums(false);
    let mut reader =
        png::Decoder::new_with_options(std::io::Cursor::new(file), options).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    reader.finish().unwrap();
    (frame, bytes)
}

#[test]
fn every_sample_comes_back() {
    for tree in PICTURES {
        for (width, height) in [(1, 1), (3, 200), (701, 131), (9000, 3)] {
            let texture = render(tree, width, height);
            for (depth, compression) in [
                (Depth::Eight, Compression::Fast),
                (Depth::Sixteen, Compression::Fast),
                (Depth::Eight, Compression::Small),
            ] {
                let encoding =
                    Encoding::new(FileFormat::Png).depth(depth).unwrap().compression(compression);
                let (bytes, max) = (depth as usize / 8, f64::from((1_u32 << depth as u32) - 1));
                let samples = pixels(&texture).flat_map(|(x, y)| {
                    rgba(&texture, x, y).into_iter().take(texture.format().channels())
                });
                let expected = samples.flat_map(|v| {
                    ((v.clamp(0.0, 1.0) * max).round() as u16)
                        .to_be_bytes()
                        .into_iter()
                        .skip(2 - bytes)
                });
                assert!(
                    decode(&encode(encoding, &texture)).1.into_iter().eq(expected),
                    "{tree} at {width} {depth:?}"
                );
            }
        }
    }
}

#[test]
fn files_are_no_larger_than_the_png_crate_s_fast_ones() {
    for tree in PICTURES.iter().chain(&["Fractal", "Colorize(input: Blur(input: Fractal))"]) {
        let ours = encode(Encoding::new(FileFormat::Png), &render(tree, 1024, 512));
        let ((frame, bytes), mut theirs) = (decode(&ours), Vec::new());
        let mut encoder = png::Encoder::new(&mut theirs, frame.width, frame.height);
        encoder.set_color(frame.color_type);
        encoder.set_compression(png::Compression::Fast);
        encoder.write_header().unwrap().write_image_data(&bytes).unwrap();
        // White noise does not compress, so all that differs is the framing.
        let slack = if *tree == "White" { theirs.len() / 500 } else { 0 };
        assert!(
            ours.len() <= theirs.len() + slack,
            "{tree}: {} against {}",
            ours.len(),
            theirs.len()
        );
    }
}
