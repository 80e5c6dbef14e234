//! One picture of a TIFF as raw samples, whatever they stand for.

use std::io::{ErrorKind, Read, Seek};

use tiff::tags::Tag;

use super::super::{Failure, Wanted, zeroed};
use super::compression::{Chunk, Compression};
use super::sample::{Packing, Predictor, SampleType};
use super::tags::Tags;
use super::unread;

const IMAGE_DEPTH: Tag = Tag::Unknown(32997);

/// A file's main picture. It is decoded a row at a time, so reading takes next to no memory.
pub(crate) struct Page<R> {
    pub tags: Tags<R>,
    /// Width and height as stored.
    pub size: [usize; 2],
    /// Samples to a pixel.
    pub bands: usize,
    pub sample: SampleType,
    pub(super) compression: Compression,
    packing: Packing,
    /// Whether each stored byte has its lowest bit first.
    is_reversed: bool,
    /// The size of a tile, or of a strip.
    chunk: [usize; 2],
    offsets: Vec<u64>,
    lengths: Vec<u64>,
}

impl<R: Read + Seek> Page<R> {
    pub fn open(file: R, wanted: Wanted) -> Result<Self, Failure> {
        Self::of(Tags::of_main_picture(file)?, wanted)
    }

    /// The picture that is 0 where the main one has no data, if there is a sound one.
    pub fn open_mask(file: R, wanted: Wanted) -> Option<Self> {
        Self::of(Tags::of_mask(file)?, wanted).ok()
    }

    fn of(tags: Tags<R>, wanted: Wanted) -> Result<Self, Failure> {
        let count = |tag, default| {
            let found = tags.integer(tag)?.or(default).filter(|&count| count > 0);
            let count = found.ok_or_else(|| Failure::damaged(format!("it has no {tag:?}")))?;
            Ok::<_, Failure>(count.min(u32::MAX.into()) as usize)
        };
        let size = [count(Tag::ImageWidth, None)?, count(Tag::ImageLength, None)?];
        wanted.admit(size)?;
        if count(IMAGE_DEPTH, Some(1))? > 1 {
            return Err(unread("a volume of several slices"));
        }
        let (bands, sample) = (count(Tag::SamplesPerPixel, Some(1))?, sample_type(&tags)?);
        let chunk = if tags.has(Tag::TileWidth) && !is_in_plain_strips(&tags, size)? {
            [count(Tag::TileWidth, None)?, count(Tag::TileLength, None)?]
        } else {
            [size[0], count(Tag::RowsPerStrip, Some(u64::MAX))?.min(size[1])]
        };
        // Spare bands and the overhang of tiles are decoded too.
        let stored = [
            size[0].div_ceil(chunk[0]),
            chunk[0],
            size[1].max(chunk[1]),
            bands,
            sample.bits.div_ceil(8),
        ];
        let bytes = stored.iter().fold(1, |all: u64, &count| all.saturating_mul(count as u64));
        if bytes / 2 > wanted.byte_limit() || bands > u16::MAX.into() {
            return Err(Failure::too_large());
        }

        let is_planar = tags.integer(Tag::PlanarConfiguration)? == Some(2);
        let is_reversed = tags.integer(Tag::FillOrder)? == Some(2);
        let compression = Compression::of(&tags, sample)?;
        let packing = Packing {
            sample,
            big_endian: tags.big_endian,
            predictor: predictor(&tags, &compression, sample)?,
            bands: if is_planar { 1 } else { bands },
        };
        let [offsets, lengths] = if tags.has(Tag::TileOffsets) {
            [Tag::TileOffsets, Tag::TileByteCounts]
        } else {
            [Tag::StripOffsets, Tag::StripByteCounts]
        };
        let (offsets, lengths) = (tags.integers(offsets)?, tags.integers(lengths)?);
        let page = Self {
            tags,
            size,
            bands,
            sample,
            compression,
            packing,
            is_reversed,
            chunk,
            offsets,
            lengths,
        };
        if page.offsets.len() / (bands / packing.bands) < page.chunks_per_plane() {
            return Err(Failure::damaged("it lists too few strips or tiles"));
        }
        Ok(page)
    }

    /// Of a strip or a tile.
    fn row_bytes(&self) -> usize {
        self.chunk[0].saturating_mul(self.packing.bands * self.sample.bits).div_ceil(8)
    }

    fn chunks_per_plane(&self) -> usize {
        self.size[0].div_ceil(self.chunk[0]) * self.size[1].div_ceil(self.chunk[1])
    }

