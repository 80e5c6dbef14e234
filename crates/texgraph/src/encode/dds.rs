//! DDS. The `dds` crate compresses; its own mipmaps would know neither sRGB nor normals.
//!
//! The top level is written as it comes. The smaller ones follow it in the file, so they are made
//! along with it and kept, compressed, until the end. With an alpha cutoff they wait as they are,
//! since only the last row settles the coverage that they must keep.

use std::io::{self, Write};

use dds::header::{Dx10Header, DxgiFormat, Header};
use rayon::prelude::*;

use super::blocks::{self, BLOCK};
use super::codec::{Codec, Picture};
use super::mipmap::{self, Halver, Meaning, Pixel};
use super::strips::Strips;
use super::{Blocks, coverage, quantize};
use crate::{Format, Texture, room};

/// With the levels below it and its bytes, a pixel takes about twice its floats.
const WORKING_BYTES: usize = 2 * size_of::<Pixel>();

pub(super) struct Dds {
    picture: Picture,
    mipmaps: Vec<Mipmap>,
    /// The pixels of the top level that pass the alpha cutoff.
    passing: usize,
}

struct Mipmap {
    halver: Halver,
    /// Rows of RGBA: too few to fill their blocks, or with an alpha cutoff, all.
    waiting: Vec<u8>,
    compressed: Vec<u8>,
}

/// The mipmaps.
pub(super) fn held_bytes(picture: Picture) -> usize {
    let levels = halvers(picture).map(|halver| {
        compressed_bytes(picture, halver.size())
            .saturating_add(waiting_bytes(picture, halver.size()))
    });
    levels.fold(0, usize::saturating_add)
}

impl Dds {
    pub fn new(picture: Picture) -> io::Result<Self> {
        let mipmap = |halver: Halver| {
            Ok(Mipmap {
                compressed: room::with_capacity(compressed_bytes(picture, halver.size()))?,
                waiting: room::with_capacity(waiting_bytes(picture, halver.size()))?,
                halver,
            })
        };
        Ok(Self {
            picture,
            mipmaps: halvers(picture).map(mipmap).collect::<io::Result<_>>()?,
            passing: 0,
        })
    }
}

impl Codec for Dds {
    fn head(&self) -> io::Result<Vec<u8>> {
        let Picture { encoding, width, height, .. } = self.picture;
        let name = formats(self.picture).1;
        let name = if meaning(self.picture) == Meaning::Color { name.to_srgb() } else { name };
        let header = Header::Dx10(Dx10Header::new_image(width as u32, height as u32, name));
        let mut head = Vec::new();
        if encoding.mipmaps { header.with_mipmaps() } else { header }.write(&mut head)?;
        Ok(head)
    }

    fn band(&mut self, band: &Texture, _: usize, out: &mut dyn Write) -> io::Result<()> {
        let (picture, width, meaning) = (self.picture, band.width(), meaning(self.picture));
        for rows in Strips::new(BLOCK, width * WORKING_BYTES).batches(band) {
            room::room_for(width * rows.len() * WORKING_BYTES)?;
            let mut bytes = vec![0; 4 * width * rows.len()];
            quantize::rgba8(band, rows.start, &mut bytes);
            out.write_all(&compress(picture, &bytes, width)?)?;
            if let Some(cutoff) = picture.encoding.cutoff {
                self.passing += coverage::passing(&bytes, cutoff);
            }

            let Some((first, rest)) = self.mipmaps.split_first_mut() else { continue };
            let top = (rows.start * width..rows.end * width).into_par_iter();
            let top = top.map(|index| meaning.weigh(band.pixel(index % width, index / width)));
            let mut above = first.take(picture, top)?;
            for mipmap in rest {
                above = mipmap.take(picture, above.into_par_iter())?;
            }
        }
        Ok(())
    }

    fn tail(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let picture = self.picture;
        let share = self.passing as f64 / (picture.width * picture.height) as f64;
        for Mipmap { halver, mut waiting, mut compressed } in self.mipmaps.drain(..) {
            if let Some(cutoff) = picture.encoding.cutoff {
                coverage::keep(&mut waiting, halver.size()[0], cutoff, share)?;
                compressed = compress(picture, &waiting, halver.size()[0])?;
            }
            out.write_all(&compressed)?;
        }
        Ok(())
    }
}

impl Mipmap {
    /// Takes rows of the level above, and gives those of its own that they complete.
    fn take(
        &mut self,
        picture: Picture,
        above: impl IndexedParallelIterator<Item = Pixel>,
    ) -> io::Result<Vec<Pixel>> {
        let (pixels, [width, _]) = (self.halver.take(above), self.halver.size());
        let meaning = meaning(picture);
        let bytes: Vec<_> = pixels.par_iter().map(|&pixel| meaning.rgba8(pixel)).collect();
        self.waiting.extend(bytes.as_flattened());
        if picture.encoding.cutoff.is_some() {
            return Ok(pixels);
        }
        let spare =
            if self.halver.is_done() { 0 } else { self.waiting.len() % (4 * width * BLOCK) };
        let spare = self.waiting.split_off(self.waiting.len() - spare);
        let ready = std::mem::replace(&mut self.waiting, spare);
        if !ready.is_empty() {
            self.compressed.extend(compress(picture, &ready, width)?);
        }
        Ok(pixels)
    }
}

fn halvers(picture: Picture) -> impl Iterator<Item = Halver> {
    mipmap::halvers([picture.width, picture.height]).take_while(move |_| picture.encoding.mipmaps)
}

fn meaning(picture: Picture) -> Meaning {
    match picture.format {
        format if picture.encoding.is_normal_map(format) => Meaning::Normals,
        format if format.is_color() => Meaning::Color,
        _ => Meaning::Data,
    }
}

/// The compression, its name in the header, and the bytes of a block.
fn formats(picture: Picture) -> (dds::Format, DxgiFormat, usize) {
    let usual = match meaning(picture) {
        Meaning::Normals => Blocks::Bc5,
        _ if picture.format == Format::Gray => Blocks::Bc4,
        _ => Blocks::Bc7,
    };
    match picture.encoding.blocks.unwrap_or(usual) {
        Blocks::Bc1 => (dds::Format::BC1_UNORM, DxgiFormat::BC1_UNORM, 8),
        Blocks::Bc3 => (dds::Format::BC3_UNORM, DxgiFormat::BC3_UNORM, 16),
        Blocks::Bc4 => (dds::Format::BC4_UNORM, DxgiFormat::BC4_UNORM, 8),
        Blocks::Bc5 => (dds::Format::BC5_UNORM, DxgiFormat::BC5_UNORM, 16),
        Blocks::Bc7 => (dds::Format::BC7_UNORM, DxgiFormat::BC7_UNORM, 16),
    }
}

fn compressed_bytes(picture: Picture, [width, height]: [usize; 2]) -> usize {
    width.div_ceil(BLOCK).saturating_mul(height.div_ceil(BLOCK)).saturating_mul(formats(picture).2)
}

fn waiting_bytes(picture: Picture, [width, height]: [usize; 2]) -> usize {
    picture.encoding.cutoff.map_or(0, |_| width.saturating_mul(height).saturating_mul(4))
}

fn compress(picture: Picture, rgba: &[u8], width: usize) -> io::Result<Vec<u8>> {
    blocks::compress(rgba, width, formats(picture).0, picture.encoding.cutoff)
}
