//! What the encoder of each format does, and is told.

use std::io::{self, Write};

use super::Encoding;
use crate::{Format, Texture};

/// The whole of an image whose rows come in bands.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Picture {
    pub encoding: Encoding,
    pub format: Format,
    pub width: usize,
    pub height: usize,
}

impl Picture {
    /// The bytes of a pixel before compression.
    pub fn pixel_bytes(self) -> usize {
        self.encoding.depth.pixel_bytes(self.format)
    }

    /// The bytes of a row before compression.
    pub fn row_bytes(self) -> usize {
        self.width * self.pixel_bytes()
    }

    /// What a library that takes the whole picture makes of its samples, should they not compress.
    #[cfg(feature = "formats")]
    pub fn encoder_bytes(self) -> usize {
        let pixel = match self.encoding.format {
            // A copy with four channels, and the file.
            super::FileFormat::WebP => 4 + self.pixel_bytes(),
            // A copy with four channels, the indices, and their codes.
            super::FileFormat::Gif => 4 + 1 + 2,
            // The compressed rows, and a copy of them as a chunk.
            _ => 3 * self.pixel_bytes(),
        };
        self.width.saturating_mul(self.height).saturating_mul(pixel)
    }
}

/// Makes a file from bands of rows. Its bytes must not depend on where the bands end, which is at
/// any multiple of [`BAND_ROWS`](texgraph_eval::BAND_ROWS), nor on the number of threads.
pub(super) trait Codec: Send {
    /// What comes before the first band.
    fn head(&self) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    /// Whether the head says where the compressed rows lie. It is then asked for again at the end,
    /// and must be as long as it was at the start.
    fn is_indexed(&self) -> bool {
        false
    }

    /// Takes the rows from `top` on.
    fn band(&mut self, band: &Texture, top: usize, out: &mut dyn Write) -> io::Result<()>;

    /// Writes what comes after the last band.
    fn tail(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}
