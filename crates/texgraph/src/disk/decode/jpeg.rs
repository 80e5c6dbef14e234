//! JPEG, whose decoder would quietly fill the rest of a cut-off file with gray.

use std::io::{Cursor, Read};

use super::{Decoded, Failure, Wanted, general, room_for};

pub(super) fn read(file: impl Read, wanted: Wanted) -> Result<Decoded, Failure> {
    let mut bytes = Vec::new();
    file.take(wanted.byte_limit()).read_to_end(&mut bytes)?;
    check(&bytes)?;
    // The decoder copies the file, and then its metadata.
    room_for(3 * bytes.len() as u64)?;
    general::read(Cursor::new(bytes), image::ImageFormat::Jpeg, wanted)
}

/// Refuses a file without an end, and the kinds that the decoder would call damaged. Steps over
/// whole segments, since a thumbnail inside one has markers of its own.
pub(super) fn check(mut rest: &[u8]) -> Result<(), Failure> {
    let unread = |kind| Err(Failure::Refused(format!("{kind} JPEG is not read")));
    let mut has_frame = false;
    loop {
        let step = match *rest {
            [] => return Err(Failure::damaged("it has no end marker")),
            [0xff, 0xd9, ..] => return Ok(()),
            [0xff, 0xc3, ..] if !has_frame => return unread("lossless"),
            [0xff, 0xc9..=0xcb, ..] if !has_frame => return unread("arithmetic-coded"),
            [0xff, 0xc0..=0xc2, _, _, 12, ..] if !has_frame => return unread("12-bit"),
            [0xff, marker @ (0xc0..=0xcf | 0xda..=0xfe), high, low, ..] => {
                has_frame |= marker <= 0xc2;
                2 + usize::from(u16::from_be_bytes([high, low]))
            }
            _ => 1,
        };
        rest = rest.get(step..).unwrap_or_default();
    }
}
