//! Takes the bands and the frames of one output to its files.

use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result};
use texgraph::internal::{AtomicFile, BandWriter, Unseekable};
use texgraph::{Animation, SaveError, Texture};

use super::job::File;
use crate::console::cannot_write;
use crate::flags::is_stream;

type Stream = BufWriter<Box<dyn Destination>>;

trait Destination: Write + Seek + Send {}

impl<T: Write + Seek + Send> Destination for T {}

/// What writing `file` holds in memory while more is rendered, besides the band before.
pub fn held_bytes(file: &File, size @ (width, height): (usize, usize)) -> usize {
    let frame_bytes = [width, height, file.format.channels(), size_of::<f32>()];
    let frame_before =
        file.timing.map_or(0, |_| frame_bytes.into_iter().fold(1, usize::saturating_mul));
    file.encoding.held_bytes(file.format, size).saturating_add(frame_before)
}

pub struct Sink<'a> {
    pub file: &'a File,
    size: (usize, usize),
    /// How many of the file's paths are done.
    pub written: usize,
    /// With its file, unless it goes to standard output.
    open: Option<(Writer, Option<AtomicFile>)>,
}

enum Writer {
    Frames(Box<Animation<Stream>>),
    Bands(BandWriter<Stream>),
}

/// Where a texture stands in its job.
#[derive(Clone, Copy)]
pub struct Place {
    pub ends_frame: bool,
    pub in_last_frame: bool,
}

impl<'a> Sink<'a> {
    pub fn new(file: &'a File, size: (usize, usize)) -> Self {
        Self { file, size, written: 0, open: None }
    }

    pub fn write(&mut self, texture: &Texture, place: Place) -> Result<()> {
        let path = &self.file.paths[self.written];
        let ends_file = place.ends_frame && (self.file.timing.is_none() || place.in_last_frame);
        self.append(path, texture, ends_file).with_context(|| cannot_write(path))?;
        self.written += usize::from(ends_file);
        Ok(())
    }

    fn append(&mut self, path: &Path, texture: &Texture, ends_file: bool) -> Result<(), SaveError> {
        let (mut writer, file) = self.open.take().map_or_else(|| self.start(path), Ok)?;
        match &mut writer {
            Writer::Frames(animation) => animation.frame(texture)?,
            Writer::Bands(image) => image.band(texture)?,
        }
        if !ends_file {
            self.open = Some((writer, file));
            return Ok(());
        }
        match writer {
            Writer::Frames(animation) => animation.finish()?,
            Writer::Bands(image) => image.finish()?,
        }
        Ok(file.map_or(Ok(()), AtomicFile::commit)?)
    }

    fn start(&self, path: &Path) -> Result<(Writer, Option<AtomicFile>), SaveError> {
        let file = (!is_stream(path)).then(|| AtomicFile::create(path)).transpose()?;
        let out: Stream = BufWriter::new(match &file {
            Some(file) => Box::new(file.file().try_clone()?),
            // Even if it is a file, it may be one that is open to append.
            None => Box::new(Unseekable(io::stdout())),
        });
        let File { encoding, format, timing, .. } = *self.file;
        let writer = match timing {
            Some(timing) => Writer::Frames(Box::new(Animation::new(encoding, timing, out)?)),
            None => Writer::Bands(BandWriter::new(encoding, format, self.size, out)?),
        };
        Ok((writer, file))
    }
}
