//! From the bytes of a strip or a tile to its rows.

use std::io::{self, BufRead, BufReader, Read, Seek};

use ruzstd::decoding::StreamingDecoder;
use tiff::tags::Tag;
use weezl::{BitOrder, LzwStatus};

use super::super::{Failure, room_for};
use super::fax::Fax;
use super::sample::SampleType;
use super::tags::Tags;
use super::{embedded, unread};

const T4_OPTIONS: Tag = Tag::Unknown(292);
/// That of Zstandard's highest level. LZMA's is half of it.
const LARGEST_WINDOW: u64 = 128 << 20;

pub(super) enum Compression {
    None,
    PackBits,
    Lzw,
    Deflate,
    Zstandard,
    Lzma,
    Fax(Fax),
    /// With the tables that all the chunks share.
    Jpeg(Vec<u8>),
    WebP,
}

/// A strip or a tile.
#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub size: [usize; 2],
    /// How many of its rows are in the picture.
    pub rows: usize,
    pub bands: usize,
    /// Once it is decompressed.
    pub bytes: u64,
}

impl Compression {
    pub fn of(tags: &Tags<impl Read + Seek>, sample: SampleType) -> Result<Self, Failure> {
        let (code, bits) = (tags.integer(Tag::Compression)?.unwrap_or(1), sample.bits);
        let name = match code {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            34925 => return Ok(Self::Lzma),
            34926 | 50000 => return Ok(Self::Zstandard),
            3 if tags.integer(T4_OPTIONS)?.is_some_and(|options| options & 1 != 0) => {
                "two-dimensional Group 3 fax"
            }
            2 if bits == 1 => return Ok(Self::Fax(Fax::Runs)),
            3 if bits == 1 => return Ok(Self::Fax(Fax::Group3)),
            4 if bits == 1 => return Ok(Self::Fax(Fax::Group4)),
            7 if bits == 8 => return Ok(Self::Jpeg(tags.bytes(Tag::JPEGTables)?)),
            34927 | 50001 if bits == 8 => return Ok(Self::WebP),
            2..=4 => &format!("{bits}-bit fax"),
            7 => &format!("{bits}-bit JPEG"),
            6 => "old-style JPEG",
            32766 => "NeXT",
            32809 => "ThunderScan",
            32909 => "PixarLog",
            33003..=33005 | 34712 => "JPEG 2000",
            34661 => "JBIG",
            34676 | 34677 => "SGILog",
            34887 => "LERC",
            34933 => "PNG",
            22610 | 34934 => "JPEG XR",
            50002 | 52546 => "JPEG XL",
            _ => return Err(unread(format!("compression number {code}"))),
        };
        Err(unread(format!("{name} compression")))
    }

    pub fn takes_predictor(&self) -> bool {
        !matches!(self, Self::Fax(_) | Self::Jpeg(_) | Self::WebP)
    }

    pub fn ends_by_itself(&self) -> bool {
        matches!(self, Self::None | Self::Deflate)
    }

    /// With `is_reversed`, each stored byte has its lowest bit first.
    pub fn open<'a>(
        &self,
        stored: impl Read + 'a,
        is_reversed: bool,
        chunk: Chunk,
    ) -> Result<Box<dyn Read + 'a>, Failure> {
        let is_reversed = is_reversed && !matches!(self, Self::Jpeg(_));
        let mut input = BufReader::with_capacity(1 << 15, InBitOrder { stored, is_reversed });
        // A dictionary grows by doubling, and the old one is still there when it does.
        let room_for_window = |bytes: u64| room_for(3 * bytes.min(LARGEST_WINDOW));
        Ok(match self {
            Self::None => Box::new(input),
            Self::PackBits => Box::new(BufReader::new(PackBits { input, left: 0, repeated: None })),
            Self::Lzw if matches!(input.fill_buf()?, [0, second, ..] if second & 1 == 1) => {
                return Err(unread("old-style LZW compression"));
            }
            Self::Lzw => {
                let decoder = weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8);
                Box::new(Lzw { input, decoder })
            }
            Self::Deflate => Box::new(flate2::bufread::ZlibDecoder::new(input)),
            Self::Zstandard => {
                room_for_window(match *input.fill_buf()? {
                    [_, _, _, _, flags, size, ..] if flags & 0x20 == 0 => 1024 << (size >> 3),
                    // A frame that states no window is one whole.
                    _ => chunk.bytes,
                })?;
                let decoder = StreamingDecoder::new_with_max_window_size(input, LARGEST_WINDOW);
                Box::new(decoder.map_err(Failure::damaged)?)
            }
            Self::Lzma => {
                room_for_window(chunk.bytes.min(LARGEST_WINDOW / 2))?;
                Box::new(lzma_rust2::XzReader::new(input, false))
            }
            Self::Fax(fax) => Box::new(io::Cursor::new(fax.decode(&whole(input)?, chunk)?)),
            Self::Jpeg(tables) => Box::new(io::Cursor::new(embedded::jpeg(tables, input, chunk)?)),
            Self::WebP => Box::new(io::Cursor::new(embedded::webp(&whole(input)?, chunk)?)),
        })
    }
}

fn whole(mut input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    Ok(bytes)
}

struct InBitOrder<R> {
    stored: R,
    is_reversed: bool,
}

impl<R: Read> Read for InBitOrder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.stored.read(out)?;
        if self.is_reversed {
            out[..count].iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        Ok(count)
    }
}

struct Lzw<R> {
    input: R,
    decoder: weezl::decode::Decoder,
}

impl<R: BufRead> Read for Lzw<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        // The decoder may report no progress once, having only filled its own buffer.
        let mut idle = 0;
        while idle < 2 {
            let result = self.decoder.decode_bytes(self.input.fill_buf()?, out);
            self.input.consume(result.consumed_in);
            match result.status {
                // What follows the last row need not be a code.
                _ if result.consumed_out > 0 => return Ok(result.consumed_out),
                Err(error) => return Err(io::Error::other(error)),
                Ok(LzwStatus::Done) => break,
                Ok(_) => idle = if result.consumed_in == 0 { idle + 1 } else { 0 },
            }
        }
        Ok(0)
    }
}

struct PackBits<R> {
    input: R,
    /// Of the current run.
    left: usize,
    /// `None` in a run of bytes that are copied.
    repeated: Option<u8>,
}

impl<R: Read> Read for PackBits<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut byte = || {
            let mut byte = [0];
            self.input.read_exact(&mut byte).map(|()| byte[0])
        };
        while self.left == 0 {
            (self.left, self.repeated) = match usize::from(byte()?) {
                128 => (0, None),
                header @ ..128 => (header + 1, None),
                header => (257 - header, Some(byte()?)),
            };
        }
        let mut count = self.left.min(out.len());
        match self.repeated {
            Some(byte) => out[..count].fill(byte),
            None => count = self.input.read(&mut out[..count])?,
        }
        self.left -= count;
        Ok(count)
    }
}
