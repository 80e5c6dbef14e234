//! The formats that the `image` crate decodes.

use std::io::{BufRead, Seek, SeekFrom};

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::{Decoded, Failure, Raster, Stated, Wanted, room_for};

pub(super) fn read(
    mut file: impl BufRead + Seek,
    format: ImageFormat,
    wanted: Wanted,
) -> Result<Decoded, Failure> {
    if format == ImageFormat::WebP {
        room_for(webp_metadata_bytes(&mut file)?)?;
    }
    let mut reader = ImageReader::with_format(file, format);
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(wanted.byte_limit());
    reader.limits(limits);
    let mut decoder = reader.into_decoder()?;
    let size = <[u32; 2]>::from(decoder.dimensions()).map(|side| side as usize);
    wanted.admit(size)?;
    let orientation = decoder.orientation()?;
    let space = decoder.icc_profile().ok().flatten().map_or(Stated::Nothing, Stated::Icc);
    let channels = decoder.color_type().channel_count().into();
    let linear = format == ImageFormat::Hdr;
    let raster = Raster { orientation, linear, ..Raster::new(size, channels, wanted.color) };
    wanted.go_on(raster)?;
    // No decoder works in more memory than the texture will take once it is done.
    room_for(decoder.total_bytes().saturating_add(raster.texture_bytes()))?;
    let image = DynamicImage::from_decoder(decoder)?;
    let mended = match image.as_rgba8() {
        // The decoder gives every GIF an alpha.
        Some(rgba) if format == ImageFormat::Gif && rgba.pixels().all(|it| it[3] == u8::MAX) => {
            let sample = |pixel: usize, c: usize| f32::from(rgba.as_raw()[4 * pixel + c]) / 255.0;
            Raster { channels: 3, ..raster }.read(sample)
        }
        _ => raster.read_image(&image),
    };
    Ok(Decoded { space, is_float: linear, ..mended?.into() })
}

/// The decoder allocates whatever length these chunks claim.
fn webp_metadata_bytes(file: &mut (impl BufRead + Seek)) -> Result<u64, Failure> {
    let (mut header, mut bytes) = ([0; 8], 0);
    file.seek(SeekFrom::Start(12))?;
    while file.read_exact(&mut header).is_ok() {
        let [name @ .., a, b, c, d] = header;
        let len = u64::from(u32::from_le_bytes([a, b, c, d]));
        bytes += if matches!(&name, b"ICCP" | b"EXIF") { len } else { 0 };
        file.seek_relative(len.next_multiple_of(2) as i64)?;
    }
    file.rewind()?;
    Ok(bytes)
}
