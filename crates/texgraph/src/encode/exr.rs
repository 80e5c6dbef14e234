//! OpenEXR. The `exr` crate's own writer pulls a whole picture, so its parts are used instead.

use std::io::{self, Write};
use std::ops::Range;

use exr::block::lines::LineRefMut;
use exr::block::{BlockIndex, UncompressedBlock};
use exr::meta::header::Header;
use exr::meta::{BlockDescription, MetaData, magic_number};
use exr::prelude::{ChannelDescription, LineOrder, SampleType, Vec2, f16};
use texgraph_node::api::color::srgb_to_linear;

use super::codec::{Codec, Picture};
use super::strips::Strips;
use super::{Compression, Depth};
use crate::{Format, Texture};

pub(super) struct Exr {
    picture: Picture,
    /// A list, as the crate takes it.
    headers: [Header; 1],
    /// Of each block once it is compressed.
    lengths: Vec<u64>,
}

impl Exr {
    pub fn new(picture: Picture) -> Self {
        let Picture { encoding, format, width, height } = picture;
        let kind = if encoding.depth == Depth::Sixteen { SampleType::F16 } else { SampleType::F32 };
        let names = if format == Format::Gray { &["Y"][..] } else { &["R", "G", "B", "A"] };
        // A file's channels are in the order of their names, which is ours backwards.
        let channels = names[..format.channels()].iter().rev();
        let channels = channels.map(|&name| ChannelDescription::named(name, kind)).collect();
        let compression = match encoding.compression {
            Compression::Fast => exr::prelude::Compression::RLE,
            Compression::Small => exr::prelude::Compression::ZIP16,
        };
        let mut header = Header::new("".into(), (width, height), channels).with_encoding(
            compression,
            BlockDescription::ScanLines,
            LineOrder::Increasing,
        );
        header.own_attributes.layer_name = None;
        Self { picture, lengths: vec![0; header.chunk_count], headers: [header] }
    }

    fn headers(&self) -> exr::error::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        magic_number::write(&mut bytes)?;
        MetaData::validate(&self.headers, true)?.write(&mut bytes)?;
        Header::write_all(&self.headers, &mut bytes, false)?;
        Ok(bytes)
    }
}

impl Codec for Exr {
    fn head(&self) -> io::Result<Vec<u8>> {
        let mut head = self.headers().map_err(io::Error::other)?;
        let mut offset = (head.len() + size_of_val(&self.lengths[..])) as u64;
        for length in &self.lengths {
            head.extend(offset.to_le_bytes());
            offset += length;
        }
        Ok(head)
    }

    fn is_indexed(&self) -> bool {
        true
    }

    fn band(&mut self, band: &Texture, top: usize, out: &mut dyn Write) -> io::Result<()> {
        let rows_a_block = self.headers[0].compression.scan_lines_per_block();
        let encode = |rows: Range<usize>, _: &mut ()| {
            let index = (top + rows.start) / rows_a_block;
            Ok((index, block(&self.headers, band, top, rows).map_err(io::Error::other)?))
        };
        Strips::new(rows_a_block, self.picture.row_bytes()).encode(
            band,
            encode,
            |(index, block)| {
                self.lengths[index] = block.len() as u64;
                out.write_all(&block)
            },
        )
    }
}

/// These rows of a band that starts at `top`, as the file holds them.
fn block(
    headers: &[Header; 1],
    band: &Texture,
    top: usize,
    rows: Range<usize>,
) -> exr::error::Result<Vec<u8>> {
    let index = BlockIndex {
        layer: 0,
        level: Vec2(0, 0),
        pixel_position: Vec2(0, top + rows.start),
        pixel_size: Vec2(band.width(), rows.len()),
    };
    let channels = &headers[0].channels;
    let fill = |line: LineRefMut| {
        let channel = channels.list.len() - 1 - line.location.channel;
        let samples = stored(band, line.location.position.y() - top, channel);
        // Too large a sample must not become infinite.
        if channels.uniform_sample_type == Some(SampleType::F16) {
            let most = f32::from(f16::MAX);
            put(samples.map(|v| f16::from_f32(v.clamp(-most, most)).to_ne_bytes()), line.value);
        } else {
            put(samples.map(|v| v.clamp(f32::MIN, f32::MAX).to_ne_bytes()), line.value);
        }
    };
    let (block, mut bytes) = (UncompressedBlock::from_lines(channels, index, fill), Vec::new());
    block.compress_to_chunk(headers)?.write(&mut bytes, headers.len())?;
    Ok(bytes)
}

fn put<const BYTES: usize>(samples: impl Iterator<Item = [u8; BYTES]>, out: &mut [u8]) {
    out.as_chunks_mut().0.iter_mut().zip(samples).for_each(|(out, sample)| *out = sample);
}

/// One channel of a row. Colour is linear and weighted by alpha. Data is as it is.
fn stored(band: &Texture, row: usize, channel: usize) -> impl Iterator<Item = f32> {
    let (planes, is_color) = (band.planes(), band.format().is_color() && channel < 3);
    let pixels = row * band.width()..(row + 1) * band.width();
    let alpha = planes.alpha().map(|alpha| &alpha[pixels.clone()]);
    planes.plane(channel)[pixels].iter().enumerate().map(move |(x, &sample)| {
        if !is_color {
            return sample;
        }
        srgb_to_linear(sample).min(f32::MAX) * alpha.map_or(1.0, |alpha| alpha[x])
    })
}
