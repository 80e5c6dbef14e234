//! PNG, written in strips of rows that are filtered and compressed side by side.
//!
//! The `png` crate compresses on one thread, which took most of the time of a simple render. Here
//! it writes only the chunks. Strips depend on the width alone, so the bytes are the same on any
//! number of threads, and whether the picture comes whole or in bands.

mod deflate;
mod filter;

use std::io::{self, Write};

use flate2::{Compress, FlushCompress};
use rayon::prelude::*;
use texgraph_core::Simd;
use texgraph_eval::BAND_ROWS;

use super::{Compression, Depth, Encoding, SaveError, quantize};
use crate::{Format, Texture};

/// Large enough to pay for a table of codes, small enough to stay in the processor's cache.
const STRIP_BYTES: usize = 256 << 10;
/// Below this, a table of codes costs more than searching for repeats.
const TINY_STRIP: usize = 8 << 10;
const ADLER_MODULUS: u64 = 65_521;

pub(crate) struct Writer<W: Write> {
    chunks: png::Writer<W>,
    encoding: Encoding,
    /// The last row of the band before, which filters look up at.
    above: Vec<u8>,
    adler: u32,
    /// What must still come before the first strip.
    zlib_header: &'static [u8],
}

struct Strip {
    compressed: Vec<u8>,
    adler: u32,
    len: usize,
}

impl<W: Write> Writer<W> {
    pub fn new(
        out: W,
        (width, height): (usize, usize),
        format: Format,
        encoding: Encoding,
    ) -> Result<Self, SaveError> {
        let mut encoder = png::Encoder::new(out, width as u32, height as u32);
        encoder.set_color(color_type(format));
        encoder.set_depth(if encoding.depth == Depth::Eight {
            png::BitDepth::Eight
        } else {
            png::BitDepth::Sixteen
        });
        if format.is_color() {
            encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        }
        let above = vec![0; width * format.channels() * (encoding.depth as usize / 8)];
        Ok(Self {
            chunks: encoder.write_header().map_err(as_io)?,
            encoding,
            above,
            adler: 1,
            zlib_header: &[0x78, 0x01],
        })
    }

    pub fn band(&mut self, band: &Texture) -> io::Result<()> {
        let (encoding, above) = (self.encoding, &self.above);
        let rows = (STRIP_BYTES / above.len()).clamp(1, BAND_ROWS).next_power_of_two();
        let strips: Vec<Strip> = (0..band.height().div_ceil(rows))
            .into_par_iter()
            .map_init(Default::default, |scratch, index| {
                strip(
                    band,
                    index * rows..band.height().min((index + 1) * rows),
                    above,
                    encoding,
                    scratch,
                )
            })
            .collect::<io::Result<_>>()?;
        for mut strip in strips {
            self.adler = joined_adler(self.adler, strip.adler, strip.len);
            strip.compressed.splice(..0, std::mem::take(&mut self.zlib_header).iter().copied());
            // A chunk holds less than 2 GiB.
            strip
                .compressed
                .chunks(1 << 30)
                .try_for_each(|data| self.chunks.write_chunk(png::chunk::IDAT, data))
                .map_err(as_io)?;
        }
        quantize_rows(band, band.height() - 1, encoding, &mut self.above);
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        const LAST_EMPTY_BLOCK: [u8; 2] = [0x03, 0x00];
        let tail = [&LAST_EMPTY_BLOCK[..], &self.adler.to_be_bytes()].concat();
        self.chunks
            .write_chunk(png::chunk::IDAT, &tail)
            .and_then(|()| self.chunks.finish())
            .map_err(as_io)
    }
}

fn strip(
    band: &Texture,
    rows: std::ops::Range<usize>,
    above: &[u8],
    encoding: Encoding,
    (raw, filtered, packed): &mut (Vec<u8>, Vec<u8>, Vec<u8>),
) -> io::Result<Strip> {
    let (row_bytes, simd) = (above.len(), Simd::best());
    raw.resize((rows.len() + 1) * row_bytes, 0);
    match rows.start.checked_sub(1) {
        Some(before) => quantize_rows(band, before, encoding, raw),
        None => {
            raw[..row_bytes].copy_from_slice(above);
            quantize_rows(band, 0, encoding, &mut raw[row_bytes..]);
        }
    }
    filtered.resize(rows.len() * (row_bytes + 1), 0);
    filter::strip(simd, raw, row_bytes, row_bytes / band.width(), filtered);
    let compressed = if encoding.compression == Compression::Fast && filtered.len() >= TINY_STRIP {
        deflate::block(simd, filtered, packed).to_vec()
    } else {
        let mut compressed = Vec::with_capacity(filtered.len() + filtered.len() / 8 + 256);
        Compress::new(flate2::Compression::default(), false).compress_vec(
            filtered,
            &mut compressed,
            FlushCompress::Sync,
        )?;
        compressed
    };
    Ok(Strip { compressed, adler: simd_adler32::adler32(&&filtered[..]), len: filtered.len() })
}

/// Fills `out` with whole rows from `first` on.
fn quantize_rows(band: &Texture, first: usize, encoding: Encoding, out: &mut [u8]) {
    match encoding.depth {
        Depth::Eight => quantize::pixels::<1>(band, first * band.width(), out),
        _ => quantize::pixels::<2>(band, first * band.width(), out),
    }
}

/// The Adler-32 checksum of two runs of bytes, from theirs and the length of the second.
fn joined_adler(first: u32, second: u32, len: usize) -> u32 {
    let [(sum, sums), (more, mores)] =
        [first, second].map(|adler| (u64::from(adler & 0xffff), u64::from(adler >> 16)));
    // Both sums start at 1, and the whole counts that once.
    let lead = sum + ADLER_MODULUS - 1;
    let sums = (sums + mores + lead * (len as u64 % ADLER_MODULUS)) % ADLER_MODULUS;
    (sums << 16 | ((lead + more) % ADLER_MODULUS)) as u32
}

pub(super) fn color_type(format: Format) -> png::ColorType {
    match format.channels() {
        1 => png::ColorType::Grayscale,
        3 => png::ColorType::Rgb,
        _ => png::ColorType::Rgba,
    }
}

pub(super) fn as_io(error: png::EncodingError) -> io::Error {
    match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
