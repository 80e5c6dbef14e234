//! Image files as textures.

#[cfg(feature = "formats")]
mod exr;
#[cfg(feature = "formats")]
mod jpeg;
#[cfg(feature = "formats")]
mod tiff;

use std::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Seek};
use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::raster::{Mended, Raster};
use crate::{FileFormat, LoadedImage, OutOfMemory};

const READABLE: &[(ImageFormat, &str)] = &[
    (ImageFormat::Png, "PNG"),
    (ImageFormat::Jpeg, "JPEG"),
    (ImageFormat::Tiff, "TIFF"),
    (ImageFormat::OpenExr, "EXR"),
    (ImageFormat::WebP, "WebP"),
    (ImageFormat::Tga, "TGA"),
    (ImageFormat::Bmp, "BMP"),
    (ImageFormat::Hdr, "HDR"),
];

/// What is asked of a decoder.
#[derive(Clone, Copy)]
struct Wanted {
    color: bool,
    pixel_limit: u64,
}

enum Failure {
    /// The file may well be sound. The text says why it is not read.
    Refused(String),
    Damaged(Box<dyn Error>),
}

/// `named` is the path as it was given, which may be a link to `real`.
pub(super) fn file(
    real: &Path,
    named: &Path,
    color: bool,
    pixel_limit: u64,
) -> io::Result<LoadedImage> {
    let mut file = BufReader::new(File::open(real)?);
    let (format, name) = identify(file.fill_buf()?, [real, named])?;
    let wanted = Wanted { color, pixel_limit };
    let decoded = match format {
        #[cfg(feature = "formats")]
        ImageFormat::OpenExr => exr::read(file, wanted),
        #[cfg(feature = "formats")]
        ImageFormat::Jpeg => jpeg::read(file, wanted),
        #[cfg(feature = "formats")]
        ImageFormat::Tiff => tiff::read(file, wanted),
        _ => read(file, format, wanted),
    };
    let (texture, replaced) = decoded.map_err(|failure| match failure {
        Failure::Refused(why) => io::Error::new(ErrorKind::Unsupported, why),
        Failure::Damaged(cause) => {
            let message = format!("the {name} file is cut off or damaged ({cause})");
            io::Error::new(ErrorKind::InvalidData, message)
        }
    })?;
    let image = LoadedImage::new(texture);
    if replaced == 0 {
        return Ok(image);
    }
    Ok(image.warning(format!(
        "{replaced} of its samples are not finite: NaN is read as 0, and infinity as the \
         channel's finite extreme"
    )))
}

/// By content, except that TGA has no signature.
fn identify(start: &[u8], paths: [&Path; 2]) -> io::Result<(ImageFormat, &'static str)> {
    let is_tga =
        paths.iter().any(|path| FileFormat::of(path).is_ok_and(|it| it == FileFormat::Tga));
    let known = |format| READABLE.iter().copied().find(|(known, _)| Some(*known) == format);
    let format = match start {
        [b'I', b'I', 43, 0, ..] | [b'M', b'M', 0, 43, ..] => Some(ImageFormat::Tiff),
        [b'#', b'?', ..] => Some(ImageFormat::Hdr),
        _ => image::guess_format(start).ok(),
    };
    let why = match known(format).or(known(is_tga.then_some(ImageFormat::Tga))) {
        _ if start.is_empty() => "the file is empty".to_owned(),
        Some((format, name)) if format == ImageFormat::Png || cfg!(feature = "formats") => {
            return Ok((format, name));
        }
        Some((_, name)) => format!("reading {name} takes the crate's `formats` feature"),
        None if start.starts_with(b"version https://git-lfs") => {
            "it is a Git LFS pointer: run `git lfs pull` to fetch the image".to_owned()
        }
        None => {
            let names: Vec<&str> = READABLE.iter().map(|(_, name)| *name).collect();
            format!("it is not an image in one of the formats {}", names.join(", "))
        }
    };
    Err(io::Error::new(ErrorKind::InvalidData, why))
}

/// Decodes with the `image` crate.
fn read(file: impl BufRead + Seek, format: ImageFormat, wanted: Wanted) -> Result<Mended, Failure> {
    let mut reader = ImageReader::with_format(file, format);
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(wanted.byte_limit());
    reader.limits(limits);
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    wanted.admit([width as usize, height as usize])?;
    let orientation = decoder.orientation()?;
    let image = DynamicImage::from_decoder(decoder)?;
    let linear = format == ImageFormat::Hdr;
    Ok(Raster { orientation, linear, ..Raster::of(&image, wanted.color) }.read_image(&image)?)
}

impl Wanted {
    /// To be asked before the pixels are allocated.
    fn admit(self, [width, height]: [usize; 2]) -> Result<(), Failure> {
        let (pixels, limit) = ((width as u64).saturating_mul(height as u64), self.pixel_limit);
        if (1..=limit).contains(&pixels) {
            return Ok(());
        }
        Err(Failure::Refused(format!(
            "it is {width}x{height}: an image must have from 1 to the limit of {limit} pixels"
        )))
    }

    /// Four floats a pixel, and room for metadata.
    fn byte_limit(self) -> u64 {
        self.pixel_limit.saturating_mul(16).saturating_add(64 << 20)
    }
}

impl From<ImageError> for Failure {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::Unsupported(why) => Self::Refused(why.to_string()),
            ImageError::Limits(_) => Self::Refused("it is past the limit on image size".to_owned()),
            other => Self::Damaged(other.into()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Damaged(error.into())
    }
}

impl From<OutOfMemory> for Failure {
    fn from(error: OutOfMemory) -> Self {
        Self::Refused(error.to_string())
    }
}
