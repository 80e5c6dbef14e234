//! JPEG, whose decoder would quietly fill the rest of a cut-off file with gray.

use std::io::{Cursor, Read};

use super::{Failure, Mended, Wanted};

pub(super) fn read(file: impl Read, wanted: Wanted) -> Result<Mended, Failure> {
    let mut bytes = Vec::new();
    file.take(wanted.byte_limit()).read_to_end(&mut bytes)?;
    if !is_complete(&bytes) {
        return Err(Failure::Damaged("it has no end marker".into()));
    }
    super::read(Cursor::new(bytes), image::ImageFormat::Jpeg, wanted)
}

/// Steps over whole segments, since a thumbnail inside one has an end marker of its own.
fn is_complete(mut rest: &[u8]) -> bool {
    loop {
        let step = match *rest {
            [] => return false,
            [0xff, 0xd9, ..] => return true,
            [0xff, 0xc0..=0xcf | 0xda..=0xfe, high, low, ..] => {
                2 + usize::from(u16::from_be_bytes([high, low]))
            }
            _ => 1,
        };
        rest = rest.get(step..).unwrap_or_default();
    }
}
