//! WebP, and a GIF or APNG of one frame. Their encoders take a whole picture, so the bands are
//! gathered, as whole numbers.

use std::io::{self, Write};

use image::ExtendedColorType;
use image::codecs::webp::WebPEncoder;

use super::codec::{Codec, Picture};
use super::{FileFormat, animation, quantize};
use crate::{Texture, room};

pub(super) struct Gathered {
    picture: Picture,
    samples: Vec<u8>,
}

/// The samples and what the encoder makes of them, should they not compress.
pub(super) fn held_bytes(picture: Picture) -> usize {
    picture.row_bytes().saturating_mul(picture.height).saturating_add(picture.encoder_bytes())
}

impl Gathered {
    pub fn new(picture: Picture) -> io::Result<Self> {
        let samples = room::with_capacity(picture.row_bytes().saturating_mul(picture.height))?;
        Ok(Self { picture, samples })
    }
}

impl Codec for Gathered {
    fn band(&mut self, band: &Texture, top: usize, _: &mut dyn Write) -> io::Result<()> {
        let (row_bytes, depth) = (self.picture.row_bytes(), self.picture.encoding.depth);
        self.samples.resize((top + band.height()) * row_bytes, 0);
        quantize::in_parallel(band, depth, &mut self.samples[top * row_bytes..]);
        Ok(())
    }

    fn tail(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let Picture { encoding, format, width, height } = self.picture;
        let samples = std::mem::take(&mut self.samples);
        if encoding.format != FileFormat::WebP {
            return animation::write_still(self.picture, samples, out);
        }
        room::room_for(self.picture.encoder_bytes())?;
        let color = match format.channels() {
            1 => ExtendedColorType::L8,
            3 => ExtendedColorType::Rgb8,
            _ => ExtendedColorType::Rgba8,
        };
        let written =
            WebPEncoder::new_lossless(out).encode(&samples, width as u32, height as u32, color);
        written.map_err(|error| match error {
            image::ImageError::IoError(error) => error,
            other => io::Error::other(other),
        })
    }
}
