use std::io::{Cursor, Write};

use texgraph::{
    Animation, Blocks, Compression, Depth, FileFormat, SaveError, Timing, from_dynamic_image,
    to_dynamic_image, to_rgba8,
};

use super::*;
use crate::support::*;

fn deep(format: FileFormat, depth: Depth) -> Encoding {
    Encoding::new(format).depth(depth).unwrap()
}

#[test]
fn every_gray_level_survives_and_a_shallow_ramp_has_one_normal() {
    let levels = texture(Format::Gray, 256, 256, |x, y, _| (y * 256 + x) as f32 / 65535.0);
    for format in [FileFormat::Png, FileFormat::Tiff] {
        assert_eq!(read_back(deep(format, Depth::Sixteen), &levels), levels);
    }
    let raw: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_le_bytes).collect();
    assert!(encode(Encoding::new(FileFormat::R16), &levels) == raw);

    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    let ramp = texture(Format::Gray, 64, 4, |x, _, _| (30_000 + x) as f32 / 65535.0);
    deep(FileFormat::Png, Depth::Sixteen).save(&ramp, &file).unwrap();
    let normals =
        render(&format!("NormalMap(input: {}, height: 10)", image_node(&file, "")), 64, 4);
    let red = 0.5 - 0.5 * 10.0 * 64.0 / 65535.0;
    assert!((1..63).all(|x| (gray(&normals, x, 2) - red).abs() < 5e-5));
}

#[test]
fn floats_survive_as_data() {
    for format in [Format::Gray, Format::Xyz, Format::Xyzw] {
        let original = texture(format, 3, 2, |x, y, c| [-2.5, 1000.0, 0.0, 0.375][(x + y + c) % 4]);
        for encoding in [
            Encoding::new(FileFormat::Exr),
            deep(FileFormat::Exr, Depth::Sixteen).compression(Compression::Small),
            deep(FileFormat::Tiff, Depth::ThirtyTwo),
        ] {
            assert_eq!(read_back(encoding, &original), original, "{encoding:?}");
        }
    }
    let huge = texture(Format::Gray, 1, 1, |_, _, _| 1e9);
    assert_eq!(read_back(deep(FileFormat::Exr, Depth::Sixteen), &huge).samples(), [65504.0]);
}

#[test]
fn exr_colour_is_linear_and_premultiplied() {
    let color = texture(Format::Rgba, 1, 1, |_, _, channel| [0.5, 1.0, 0.02, 0.5][channel]);
    let bytes = encode(Encoding::new(FileFormat::Exr), &color);
    let stored = [0.214_041 * 0.5, 0.5, 0.02 / 12.92 * 0.5, 0.5];
    assert_matches("stored", decode(&bytes, false).unwrap().texture(), 1e-6, |_, _| stored);
    assert_matches("back", decode(&bytes, true).unwrap().texture(), 1e-6, |x, y| {
        rgba(&color, x, y)
    });
}

#[test]
fn lossless_formats_keep_every_byte() {
    use FileFormat::{Apng, Png, Tga, Tiff, WebP};
    for file in [Png, Apng, Tiff, Tga, WebP] {
        for format in [Format::Gray, Format::Rgb, Format::Rgba, Format::Xyzw] {
            let original = speckled(format, 19, 7);
            let back = read_back(Encoding::new(file), &original);
            assert_matches(&format!("{file} {format:?}"), &back, 0.0, |x, y| rgba(&original, x, y));
            assert!(back.format() == format || (file, format) == (WebP, Format::Gray));
        }
    }
}

/// The header, and each level as RGBA bytes.
pub fn dds_levels(encoding: Encoding, texture: &Texture) -> (dds::Format, bool, Vec<Vec<u8>>) {
    let mut decoder = dds::Decoder::new(Cursor::new(encode(encoding, texture))).unwrap();
    let mut levels = Vec::new();
    while let Some(size) = decoder.surface_info().map(|surface| surface.size()) {
        let mut bytes = vec![0; 4 * size.pixels() as usize];
        let view = dds::ImageViewMut::new(&mut bytes, size, dds::ColorFormat::RGBA_U8).unwrap();
        decoder.read_surface(view).unwrap();
        levels.push(bytes);
    }
    (decoder.format(), decoder.header().is_srgb(), levels)
}

