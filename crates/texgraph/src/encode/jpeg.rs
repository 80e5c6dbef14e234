//! JPEG. The `image` crate encodes only whole pictures, so each strip is encoded as one. Their
//! tables are all the same, and a restart marker between their scans makes them one picture.

use std::io::{self, Write};
use std::ops::Range;

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;

use super::codec::{Codec, Picture};
use super::strips::Strips;
use super::{Depth, quantize};
use crate::{Format, Texture};

/// The side of a block. Chroma is not subsampled, so this holds for every channel.
const BLOCK: usize = 8;
/// The blocks of a strip of the widest picture can still be counted in 16 bits.
const STRIP_ROWS: usize = 16;

const MARKER: u8 = 0xff;
const START_OF_FRAME: u8 = 0xc0;
/// The first of eight that are used in turn.
const RESTART: u8 = 0xd0;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;
const RESTART_INTERVAL: u8 = 0xdd;

pub(super) struct Jpeg(pub Picture);

impl Jpeg {
    /// A whole file of these rows.
    fn encode(&self, samples: &[u8]) -> io::Result<Vec<u8>> {
        let Picture { encoding, format, width, .. } = self.0;
        let color =
            if format == Format::Gray { ExtendedColorType::L8 } else { ExtendedColorType::Rgb8 };
        let (rows, mut file) = (samples.len() / self.0.row_bytes(), Vec::new());
        JpegEncoder::new_with_quality(&mut file, encoding.quality)
            .encode(samples, width as u32, rows as u32, color)
            .map_err(io::Error::other)?;
        Ok(file)
    }
}

impl Codec for Jpeg {
    /// That of a picture of one row, with the true height and the length of a strip.
    fn head(&self) -> io::Result<Vec<u8>> {
        let mut head = self.encode(&vec![0; self.0.row_bytes()])?;
        let (frame, scan) = (segment(&head, START_OF_FRAME)?, segment(&head, START_OF_SCAN)?);
        head.truncate(scan.end);
        // After the marker, the segment's length and the bits of a sample.
        head[frame.start + 5..][..2].copy_from_slice(&(self.0.height as u16).to_be_bytes());
        let blocks = self.0.width.div_ceil(BLOCK) * (STRIP_ROWS / BLOCK);
        let [high, low] = (blocks as u16).to_be_bytes();
        head.splice(scan.start..scan.start, [MARKER, RESTART_INTERVAL, 0, 4, high, low]);
        Ok(head)
    }

    fn band(&mut self, band: &Texture, top: usize, out: &mut dyn Write) -> io::Result<()> {
        let encode = |rows: Range<usize>, _: &mut ()| {
            let mut strip = self.encode(&quantize::rows(band, rows.clone(), Depth::Eight))?;
            strip.drain(..segment(&strip, START_OF_SCAN)?.end);
            if top + rows.end < self.0.height {
                strip.pop_if(|marker| *marker == END_OF_IMAGE).ok_or_else(unexpected)?;
                strip.push(RESTART + ((top + rows.start) / STRIP_ROWS % 8) as u8);
            }
            Ok(strip)
        };
        let strips = Strips::new(STRIP_ROWS, self.0.row_bytes());
        strips.encode(band, encode, |strip| out.write_all(&strip))
    }
}

/// Where the first segment of this kind lies, with its marker.
fn segment(file: &[u8], kind: u8) -> io::Result<Range<usize>> {
    // The marker that starts the file has no length.
    let mut start = 2;
    while let Some(&[MARKER, found, high, low, ..]) = file.get(start..) {
        let end = start + 2 + usize::from(u16::from_be_bytes([high, low]));
        if found == kind {
            return Ok(start..end);
        }
        start = end;
    }
    Err(unexpected())
}

fn unexpected() -> io::Error {
    io::Error::other("the `image` crate wrote no baseline JPEG")
}
