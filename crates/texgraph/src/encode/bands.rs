//! Files written a band of rows at a time.

use std::io::Write;

use texgraph_eval::BAND_ROWS;

use super::{Encoding, FileFormat, SaveError, quantize, require};
use crate::{Format, Texture};

/// Writes an image that is never whole in memory, from the regions that
/// [`Evaluator::bands`](crate::Evaluator::bands) gives. The file is the same as if it had been.
pub struct BandWriter<W: Write> {
    sink: Sink<W>,
    format: Format,
    width: usize,
    rows_left: usize,
}

enum Sink<W: Write> {
    #[cfg(feature = "png")]
    Png(Box<super::png::Writer<W>>),
    R16(W),
}

impl Encoding {
    /// Whether a [`BandWriter`] can write it: PNG and R16 only.
    pub fn takes_bands(self) -> bool {
        matches!(self.format, FileFormat::Png | FileFormat::R16)
    }
}

impl<W: Write> BandWriter<W> {
    /// Starts an image of this format and size.
    pub fn new(
        encoding: Encoding,
        format: Format,
        (width, height): (usize, usize),
        out: W,
    ) -> Result<Self, SaveError> {
        encoding.check(format, width, height)?;
        require(encoding.takes_bands(), || {
            format!("{} cannot be written in bands", encoding.format)
        })?;
        let sink = match encoding.format {
            #[cfg(feature = "png")]
            FileFormat::Png => Sink::Png(Box::new(super::png::Writer::new(
                out,
                (width, height),
                format,
                encoding,
            )?)),
            _ => Sink::R16(out),
        };
        Ok(Self { sink, format, width, rows_left: height })
    }

    /// Adds the next rows: a multiple of 64 of them, or all that are left.
    pub fn band(&mut self, band: &Texture) -> Result<(), SaveError> {
        let rows = band.height();
        let fits =
            rows == self.rows_left || (rows < self.rows_left && rows.is_multiple_of(BAND_ROWS));
        require(
            fits && rows > 0 && (band.format(), band.width()) == (self.format, self.width),
            || {
                format!(
                    "{band:?} is no band of a {:?} image {} wide with {} rows to go",
                    self.format, self.width, self.rows_left
                )
            },
        )?;
        self.rows_left -= rows;
        match &mut self.sink {
            #[cfg(feature = "png")]
            Sink::Png(writer) => writer.band(band)?,
            Sink::R16(out) => {
                let mut bytes = quantize::interleaved::<2>(band);
                bytes.as_chunks_mut::<2>().0.iter_mut().for_each(|sample| sample.reverse());
                out.write_all(&bytes)?;
            }
        }
        Ok(())
    }

    /// Ends the file, and flushes it.
    pub fn finish(self) -> Result<(), SaveError> {
        require(self.rows_left == 0, || {
            format!("the image lacks its last {} rows", self.rows_left)
        })?;
        match self.sink {
            #[cfg(feature = "png")]
            Sink::Png(writer) => Ok(writer.finish()?),
            Sink::R16(mut out) => Ok(out.flush()?),
        }
    }
}