#[test]
fn mipmaps_average_what_the_channels_stand_for() {
    use dds::Format::{BC1_UNORM, BC4_UNORM, BC5_UNORM, BC7_UNORM};
    let plain = Encoding::new(FileFormat::Dds);
    let (black, white) = ([0.0, 0.0, 0.0, 1.0], [1.0; 4]);
    let (hidden_red, green) = ([1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 1.0]);
    // Tilted by 0 and 90 degrees, so the mean is at 45.
    let (flat, steep) = ([0.5, 0.5, 1.0, 1.0], [1.0, 0.5, 0.5, 1.0]);
    for (encoding, format, stripes, blocks, mean) in [
        (plain, Format::Rgb, [black, white], BC7_UNORM, &[188, 188, 188, 255][..]),
        (plain.blocks(Blocks::Bc1).unwrap(), Format::Rgb, [black, white], BC1_UNORM, &[188; 3]),
        (plain, Format::Gray, [black, white], BC4_UNORM, &[128]),
        (plain, Format::Rgba, [hidden_red, green], BC7_UNORM, &[0, 255, 0, 128]),
        (plain, Format::Xyzw, [hidden_red, green], BC7_UNORM, &[128, 128, 0, 128]),
        (plain.normals(true), Format::Xyz, [flat, steep], BC5_UNORM, &[218, 128]),
    ] {
        let original = texture(format, 20, 7, |x, _, channel| stripes[x % 2][channel]);
        let (found, is_srgb, levels) = dds_levels(encoding, &original);
        assert_eq!((found, is_srgb), (blocks, format.is_color()));
        assert_eq!(
            levels.iter().map(|level| level.len() / 4).collect::<Vec<_>>(),
            [140, 30, 5, 2, 1]
        );
        for pixel in levels[1..].iter().flat_map(|level| level.chunks(4)) {
            let close = pixel.iter().zip(mean).all(|(found, &mean)| found.abs_diff(mean) <= 2);
            assert!(close, "{format:?}: {pixel:?}, not {mean:?}");
        }
    }
    let last_of_three = texture(Format::Gray, 3, 1, |x, _, _| f32::from(x == 2));
    assert_eq!(dds_levels(plain, &last_of_three).2[1][0], 85);
    assert_eq!(dds_levels(plain.mipmaps(false).unwrap(), &last_of_three).2.len(), 1);
}

#[test]
fn an_animation_takes_exactly_its_frames() {
    let (small, large) = (speckled(Format::Rgb, 4, 4), speckled(Format::Rgb, 5, 4));
    for format in [FileFormat::Gif, FileFormat::Apng] {
        let start = || {
            let mut animation =
                Animation::new(Encoding::new(format), Timing::new(2), Vec::new()).unwrap();
            animation.frame(&small).unwrap();
            animation
        };
        assert!(start().finish().unwrap_err().to_string().contains("1 of its 2"));
        let mut animation = start();
        assert!(animation.frame(&large).unwrap_err().to_string().contains("unlike the first"));
        animation.frame(&small).unwrap();
        assert!(animation.frame(&small).unwrap_err().to_string().contains("only 2"));
        animation.finish().unwrap();
    }
}

#[test]
fn no_format_swallows_a_failed_write() {
    let original = speckled(Format::Gray, 16, 16);
    for &format in FileFormat::ALL {
        let mut room = encode(Encoding::new(format), &original);
        room.pop();
        let error =
            Encoding::new(format).write(&original, &mut room[..]).expect_err(format.extension());
        assert!(
            matches!(&error, SaveError::Io(error) if error.kind() == std::io::ErrorKind::WriteZero),
            "{format}: {error}"
        );
    }
}

#[test]
fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.png");
    std::fs::write(&path, "earlier").unwrap();
    let result = texgraph::internal::write_atomically(&path, |out| {
        out.write_all(&[0; 1 << 17])?;
        Err(std::io::Error::from(std::io::ErrorKind::StorageFull))
    });
    assert_eq!(result.unwrap_err().kind(), std::io::ErrorKind::StorageFull);
    assert_eq!(std::fs::read(&path).unwrap(), b"earlier");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn textures_convert_to_and_from_memory() {
    for format in [Format::Gray, Format::Rgb, Format::Xyzw] {
        // More pixels than one task takes.
        let original = speckled(format, 150, 130);
        let mut bytes = vec![0; 4 * 150 * 130];
        to_rgba8(&original, &mut bytes).unwrap();
        let expected = pixels(&original).flat_map(|(x, y)| original.pixel(x, y));
        assert!(expected.map(|sample| (sample * 255.0).round() as u8).eq(bytes.iter().copied()));
        assert!(to_rgba8(&original, &mut bytes[4..]).is_err());
        for depth in [Depth::Eight, Depth::Sixteen, Depth::ThirtyTwo] {
            let image = to_dynamic_image(&original, depth).unwrap();
            assert!(image.to_rgba8().as_raw() == &bytes);
            let back = from_dynamic_image(&image, format.is_color()).unwrap();
            assert_matches("back", &back, 0.0, |x, y| rgba(&original, x, y));
        }
    }
}
