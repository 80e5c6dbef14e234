//! TIFF, made in memory because its encoder seeks.

use std::io::{self, Cursor};

use tiff::TiffResult;
use tiff::encoder::colortype::{self, ColorType};
use tiff::encoder::{self, DeflateLevel, TiffEncoder, TiffValue};
use tiff::tags::{ExtraSamples, Predictor, Tag};

use super::dynamic::{floats, words};
use super::{Compression, Depth, Encoding, quantize};
use crate::Texture;

pub(super) fn encode(texture: &Texture, encoding: Encoding) -> io::Result<Vec<u8>> {
    use colortype::{
        Gray8, Gray16, Gray32Float, RGB8, RGB16, RGB32Float, RGBA8, RGBA16, RGBA32Float,
    };
    let bytes = || quantize::interleaved::<1>(texture);
    let file = match (encoding.depth, texture.format().channels()) {
        (Depth::Eight, 1) => file::<Gray8>(texture, encoding, &bytes()),
        (Depth::Eight, 3) => file::<RGB8>(texture, encoding, &bytes()),
        (Depth::Eight, _) => file::<RGBA8>(texture, encoding, &bytes()),
        (Depth::Sixteen, 1) => file::<Gray16>(texture, encoding, &words(texture)),
        (Depth::Sixteen, 3) => file::<RGB16>(texture, encoding, &words(texture)),
        (Depth::Sixteen, _) => file::<RGBA16>(texture, encoding, &words(texture)),
        (Depth::ThirtyTwo, 1) => file::<Gray32Float>(texture, encoding, texture.samples()),
        (Depth::ThirtyTwo, 3) => file::<RGB32Float>(texture, encoding, &floats(texture, 3)),
        (Depth::ThirtyTwo, _) => file::<RGBA32Float>(texture, encoding, &floats(texture, 4)),
    };
    file.map_err(io::Error::other)
}

fn file<C: ColorType>(
    texture: &Texture,
    encoding: Encoding,
    samples: &[C::Inner],
) -> TiffResult<Vec<u8>>
where
    [C::Inner]: TiffValue,
{
    let level = match encoding.compression {
        Compression::Fast => DeflateLevel::Fast,
        Compression::Small => DeflateLevel::Best,
    };
    let predictor =
        if encoding.depth == Depth::ThirtyTwo { Predictor::None } else { Predictor::Horizontal };
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes)?
        .with_compression(encoder::Compression::Deflate(level))
        .with_predictor(predictor);
    let mut image =
        encoder.new_image::<C>(texture.width().try_into()?, texture.height().try_into()?)?;
    if texture.format().has_alpha() {
        image.encoder().write_tag(Tag::ExtraSamples, ExtraSamples::UnassociatedAlpha.to_u16())?;
    }
    image.write_data(samples)?;
    Ok(bytes.into_inner())
}
