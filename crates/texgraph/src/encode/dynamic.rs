//! Textures to and from the `image` crate.

use image::{DynamicImage, ImageBuffer, Pixel};

use super::{Depth, SaveError, quantize};
use crate::raster::Raster;
use crate::{OutOfMemory, Texture, room};

/// The texture with the samples that a TIFF of this depth would have. Gray floats become
/// three equal channels, since `image` has no type for them.
pub fn to_dynamic_image(texture: &Texture, depth: Depth) -> Result<DynamicImage, SaveError> {
    use DynamicImage as Image;
    let bytes = || quantize::whole(texture, Depth::Eight);
    let floats = |channels: usize| {
        room::room_for(texture.width() * texture.height() * channels * size_of::<f32>())
            .map(|()| quantize::floats(texture, 0..texture.height(), channels, |v| v))
    };
    Ok(match (depth, texture.format().channels()) {
        (Depth::Eight, 1) => Image::ImageLuma8(buffer(texture, bytes()?)?),
        (Depth::Eight, 3) => Image::ImageRgb8(buffer(texture, bytes()?)?),
        (Depth::Eight, _) => Image::ImageRgba8(buffer(texture, bytes()?)?),
        (Depth::Sixteen, 1) => Image::ImageLuma16(buffer(texture, words(texture)?)?),
        (Depth::Sixteen, 3) => Image::ImageRgb16(buffer(texture, words(texture)?)?),
        (Depth::Sixteen, _) => Image::ImageRgba16(buffer(texture, words(texture)?)?),
        (Depth::ThirtyTwo, 4) => Image::ImageRgba32F(buffer(texture, floats(4)?)?),
        (Depth::ThirtyTwo, _) => Image::ImageRgb32F(buffer(texture, floats(3)?)?),
    })
}

/// The image at full depth. With `color`, three channels are sRGB-encoded colour rather than
/// data. NaN becomes 0, and an infinity the channel's finite extreme.
pub fn from_dynamic_image(image: &DynamicImage, color: bool) -> Result<Texture, OutOfMemory> {
    Ok(Raster::of(image, color).read_image(image)?.0)
}

fn buffer<P: Pixel>(
    texture: &Texture,
    samples: Vec<P::Subpixel>,
) -> Result<ImageBuffer<P, Vec<P::Subpixel>>, SaveError> {
    let [width, height] = [texture.width(), texture.height()].map(|side| side.try_into().ok());
    let buffer = width.zip(height).and_then(|(w, h)| ImageBuffer::from_raw(w, h, samples));
    buffer.ok_or_else(|| SaveError::Unsupported(format!("{texture:?} is too long for `image`")))
}

fn words(texture: &Texture) -> std::io::Result<Vec<u16>> {
    let bytes = quantize::whole(texture, Depth::Sixteen)?;
    let mut words = room::with_capacity(bytes.len() / 2)?;
    words.extend(bytes.as_chunks().0.iter().map(|&sample| u16::from_be_bytes(sample)));
    Ok(words)
}
