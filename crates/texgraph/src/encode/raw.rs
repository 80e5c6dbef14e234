//! R16 and TGA, whose rows are not compressed.

use std::io::{self, Write};
use std::ops::Range;

use super::codec::{Codec, Picture};
use super::strips::Strips;
use super::{FileFormat, quantize};
use crate::{Format, Texture};

pub(super) struct Raw(pub Picture);

impl Codec for Raw {
    fn head(&self) -> io::Result<Vec<u8>> {
        Ok(if self.0.encoding.format == FileFormat::Tga { tga_header(self.0) } else { Vec::new() })
    }

    fn band(&mut self, band: &Texture, _: usize, out: &mut dyn Write) -> io::Result<()> {
        let picture = self.0;
        let encode = |rows: Range<usize>, _: &mut ()| {
            let mut bytes = quantize::rows(band, rows, picture.encoding.depth);
            // Both are little-endian, and to TGA a colour is one number with blue lowest.
            match picture.pixel_bytes() {
                1 => {}
                2 => bytes.as_chunks_mut::<2>().0.iter_mut().for_each(|gray| gray.reverse()),
                len => bytes.chunks_exact_mut(len).for_each(|color| color.swap(0, 2)),
            }
            Ok(bytes)
        };
        Strips::of(picture).encode(band, encode, |bytes| out.write_all(&bytes))
    }
}

fn tga_header(picture: Picture) -> Vec<u8> {
    const COLOR: u8 = 2;
    const GRAY: u8 = 3;
    const TOP_ROW_FIRST: u8 = 1 << 5;
    // No name and no palette, and the origin is 0.
    let mut header = vec![0; 12];
    header[2] = if picture.format == Format::Gray { GRAY } else { COLOR };
    header.extend([picture.width, picture.height].iter().flat_map(|&n| (n as u16).to_le_bytes()));
    let alpha_bits = if picture.format.has_alpha() { 8 } else { 0 };
    header.extend([8 * picture.pixel_bytes() as u8, TOP_ROW_FIRST | alpha_bits]);
    header
}
