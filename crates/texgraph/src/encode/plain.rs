//! The 8-bit formats that the `image` crate writes.

use std::io;

use image::codecs::{jpeg::JpegEncoder, tga::TgaEncoder, webp::WebPEncoder};

use super::{Depth, Encoding, FileFormat, SaveError, to_dynamic_image};
use crate::Texture;

pub(super) fn encode(texture: &Texture, encoding: Encoding) -> Result<Vec<u8>, SaveError> {
    let (image, mut bytes) = (to_dynamic_image(texture, Depth::Eight)?, Vec::new());
    let written = match encoding.format {
        FileFormat::Jpeg => {
            image.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, encoding.quality))
        }
        FileFormat::WebP => image.write_with_encoder(WebPEncoder::new_lossless(&mut bytes)),
        // Its runs would cross from row to row, which strict readers refuse.
        _ => image.write_with_encoder(TgaEncoder::new(&mut bytes).disable_rle()),
    };
    written.map_err(io::Error::other)?;
    Ok(bytes)
}
