//! The CCITT compressions of bilevel pictures.

use std::convert::Infallible;

use fax::decoder::{DecodeStatus, Group4Decoder, pels};
use fax::maps::{black, white};
use fax::{BitReader, Color};

use super::super::{Failure, zeroed};
use super::compression::Chunk;
use super::unread;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fax {
    /// Run lengths, with each row on a new byte.
    Runs,
    /// Run lengths, with a mark before each row.
    Group3,
    Group4,
}

impl Fax {
    /// Rows of bits, where black is 1.
    pub fn decode(self, stored: &[u8], chunk: Chunk) -> Result<Vec<u8>, Failure> {
        let width = u16::try_from(chunk.size[0])
            .map_err(|_| unread("fax compression of rows longer than 65,535 pixels"))?;
        let row_bytes = usize::from(width).div_ceil(8);
        let mut rows: Vec<u8> = zeroed(row_bytes * chunk.rows)?;
        // The code tables look ahead, past the last code too.
        let bytes = || stored.iter().copied().chain([0; 2]).map(Ok::<u8, Infallible>);
        let (Ok(mut group4), Ok(mut bits)) =
            (Group4Decoder::new(bytes(), width), fax::ByteReader::new(bytes()));
        for row in rows.chunks_exact_mut(row_bytes) {
            let changes = if self == Self::Group4 {
                let is_row = matches!(group4.advance(), Ok(DecodeStatus::Incomplete));
                is_row.then(|| group4.transition().to_vec())
            } else {
                self.runs(&mut bits, width)
            };
            let changes = changes.ok_or_else(|| Failure::damaged("a fax code is not valid"))?;
            for (x, color) in pels(&changes, width).enumerate() {
                row[x / 8] |= u8::from(color == Color::Black) << (7 - x % 8);
            }
        }
        Ok(rows)
    }

    /// Where each run of a row ends. The crate's own Group 3 decoder wants a mark after the last
    /// row, which TIFF leaves out.
    fn runs(self, bits: &mut impl BitReader, width: u16) -> Option<Vec<u16>> {
        if self == Self::Group3 {
            while bits.peek(1)? == 0 {
                bits.consume(1).ok()?;
            }
            bits.consume(1).ok()?;
        }
        let (mut ends, mut x) = (Vec::new(), 0_u16);
        while ends.last().is_none_or(|&end| end < width) {
            let run = if ends.len() % 2 == 0 { white::decode(bits) } else { black::decode(bits) }?;
            x = x.checked_add(run).filter(|_| ends.len() <= 2 * usize::from(width))?;
            // A longer code is only the first part of a run.
            if run < 64 {
                ends.push(x);
            }
        }
        if self == Self::Runs {
            bits.consume(bits.bits_to_byte_boundary()).ok()?;
        }
        (x == width).then_some(ends)
    }
}
