//! Block compression that keeps what alpha means.
//!
//! The `dds` crate minimises the error over all four channels, so a clear texel may come out faintly
//! visible, or on the wrong side of an alpha test. Its blocks are decoded again, and those that fail
//! are compressed anew with the alpha's ends stored exactly.

mod alpha;
mod bc7;
mod line;

use std::io;

use dds::{ColorFormat, DecodeOptions, EncodeOptions, Format, ImageView, ImageViewMut, Size};
use rayon::prelude::*;

use crate::room;
use alpha::Test;

/// The side of a block.
pub(super) const BLOCK: usize = 4;
/// Of a block of BC3 or BC7.
const BLOCK_BYTES: usize = 16;

/// RGBA in reading order.
type Texels = [[u8; 4]; BLOCK * BLOCK];

/// The blocks of whole rows of RGBA. An alpha below `cutoff` stays below it, and any other does not.
pub(super) fn compress(
    rgba: &[u8],
    width: usize,
    format: Format,
    cutoff: Option<u8>,
) -> io::Result<Vec<u8>> {
    let (height, across) = (rgba.len() / (4 * width), width.div_ceil(BLOCK));
    let rows = ImageView::new(rgba, size(width, height), ColorFormat::RGBA_U8);
    let mut blocks = room::with_capacity(across * height.div_ceil(BLOCK) * BLOCK_BYTES)?;
    // The crate gathers a copy from its threads.
    room::room_for(blocks.capacity())?;
    let options = EncodeOptions::default();
    dds::encode(&mut blocks, rows.expect("the rows are whole"), format, None, &options)
        .map_err(io::Error::other)?;
    if matches!(format, Format::BC3_UNORM | Format::BC7_UNORM) {
        let rows =
            blocks.par_chunks_mut(across * BLOCK_BYTES).zip(rgba.par_chunks(4 * width * BLOCK));
        rows.try_for_each(|(blocks, rgba)| mend(blocks, rgba, width, format, Test(cutoff)))?;
    }
    Ok(blocks)
}

fn size(width: usize, height: usize) -> Size {
    Size::new(width as u32, height as u32)
}

/// For one row of blocks.
fn mend(
    blocks: &mut [u8],
    rgba: &[u8],
    width: usize,
    format: Format,
    test: Test,
) -> io::Result<()> {
    let (height, mut decoded) = (rgba.len() / (4 * width), vec![0; rgba.len()]);
    let rows = ImageViewMut::new(&mut decoded, size(width, height), ColorFormat::RGBA_U8);
    let options = DecodeOptions::default();
    dds::decode(&mut &*blocks, rows.expect("the rows are whole"), format, &options)
        .map_err(io::Error::other)?;
    for (index, block) in blocks.as_chunks_mut::<BLOCK_BYTES>().0.iter_mut().enumerate() {
        // A block that hangs over the edge repeats the last texels.
        let texels = |rgba: &[u8]| -> Texels {
            std::array::from_fn(|texel| {
                let x = (index * BLOCK + texel % BLOCK).min(width - 1);
                rgba.as_chunks().0[(texel / BLOCK).min(height - 1) * width + x]
            })
        };
        let wanted = texels(rgba);
        if wanted.iter().zip(texels(&decoded)).all(|(wanted, got)| test.allows(wanted[3], got[3])) {
            continue;
        }
        match format {
            Format::BC3_UNORM => block[..8].copy_from_slice(&alpha::bc3(&wanted, test)),
            _ => *block = bc7::block(&wanted, test),
        }
    }
    Ok(())
}
