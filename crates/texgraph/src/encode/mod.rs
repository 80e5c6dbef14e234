//! Textures as image files.

mod png;
mod quantize;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Texture, write_atomically};

/// Why a texture was not saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SaveError {
    /// The extension names no format that can be written.
    #[error("cannot tell the format of {}: the extension must be one of {}", .0.display(), FileFormat::extensions())]
    UnknownFormat(PathBuf),
    /// The format cannot hold what was asked for.
    #[error("{0}")]
    Unsupported(String),
    /// Writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// A kind of image file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// 8 or 16 bits.
    Png,
}

impl FileFormat {
    const EXTENSIONS: [(&str, Self); 1] = [("png", Self::Png)];

    /// The format that a path's extension names, in either case.
    pub fn of(path: &Path) -> Result<Self, SaveError> {
        let extension = path.extension().unwrap_or_default();
        let known =
            Self::EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
        known.map(|&(_, format)| format).ok_or_else(|| SaveError::UnknownFormat(path.to_owned()))
    }

    fn extensions() -> String {
        Self::EXTENSIONS.map(|(extension, _)| format!(".{extension}")).join(", ")
    }

    /// The depths that it holds, the default first.
    fn depths(self) -> &'static [Depth] {
        match self {
            Self::Png => &[Depth::Eight, Depth::Sixteen],
        }
    }
}

/// Bits a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// 256 levels.
    Eight = 8,
    /// 65,536 levels.
    Sixteen = 16,
    /// Floating point, not clamped.
    ThirtyTwo = 32,
}

/// How hard a lossless format works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// Quick to write.
    #[default]
    Fast,
    /// Smaller, and many times slower.
    Small,
}

/// A file format with its choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    format: FileFormat,
    depth: Depth,
    compression: Compression,
}

impl Encoding {
    /// The format at its default depth.
    pub fn new(format: FileFormat) -> Self {
        Self { format, depth: format.depths()[0], compression: Compression::default() }
    }

    /// Sets the depth, if the format holds it.
    pub fn depth(self, depth: Depth) -> Result<Self, SaveError> {
        if self.format.depths().contains(&depth) {
            return Ok(Self { depth, ..self });
        }
        let held: Vec<String> =
            self.format.depths().iter().map(|&depth| (depth as u8).to_string()).collect();
        let format = format!("{:?}", self.format).to_uppercase();
        let message =
            format!("{format} holds {} bits a sample, not {}", held.join(" or "), depth as u8);
        Err(SaveError::Unsupported(message))
    }

    /// Sets the compression.
    pub fn compression(self, compression: Compression) -> Self {
        Self { compression, ..self }
    }

    /// Writes `texture` to a stream.
    pub fn write(self, texture: &Texture, out: impl Write) -> Result<(), SaveError> {
        match self.format {
            FileFormat::Png => png::write(texture, self, out),
        }
    }

    /// Writes `texture` to a file, which appears whole or not at all.
    pub fn save(self, texture: &Texture, path: impl AsRef<Path>) -> Result<(), SaveError> {
        write_atomically(path.as_ref(), |out| self.write(texture, out))
    }
}

/// Saves a texture in the format that the extension names, at that format's default depth.
pub fn save(texture: &Texture, path: impl AsRef<Path>) -> Result<(), SaveError> {
    Encoding::new(FileFormat::of(path.as_ref())?).save(texture, path)
}
