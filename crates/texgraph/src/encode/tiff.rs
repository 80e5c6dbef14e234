//! TIFF. The `tiff` crate compresses only whole pictures, on one thread, so here it writes only
//! the directory. Like that, the samples are in this processor's byte order.

use std::io::{self, Cursor, Write};
use std::ops::Range;

use flate2::write::ZlibEncoder;
use tiff::TiffResult;
use tiff::encoder::{Rational, TiffEncoder};
use tiff::tags::{
    CompressionMethod, ExtraSamples, PhotometricInterpretation, Predictor, ResolutionUnit,
    SampleFormat, Tag,
};

use super::codec::{Codec, Picture};
use super::strips::Strips;
use super::{Compression, Depth, quantize};
use crate::{Format, Texture};

pub(super) struct Tiff {
    picture: Picture,
    /// Of each strip once it is compressed.
    lengths: Vec<u64>,
}

impl Tiff {
    pub fn new(picture: Picture) -> Self {
        Self { picture, lengths: vec![0; picture.height.div_ceil(Strips::of(picture).rows)] }
    }

    /// The header and the directory, for strips that follow one another from `start` on.
    fn directory(&self, start: u64) -> TiffResult<Vec<u8>> {
        let Picture { encoding, format, width, height } = self.picture;
        let (predictor, kind) = match encoding.depth {
            Depth::ThirtyTwo => (Predictor::None, SampleFormat::IEEEFP),
            _ => (Predictor::Horizontal, SampleFormat::Uint),
        };
        let meaning = match format {
            Format::Gray => PhotometricInterpretation::BlackIsZero,
            _ => PhotometricInterpretation::RGB,
        };
        let (mut offsets, mut lengths, mut offset) = (Vec::new(), Vec::new(), start);
        for &length in &self.lengths {
            offsets.push(u32::try_from(offset)?);
            lengths.push(u32::try_from(length)?);
            offset += length;
        }

        let mut head = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut head)?;
        let mut tags = encoder.image_directory()?;
        tags.write_tag(Tag::ImageWidth, u32::try_from(width)?)?;
        tags.write_tag(Tag::ImageLength, u32::try_from(height)?)?;
        tags.write_tag(Tag::PhotometricInterpretation, meaning.to_u16())?;
        tags.write_tag(Tag::SamplesPerPixel, format.channels() as u16)?;
        tags.write_tag(Tag::BitsPerSample, &[encoding.depth as u16; 4][..format.channels()])?;
        tags.write_tag(Tag::SampleFormat, &[kind.to_u16(); 4][..format.channels()])?;
        if format.has_alpha() {
            tags.write_tag(Tag::ExtraSamples, ExtraSamples::UnassociatedAlpha.to_u16())?;
        }
        tags.write_tag(Tag::XResolution, Rational { n: 1, d: 1 })?;
        tags.write_tag(Tag::YResolution, Rational { n: 1, d: 1 })?;
        tags.write_tag(Tag::ResolutionUnit, ResolutionUnit::None.to_u16())?;
        tags.write_tag(Tag::Compression, CompressionMethod::Deflate.to_u16())?;
        tags.write_tag(Tag::Predictor, predictor.to_u16())?;
        tags.write_tag(Tag::RowsPerStrip, Strips::of(self.picture).rows as u32)?;
        tags.write_tag(Tag::StripOffsets, &offsets[..])?;
        tags.write_tag(Tag::StripByteCounts, &lengths[..])?;
        tags.finish()?;
        Ok(head.into_inner())
    }
}

impl Codec for Tiff {
    fn head(&self) -> io::Result<Vec<u8>> {
        let head = self.directory(0).and_then(|draft| self.directory(draft.len() as u64));
        head.map_err(|_| io::Error::other("a TIFF holds at most 4 GiB: use EXR or PNG"))
    }

    fn is_indexed(&self) -> bool {
        true
    }

    fn band(&mut self, band: &Texture, top: usize, out: &mut dyn Write) -> io::Result<()> {
        let (encoding, strips) = (self.picture.encoding, Strips::of(self.picture));
        let level = match encoding.compression {
            Compression::Fast => flate2::Compression::fast(),
            Compression::Small => flate2::Compression::best(),
        };
        let encode = |rows: Range<usize>, _: &mut ()| {
            let (index, mut zlib) =
                ((top + rows.start) / strips.rows, ZlibEncoder::new(Vec::new(), level));
            zlib.write_all(&stored(band, rows, encoding.depth))?;
            Ok((index, zlib.finish()?))
        };
        strips.encode(band, encode, |(index, strip)| {
            self.lengths[index] = strip.len() as u64;
            out.write_all(&strip)
        })
    }
}

/// Floats as they are, and whole numbers less those of the pixel to the left.
fn stored(band: &Texture, rows: Range<usize>, depth: Depth) -> Vec<u8> {
    let channels = band.format().channels();
    match depth {
        Depth::Eight => {
            let levels = quantize::rows(band, rows, depth);
            differences(&levels, band, |[level], [left]| [level.wrapping_sub(left)])
        }
        Depth::Sixteen => differences(&quantize::rows(band, rows, depth), band, |level, left| {
            u16::from_be_bytes(level).wrapping_sub(u16::from_be_bytes(left)).to_ne_bytes()
        }),
        Depth::ThirtyTwo => {
            quantize::floats(band, rows, channels, f32::to_ne_bytes).into_flattened()
        }
    }
}

fn differences<const BYTES: usize>(
    levels: &[u8],
    band: &Texture,
    subtract: impl Fn([u8; BYTES], [u8; BYTES]) -> [u8; BYTES],
) -> Vec<u8> {
    let (levels, channels) = (levels.as_chunks().0, band.format().channels());
    let mut out = Vec::with_capacity(levels.len());
    for row in levels.chunks_exact(band.width() * channels) {
        out.extend(row[..channels].iter().map(|&level| subtract(level, [0; BYTES])));
        out.extend(row[channels..].iter().zip(row).map(|(&level, &left)| subtract(level, left)));
    }
    out.into_flattened()
}
