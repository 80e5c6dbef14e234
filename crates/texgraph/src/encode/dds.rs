//! DDS. The `dds` crate compresses; its own mipmaps would know neither sRGB nor normals.

use std::io::{self, Write};

use dds::header::{Dx10Header, DxgiFormat, Header};
use dds::{ColorFormat, CompressionQuality, Encoder, EncodingError, ImageView, Size};
use texgraph_core::math::saturate;

use super::mipmap::{Level, Meaning};
use super::{Blocks, Encoding, quantize};
use crate::{Format, Texture};

pub(super) fn write(texture: &Texture, encoding: Encoding, out: impl Write) -> io::Result<()> {
    write_levels(texture, encoding, out).map_err(|error| match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    })
}

fn write_levels(
    texture: &Texture,
    encoding: Encoding,
    out: impl Write,
) -> Result<(), EncodingError> {
    let (meaning, usual) = match texture.format() {
        format if encoding.is_normal_map(format) => (Meaning::Normals, Blocks::Bc5),
        format if format.is_color() => (Meaning::Color, Blocks::Bc7),
        Format::Gray => (Meaning::Data, Blocks::Bc4),
        _ => (Meaning::Data, Blocks::Bc7),
    };
    let (format, name) = match encoding.blocks.unwrap_or(usual) {
        Blocks::Bc1 => (dds::Format::BC1_UNORM, DxgiFormat::BC1_UNORM),
        Blocks::Bc3 => (dds::Format::BC3_UNORM, DxgiFormat::BC3_UNORM),
        Blocks::Bc4 => (dds::Format::BC4_UNORM, DxgiFormat::BC4_UNORM),
        Blocks::Bc5 => (dds::Format::BC5_UNORM, DxgiFormat::BC5_UNORM),
        Blocks::Bc7 => (dds::Format::BC7_UNORM, DxgiFormat::BC7_UNORM),
    };
    let name = if meaning == Meaning::Color { name.to_srgb() } else { name };
    let size = [texture.width(), texture.height()];
    let header = Header::Dx10(Dx10Header::new_image(size[0] as u32, size[1] as u32, name));
    let header = if encoding.mipmaps { header.with_mipmaps() } else { header };
    let mut encoder = Encoder::new(out, format, &header)?;
    encoder.encoding.quality = CompressionQuality::Normal;
    let mut bytes = vec![0; 4 * size[0] * size[1]];
    quantize::rgba8(texture, &mut bytes);
    encoder.write_surface(view(&bytes, size))?;
    let mut above: Option<Level> = None;
    while !encoder.is_done() {
        let level = above.map_or_else(|| Level::below(texture, meaning), |above| above.next());
        bytes.clear();
        bytes.extend(level.pixels().flatten().map(|value| (saturate(value) * 255.0).round() as u8));
        encoder.write_surface(view(&bytes, level.size))?;
        above = Some(level);
    }
    encoder.finish()
}

fn view(bytes: &[u8], [width, height]: [usize; 2]) -> ImageView<'_> {
    ImageView::new(bytes, Size::new(width as u32, height as u32), ColorFormat::RGBA_U8)
        .expect("there are four bytes a pixel")
}
