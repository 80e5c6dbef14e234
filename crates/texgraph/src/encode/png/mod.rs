//! PNG, written in strips of rows that are filtered and compressed side by side.
//!
//! The `png` crate compresses on one thread, which would take most of the time of a simple render.

pub(super) mod deflate;
mod filter;

use std::io::{self, Write};
use std::ops::Range;

use flate2::{Compress, FlushCompress};
use png::chunk::{self, ChunkType};
use texgraph_node::Simd;

use super::codec::{Codec, Picture};
use super::strips::Strips;
use super::{Compression, Encoding, quantize};
use crate::{Format, Texture};

/// Below this, a table of codes costs more than searching for repeats.
const TINY_STRIP: usize = 8 << 10;
const ADLER_MODULUS: u64 = 65_521;
/// A chunk holds less than 2 GiB.
const LONGEST_CHUNK: usize = 1 << 30;

pub(super) struct Png {
    picture: Picture,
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

#[derive(Default)]
struct Scratch {
    raw: Vec<u8>,
    filtered: Vec<u8>,
    packed: Vec<u8>,
}

impl Png {
    pub fn new(picture: Picture) -> Self {
        Self { picture, above: vec![0; picture.row_bytes()], adler: 1, zlib_header: &[0x78, 0x01] }
    }
}

impl Codec for Png {
    fn head(&self) -> io::Result<Vec<u8>> {
        let Picture { encoding, format, width, height } = self.picture;
        let mut head = b"\x89PNG\r\n\x1a\n".to_vec();
        let [width, height] = [width, height].map(|side| (side as u32).to_be_bytes());
        // There is one way to compress and one to filter, and the rows are not interlaced.
        let layout = [encoding.depth as u8, color_type(format) as u8, 0, 0, 0];
        write_chunk(chunk::IHDR, &[&width[..], &height, &layout].concat(), &mut head)?;
        if format.is_color() {
            write_chunk(chunk::sRGB, &[png::SrgbRenderingIntent::Perceptual as u8], &mut head)?;
        }
        Ok(head)
    }

    fn band(&mut self, band: &Texture, _: usize, out: &mut dyn Write) -> io::Result<()> {
        let (encoding, above) = (self.picture.encoding, &self.above);
        let encode = |rows, scratch: &mut Scratch| strip(band, rows, above, encoding, scratch);
        Strips::of(self.picture).encode(band, encode, |Strip { mut compressed, adler, len }| {
            self.adler = joined_adler(self.adler, adler, len);
            compressed.splice(..0, std::mem::take(&mut self.zlib_header).iter().copied());
            compressed
                .chunks(LONGEST_CHUNK)
                .try_for_each(|data| write_chunk(chunk::IDAT, data, out))
        })?;
        self.above = quantize::rows(band, band.height() - 1..band.height(), encoding.depth);
        Ok(())
    }

    fn tail(&mut self, out: &mut dyn Write) -> io::Result<()> {
        const LAST_EMPTY_BLOCK: [u8; 2] = [0x03, 0x00];
        write_chunk(
            chunk::IDAT,
            &[&LAST_EMPTY_BLOCK[..], &self.adler.to_be_bytes()].concat(),
            out,
        )?;
        write_chunk(chunk::IEND, &[], out)
    }
}

fn write_chunk(ChunkType(name): ChunkType, data: &[u8], out: &mut dyn Write) -> io::Result<()> {
    let mut crc = crc32fast::Hasher::new();
    crc.update(&name);
    crc.update(data);
    let (len, crc) = ((data.len() as u32).to_be_bytes(), crc.finalize().to_be_bytes());
    [&len, &name, data, &crc].into_iter().try_for_each(|part| out.write_all(part))
}

fn strip(
    band: &Texture,
    rows: Range<usize>,
    above: &[u8],
    Encoding { depth, compression, .. }: Encoding,
    Scratch { raw, filtered, packed }: &mut Scratch,
) -> io::Result<Strip> {
    let (row_bytes, simd) = (above.len(), Simd::best());
    raw.resize((rows.len() + 1) * row_bytes, 0);
    match rows.start.checked_sub(1) {
        Some(before) => quantize::pixels(band, before * band.width(), depth, raw),
        None => {
            raw[..row_bytes].copy_from_slice(above);
            quantize::pixels(band, 0, depth, &mut raw[row_bytes..]);
        }
    }
    filtered.resize(rows.len() * (row_bytes + 1), 0);
    filter::strip(simd, raw, row_bytes, row_bytes / band.width(), filtered);
    let compressed = if compression == Compression::Fast && filtered.len() >= TINY_STRIP {
        deflate::block(simd, filtered, packed).to_vec()
    } else {
        let mut compressed = Vec::with_capacity(filtered.len() + filtered.len() / 8 + 256);
        let mut deflate = Compress::new(flate2::Compression::default(), false);
        deflate.compress_vec(filtered, &mut compressed, FlushCompress::Sync)?;
        compressed
    };
    Ok(Strip { compressed, adler: simd_adler32::adler32(&&filtered[..]), len: filtered.len() })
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