    /// Gives `visit` runs of pixels along rows: where each starts, and the bits of the `bands`
    /// named, pixel by pixel. The tiles that a sparse file leaves out are not visited.
    pub fn read(
        &self,
        bands: &[usize],
        mut visit: impl FnMut([usize; 2], &[u64]),
    ) -> Result<(), Failure> {
        let (packing, [chunk_width, chunk_height]) = (self.packing, self.chunk);
        let (across, widest) = (self.size[0].div_ceil(chunk_width), chunk_width.min(self.size[0]));
        let planes = if packing.bands == self.bands { &[0] } else { bands };
        let is_as_stored = bands.iter().copied().eq(0..packing.bands) || self.bands == 1;
        let mut row = zeroed(self.row_bytes())?;
        let (mut stored, mut chosen) =
            (zeroed(widest * packing.bands)?, zeroed(widest * bands.len())?);
        for index in 0..self.chunks_per_plane() {
            let [left, top] = [index % across * chunk_width, index / across * chunk_height];
            let width = chunk_width.min(self.size[0] - left);
            let height = chunk_height.min(self.size[1] - top);
            let streams = planes.iter().map(|&plane| self.stream(plane, index, height));
            let mut streams = streams.collect::<Result<Vec<_>, _>>()?;
            if streams.iter().all(Option::is_none) {
                continue;
            }
            let stored = &mut stored[..width * packing.bands];
            let chosen = &mut chosen[..width * bands.len()];
            for y in top..top + height {
                for (plane, stream) in streams.iter_mut().enumerate() {
                    match stream {
                        Some(stream) => stream.read_exact(&mut row)?,
                        None => row.fill(0),
                    }
                    packing.unpack(&mut row, stored);
                    if packing.bands < self.bands {
                        let places = chosen[plane..].iter_mut().step_by(bands.len());
                        places.zip(&*stored).for_each(|(out, &raw)| *out = raw);
                    } else if !is_as_stored {
                        let pixels = stored.chunks_exact(self.bands);
                        for (out, pixel) in chosen.chunks_exact_mut(bands.len()).zip(pixels) {
                            out.iter_mut().zip(bands).for_each(|(out, &band)| *out = pixel[band]);
                        }
                    }
                }
                visit([left, y], if is_as_stored { stored } else { chosen });
            }
            if let Compression::Deflate = self.compression {
                streams.iter_mut().flatten().try_for_each(reach_checksum)?;
            }
        }
        Ok(())
    }

    /// The decompressed rows of a strip or a tile, unless the file leaves it out.
    fn stream(
        &self,
        plane: usize,
        index: usize,
        rows: usize,
    ) -> Result<Option<Box<dyn Read + '_>>, Failure> {
        let index = plane * self.chunks_per_plane() + index;
        // Old writers leave out the lengths.
        let (offset, len) = (self.offsets[index], *self.lengths.get(index).unwrap_or(&u64::MAX));
        if (offset, len) == (0, 0) {
            return Ok(None);
        }
        // And they misstate those that need not be known.
        let len = if self.compression.ends_by_itself() { u64::MAX } else { len };
        let bytes = (self.row_bytes() as u64).saturating_mul(self.chunk[1] as u64);
        let chunk = Chunk { size: self.chunk, rows, bands: self.packing.bands, bytes };
        self.compression.open(self.tags.section(offset, len), self.is_reversed, chunk).map(Some)
    }
}

/// Some scanners give a tile size in a file of full-width strips.
fn is_in_plain_strips(tags: &Tags<impl Read + Seek>, size: [usize; 2]) -> Result<bool, Failure> {
    let is_as_wide = tags.integer(Tag::TileWidth)?.is_some_and(|width| width >= size[0] as u64);
    Ok(!tags.has(Tag::TileOffsets) && tags.has(Tag::RowsPerStrip) && is_as_wide)
}

/// A stream that stops just short of its checksum is let through.
fn reach_checksum(stream: &mut impl Read) -> Result<(), Failure> {
    match stream.read(&mut [0]) {
        Err(error) if error.kind() != ErrorKind::UnexpectedEof => Err(error.into()),
        _ => Ok(()),
    }
}

fn sample_type(tags: &Tags<impl Read + Seek>) -> Result<SampleType, Failure> {
    let shared = |tag, what| match tags.integers(tag)?[..] {
        [] => Ok(1),
        [first, ref rest @ ..] if rest.iter().all(|&other| other == first) => Ok(first),
        _ => Err(unread(format!("channels of different {what}"))),
    };
    SampleType::new(shared(Tag::SampleFormat, "types")?, shared(Tag::BitsPerSample, "depths")?)
}

fn predictor(
    tags: &Tags<impl Read + Seek>,
    compression: &Compression,
    sample: SampleType,
) -> Result<Predictor, Failure> {
    match tags.integer(Tag::Predictor)?.filter(|_| compression.takes_predictor()) {
        None | Some(1) => Ok(Predictor::None),
        Some(2) => Ok(Predictor::Horizontal),
        Some(3) if sample.bits.is_multiple_of(8) => Ok(Predictor::Bytewise),
        Some(other) => Err(unread(format!("predictor {other} at {} bits", sample.bits))),
    }
}
