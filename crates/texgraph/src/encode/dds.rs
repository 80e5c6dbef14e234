//! DDS. The `dds` crate compresses; its own mipmaps would know neither sRGB nor normals.
//!
//! The top level is written as it comes. The smaller ones follow it in the file, so they are made
//! along with it and kept, compressed, until the end.

use std::io::{self, Write};

use dds::header::{Dx10Header, DxgiFormat, Header};
use dds::{ColorFormat, EncodeOptions, EncodingError, ImageView, Size};
use rayon::prelude::*;

use super::codec::{Codec, Picture};
use super::mipmap::{self, Halver, Meaning, Pixel};
use super::strips::Strips;
use super::{Blocks, quantize};
use crate::{Format, Texture};

/// The side of a block.
const BLOCK: usize = 4;

pub(super) struct Dds {
    picture: Picture,
    mipmaps: Vec<Mipmap>,
}

struct Mipmap {
    halver: Halver,
    /// Rows of RGBA, too few to fill their blocks.
    waiting: Vec<u8>,
    compressed: Vec<u8>,
}

/// The compressed mipmaps.
pub(super) fn held_bytes(picture: Picture) -> usize {
    let levels = halvers(picture).map(|halver| compressed_bytes(picture, halver.size()));
    levels.fold(0, usize::saturating_add)
}

impl Dds {
    pub fn new(picture: Picture) -> Self {
        let mipmap = |halver: Halver| Mipmap {
            compressed: Vec::with_capacity(compressed_bytes(picture, halver.size())),
            waiting: Vec::new(),
            halver,
        };
        Self { picture, mipmaps: halvers(picture).map(mipmap).collect() }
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
        // With the levels below it and its bytes, a pixel takes about twice its floats.
        for rows in Strips::new(BLOCK, width * 2 * size_of::<Pixel>()).batches(band) {
            let mut bytes = vec![0; 4 * width * rows.len()];
            quantize::rgba8(band, rows.start, &mut bytes);
            compress(picture, &bytes, width, out)?;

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
        self.mipmaps.iter().try_for_each(|mipmap| out.write_all(&mipmap.compressed))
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
        let spare =
            if self.halver.is_done() { 0 } else { self.waiting.len() % (4 * width * BLOCK) };
        let spare = self.waiting.split_off(self.waiting.len() - spare);
        let ready = std::mem::replace(&mut self.waiting, spare);
        if !ready.is_empty() {
            compress(picture, &ready, width, &mut self.compressed)?;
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

fn compress(picture: Picture, rgba: &[u8], width: usize, out: &mut dyn Write) -> io::Result<()> {
    let size = Size::new(width as u32, (rgba.len() / (4 * width)) as u32);
    let rows = ImageView::new(rgba, size, ColorFormat::RGBA_U8).expect("the rows are whole");
    let written = dds::encode(out, rows, formats(picture).0, None, &EncodeOptions::default());
    written.map_err(|error| match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    })
}
