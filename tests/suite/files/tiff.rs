//! TIFFs as other programs write them. `.ci/images/check_tiff.py` has the whole matrix.

use texgraph::{Disk, Resolver};

use super::*;
use crate::support::*;

fn sample(name: &str) -> std::path::PathBuf {
    root().join("tests/suite/files/images").join(name)
}

fn read(name: &str) -> Texture {
    let image = load_image(sample(name), true).unwrap();
    assert_eq!(image.warnings().count(), 0, "{name}");
    image.texture().clone()
}

#[test]
fn a_spare_channel_and_planar_tiles_keep_their_samples() {
    let spare = texture(Format::Rgb, 8, 8, |_, _, c| [200.0, 100.0, 50.0][c] / 255.0);
    assert_eq!(read("extra_channel.tif"), spare);
    assert_eq!(read("planar_tiled.tif"), texture(Format::Rgb, 20, 20, |_, _, _| 100.0 / 255.0));
}

/// Each PNG is what Pillow or tifffile makes of the TIFF.
#[test]
fn files_read_as_outside_decoders_read_them() {
    for name in ["lzw_tiled", "gray_mask", "thumbfirst"] {
        assert_eq!(read(&format!("{name}.tif")), read(&format!("{name}.png")), "{name}");
    }
    let expected = read("jpeg_ycc.png");
    assert_matches("JPEG", &read("jpeg_ycc.tif"), 3.1 / 255.0, |x, y| rgba(&expected, x, y));
}

#[test]
fn no_damaged_byte_makes_the_reader_panic() {
    let folder = tempfile::tempdir().unwrap();
    let (path, disk) = (folder.path().join("a.tif"), Disk::default().pixel_limit(1 << 14));
    let mut refused = 0;
    for name in ["extra_channel.tif", "planar_tiled.tif", "lzw_tiled.tif"] {
        let bytes = std::fs::read(sample(name)).unwrap();
        for (index, value) in (0..bytes.len()).flat_map(|at| [0, 3, 0xff].map(|it| (at, it))) {
            let mut damaged = bytes.clone();
            damaged[index] = value;
            std::fs::write(&path, damaged).unwrap();
            if let Err(error) = disk.image(&path, true) {
                assert!(!error.to_string().contains("decoder failed"), "{name} {index}: {error}");
                refused += 1;
            }
            std::fs::remove_file(&path).unwrap();
        }
    }
    assert!(refused > 1000, "{refused}");
}
