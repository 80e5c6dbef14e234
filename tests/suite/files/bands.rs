//! A file written in bands is the one written whole.

use texgraph::export::{Destination, Event, Job};
use texgraph::{Compression, Depth, Evaluator, FileFormat, Loader, Memory, SourceFile};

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

/// Gives the number of bands.
fn export(
    evaluator: &Evaluator,
    (encoding, whole): (Encoding, &Texture),
    band_bytes: Option<usize>,
    to: Destination,
) -> usize {
    let loader = Loader::default().resolver(Memory::default().image("whole", whole.clone()));
    let graph = loader.parse(SourceFile::new("a.ron", r#"Image(path: "whole")"#)).unwrap();
    let job = Job::new(&graph).format(encoding.format()).encoding(move |_, _| Ok(encoding));
    let (plan, mut bands) = (job.plan(to).unwrap().band_bytes(band_bytes), 0);
    let count = |event: Event| bands += usize::from(matches!(event, Event::Rendered { .. }));
    plan.run_observed(evaluator, count).unwrap();
    bands
}

#[test]
fn bands_threads_and_pipes_do_not_change_a_byte() {
    let [one, three] = [1, 3].map(|threads| Evaluator::default().threads(threads).unwrap());
    let (folder, mut written) = (tempfile::tempdir().unwrap(), Vec::new());
    let path = folder.path().join("file");
    for format in [Format::Gray, Format::Xyz, Format::Rgba] {
        // A last band of one row, and mipmaps whose rows lie across the ends of bands.
        for (width, height) in [(1, 385), (9, 459)] {
            let whole = speckled(format, width, height);
            for encoding in encodings().filter(|it| it.check(format, width, height).is_ok()) {
                let (expected, mut pipe) = (one.install(|| encode(encoding, &whole)), Vec::new());
                for to in [Destination::from(&path), Destination::Stream(Box::new(&mut pipe))] {
                    assert!(export(&three, (encoding, &whole), Some(1), to) > 3);
                }
                let file = std::fs::read(&path).unwrap();
                assert!(file == expected, "{encoding:?} of {whole:?} to a file");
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
    assert_eq!(export(&one, (tiff, &whole), None, Destination::Stream(Box::new(&mut pipe))), 1);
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
