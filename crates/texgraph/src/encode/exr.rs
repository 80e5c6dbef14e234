//! OpenEXR, made in memory because its encoder seeks.

use std::io::{self, Cursor};

use exr::prelude::{
    AnyChannel, AnyChannels, Blocks, FlatSamples, Image, LineOrder, WritableImage, f16,
};
use texgraph_core::color::srgb_to_linear;

use super::{Compression, Depth, Encoding};
use crate::{Format, Texture};

pub(super) fn encode(texture: &Texture, encoding: Encoding) -> io::Result<Vec<u8>> {
    let names = if texture.format() == Format::Gray { &["Y"][..] } else { &["R", "G", "B", "A"] };
    let channel = |channel: usize| {
        let samples = stored(texture, channel);
        // Too large a sample must not become infinite.
        let within = |most: f32| samples.map(move |sample| sample.clamp(-most, most));
        let samples = match encoding.depth {
            Depth::Sixteen => {
                FlatSamples::F16(within(f16::MAX.into()).map(f16::from_f32).collect())
            }
            _ => FlatSamples::F32(within(f32::MAX).collect()),
        };
        AnyChannel::new(names[channel], samples)
    };
    let channels = AnyChannels::sort((0..texture.format().channels()).map(channel).collect());
    let layout = exr::prelude::Encoding {
        compression: match encoding.compression {
            Compression::Fast => exr::prelude::Compression::RLE,
            Compression::Small => exr::prelude::Compression::ZIP16,
        },
        blocks: Blocks::ScanLines,
        line_order: LineOrder::Increasing,
    };
    let image = Image::from_encoded_channels((texture.width(), texture.height()), layout, channels);
    let mut bytes = Cursor::new(Vec::new());
    image.write().to_buffered(&mut bytes).map_err(io::Error::other)?;
    Ok(bytes.into_inner())
}

/// Colour is linear and weighted by alpha. Data is as it is.
fn stored(texture: &Texture, channel: usize) -> impl Iterator<Item = f32> {
    let (planes, is_color) = (texture.planes(), texture.format().is_color() && channel < 3);
    planes.plane(channel).iter().enumerate().map(move |(pixel, &sample)| {
        if !is_color {
            return sample;
        }
        srgb_to_linear(sample).min(f32::MAX) * planes.alpha().map_or(1.0, |alpha| alpha[pixel])
    })
}
