//! Files written a band of rows at a time. A whole texture is one band.

use std::io::{self, Seek, Write};

use texgraph_eval::BAND_ROWS;

use super::codec::{Codec, Picture};
use super::output::Output;
use super::raw::Raw;
use super::{Encoding, FileFormat, SaveError, require};
use crate::{Format, Texture};

/// How much of a file may wait in memory for its head.
const SPOOL_BYTES: usize = 4 << 20;

/// Writes an image from the regions that [`texgraph_eval::bands`] gives. The
/// file is the same as if the image had been whole.
pub struct BandWriter<W> {
    picture: Picture,
    codec: Box<dyn Codec>,
    out: Output<W>,
    rows_done: usize,
}

impl Encoding {
    /// At most about this many bytes are held to write such an image, besides the band at hand and
    /// some working space for each thread. It is 0 but for a DDS's mipmaps, and for
    /// WebP, GIF and APNG, whose encoders need a whole frame of integer samples.
    #[cfg_attr(not(feature = "formats"), expect(unused_variables))]
    pub(crate) fn held_bytes(self, format: Format, (width, height): (usize, usize)) -> usize {
        match self.format {
            #[cfg(feature = "formats")]
            FileFormat::Dds => {
                super::dds::held_bytes(Picture { encoding: self, format, width, height })
            }
            #[cfg(feature = "formats")]
            FileFormat::WebP | FileFormat::Gif | FileFormat::Apng => {
                super::gathered::held_bytes(Picture { encoding: self, format, width, height })
            }
            _ => 0,
        }
    }
}

impl<W: Write + Seek> BandWriter<W> {
    /// Starts an image of this format and size.
    ///
    /// A TIFF or an EXR begins with an index of its rows, which is filled in at the end. If `out`
    /// cannot tell its position, as a pipe cannot, the rows wait in a temporary file until then.
    pub fn new(
        encoding: Encoding,
        format: Format,
        size: (usize, usize),
        out: W,
    ) -> Result<Self, SaveError> {
        Self::start(encoding, format, size, out, SPOOL_BYTES)
    }

    /// The texture is in memory, so its file may be too, and no temporary folder is needed.
    pub(super) fn whole(encoding: Encoding, texture: &Texture, out: W) -> Result<(), SaveError> {
        let size = (texture.width(), texture.height());
        let mut writer = Self::start(encoding, texture.format(), size, out, usize::MAX)?;
        writer.band(texture)?;
        writer.finish()
    }

    fn start(
        encoding: Encoding,
        format: Format,
        (width, height): (usize, usize),
        out: W,
        spool_bytes: usize,
    ) -> Result<Self, SaveError> {
        encoding.check(format, width, height)?;
        let picture = Picture { encoding, format, width, height };
        let codec = codec(picture)?;
        let (head, mut out) = (codec.head()?, Output::new(out));
        if codec.is_indexed() { out.draft_head(&head, spool_bytes) } else { out.write_all(&head) }?;
        Ok(Self { picture, codec, out, rows_done: 0 })
    }

    /// Adds the next rows: a multiple of 64 of them, or all that are left.
    pub fn band(&mut self, band: &Texture) -> Result<(), SaveError> {
        let Picture { format, width, height, .. } = self.picture;
        let (rows, left) = (band.height(), height - self.rows_done);
        let fits = rows > 0 && (rows == left || (rows < left && rows.is_multiple_of(BAND_ROWS)));
        require(fits && (band.format(), band.width()) == (format, width), || {
            format!("{band:?} is no band of a {format:?} image {width} wide with {left} rows to go")
        })?;
        self.codec.band(band, self.rows_done, &mut self.out)?;
        self.rows_done += rows;
        Ok(())
    }

    /// Ends the file, and flushes it.
    pub fn finish(mut self) -> Result<(), SaveError> {
        let left = self.picture.height - self.rows_done;
        require(left == 0, || format!("the image lacks its last {left} rows"))?;
        self.codec.tail(&mut self.out)?;
        if self.codec.is_indexed() {
            self.out.complete_head(&self.codec.head()?)?;
        }
        Ok(self.out.flush()?)
    }
}

fn codec(picture: Picture) -> io::Result<Box<dyn Codec>> {
    Ok(match picture.encoding.format {
        FileFormat::R16 | FileFormat::Tga => Box::new(Raw(picture)),
        #[cfg(feature = "png")]
        FileFormat::Png => Box::new(super::png::Png::new(picture)),
        #[cfg(feature = "formats")]
        FileFormat::Tiff => Box::new(super::tiff::Tiff::new(picture)),
        #[cfg(feature = "formats")]
        FileFormat::Exr => Box::new(super::exr::Exr::new(picture)),
        #[cfg(feature = "formats")]
        FileFormat::Jpeg => Box::new(super::jpeg::Jpeg(picture)),
        #[cfg(feature = "formats")]
        FileFormat::Dds => Box::new(super::dds::Dds::new(picture)?),
        #[cfg(feature = "formats")]
        FileFormat::WebP | FileFormat::Gif | FileFormat::Apng => {
            Box::new(super::gathered::Gathered::new(picture)?)
        }
        #[cfg(not(feature = "formats"))]
        _ => unreachable!("`check` refuses a format that is not built in"),
    })
}
