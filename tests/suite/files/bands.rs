//! A file written in bands is the one written whole.

use std::io::{Cursor, Seek, Write};

use texgraph::internal::{BandWriter, Unseekable};
use texgraph::{Compression, Depth, Evaluator, FileFormat, SaveError};

use super::*;

/// Every depth and compression of every format.
fn encodings() -> impl Iterator<Item = Encoding> {
    let depths = |&format| {
        let depths = [Depth::Eight, Depth::Sixteen, Depth::ThirtyTwo].into_iter();
        depths.filter_map(move |depth| Encoding::new(format).depth(depth).ok())
    };
    let plain = FileFormat::ALL.iter().flat_map(depths);
    plain.flat_map(|encoding| [encoding, encoding.compression(Compression::Small)])
}

fn write_in_bands(encoding: Encoding, whole: &Texture, rows: usize, out: impl Write + Seek) {
    let (format, width, height) = (whole.format(), whole.width(), whole.height());
    let mut writer = BandWriter::new(encoding, format, (width, height), out).unwrap();
    for top in (0..height).step_by(rows) {
        let sample = |x, y, channel| whole.pixel(x, top + y)[channel];
        writer.band(&texture(format, width, rows.min(height - top), sample)).unwrap();
    }
    writer.finish().unwrap();
}

#[test]
fn bands_threads_and_pipes_do_not_change_a_byte() {
    let [one, three] = [1, 3].map(|threads| Evaluator::default().threads(threads).unwrap());
    let mut written = Vec::new();
    for format in [Format::Gray, Format::Xyz, Format::Rgba] {
        // A last band of one row, and mipmaps whose rows lie across the ends of bands.
        for (width, height) in [(1, 129), (9, 203)] {
            let whole = speckled(format, width, height);
            for encoding in encodings().filter(|it| it.check(format, width, height).is_ok()) {
                let expected = one.install(|| encode(encoding, &whole));
                let (mut file, mut pipe) = (Cursor::new(Vec::new()), Vec::new());
                three.install(|| {
                    write_in_bands(encoding, &whole, 64, &mut file);
                    write_in_bands(encoding, &whole, 128, Unseekable(&mut pipe));
                });
                assert!(file.into_inner() == expected, "{encoding:?} of {whole:?} to a file");
                assert!(pipe == expected, "{encoding:?} of {whole:?} to a pipe");
                written.push(encoding.format());
            }
        }
    }
    assert!(FileFormat::ALL.iter().all(|format| written.contains(format)));
}

/// On one thread this is more than is encoded at once, and more than waits in memory for its index.
#[test]
fn a_large_band_comes_back() {
    let (width, height) = (4099, 523);
    let noise =
        |x: usize, y: usize, _| ((x * x + y * y * x).wrapping_mul(0x9e37_79b9) as u32) as f32;
    let (whole, mut pipe) = (texture(Format::Gray, width, height, noise), Vec::new());
    let tiff = Encoding::new(FileFormat::Tiff).depth(Depth::ThirtyTwo).unwrap();
    let one = Evaluator::default().threads(1).unwrap();
    one.install(|| write_in_bands(tiff, &whole, height, Unseekable(&mut pipe)));
    assert!(pipe.len() > 4 << 20);
    assert_eq!(decode(&pipe, false).unwrap().texture(), &whole);
}

#[test]
fn the_strips_of_a_jpeg_join_up() {
    for format in [Format::Gray, Format::Rgb] {
        // More strips than there are restart markers.
        let ramps = texture(format, 21, 170, |x, y, c| (x + y + 20 * c) as f32 / 255.0);
        let back = read_back(Encoding::new(FileFormat::Jpeg), &ramps);
        let expected = |x, y| crate::support::rgba(&ramps, x, y);
        assert_eq!(back.height(), 170);
        crate::support::assert_matches("JPEG", &back, 3.0 / 255.0, expected);
    }
}

#[test]
fn a_writer_takes_exactly_its_rows() {
    let tiff = Encoding::new(FileFormat::Tiff);
    let mut writer = BandWriter::new(tiff, Format::Gray, (3, 100), std::io::empty()).unwrap();
    let message = |result: Result<(), SaveError>| result.unwrap_err().to_string();
    for (format, width, rows) in
        [(Format::Gray, 3, 10), (Format::Gray, 3, 128), (Format::Gray, 4, 64), (Format::Rgb, 3, 64)]
    {
        assert!(message(writer.band(&speckled(format, width, rows))).contains("is no band"));
    }
    writer.band(&speckled(Format::Gray, 3, 64)).unwrap();
    assert!(message(writer.finish()).contains("last 36 rows"));
}
