use std::io::{self, Write};

use super::{Compression, Depth, Encoding, SaveError, quantize};
use crate::Texture;

pub(super) fn write(
    texture: &Texture,
    encoding: Encoding,
    out: impl Write,
) -> Result<(), SaveError> {
    let side = |pixels: usize| {
        let fitting = i32::try_from(pixels).map(i32::unsigned_abs);
        fitting
            .map_err(|_| SaveError::Unsupported(format!("a side of {pixels} is too long for PNG")))
    };
    let mut encoder = png::Encoder::new(out, side(texture.width())?, side(texture.height())?);
    encoder.set_color(match texture.format().channels() {
        1 => png::ColorType::Grayscale,
        3 => png::ColorType::Rgb,
        _ => png::ColorType::Rgba,
    });
    if texture.format().is_color() {
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    }
    encoder.set_compression(match encoding.compression {
        Compression::Fast => png::Compression::Fast,
        Compression::Small => png::Compression::Balanced,
    });
    let (depth, bytes) = match encoding.depth {
        Depth::Eight => (png::BitDepth::Eight, quantize::interleaved::<1>(texture)),
        _ => (png::BitDepth::Sixteen, quantize::interleaved::<2>(texture)),
    };
    encoder.set_depth(depth);
    let mut writer = encoder.write_header().map_err(as_io)?;
    writer.write_image_data(&bytes).map_err(as_io)?;
    Ok(writer.finish().map_err(as_io)?)
}

fn as_io(error: png::EncodingError) -> io::Error {
    match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
