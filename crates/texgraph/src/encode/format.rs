//! What each kind of file can hold.

use std::fmt;
use std::path::Path;

use super::{Depth, SaveError};

/// A kind of image file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// 8 or 16 bits.
    Png,
    /// 8 or 16 bits, or floats as they are.
    Tiff,
    /// Floats of 32 or 16 bits. Colour is linear and premultiplied, as the format has it.
    Exr,
    /// Lossy, without alpha.
    Jpeg,
    /// Lossless, 8 bits. Gray becomes three equal channels.
    WebP,
    /// 8 bits, not compressed.
    Tga,
    /// Compressed in blocks for a GPU, with mipmaps.
    Dds,
    /// Gray as raw little-endian 16-bit samples, from the top row, without a header.
    R16,
    /// An animation of 256 colours a frame. Alpha is on or off.
    Gif,
    /// An animated PNG.
    Apng,
}

pub(super) struct Traits {
    name: &'static str,
    /// The usual one first.
    extensions: &'static [&'static str],
    /// The default first.
    pub depths: &'static [Depth],
    pub longest_side: usize,
}

impl FileFormat {
    /// Every format. PNG takes the crate's `png` feature, and the rest but R16 take `formats`.
    pub const ALL: &[Self] = &[
        Self::Png,
        Self::Tiff,
        Self::Exr,
        Self::Jpeg,
        Self::WebP,
        Self::Tga,
        Self::Dds,
        Self::R16,
        Self::Gif,
        Self::Apng,
    ];

    pub(super) fn traits(self) -> Traits {
        use Depth::{Eight, Sixteen, ThirtyTwo};
        const WIDE: usize = i32::MAX as usize;
        let (name, extensions, depths, longest_side): (_, &[_], &[_], _) = match self {
            Self::Png => ("PNG", &["png"], &[Eight, Sixteen], WIDE),
            Self::Tiff => ("TIFF", &["tif", "tiff"], &[Eight, Sixteen, ThirtyTwo], WIDE),
            Self::Exr => ("EXR", &["exr"], &[ThirtyTwo, Sixteen], WIDE / 2 - 1),
            // The format allows 65,535, and libjpeg does not.
            Self::Jpeg => ("JPEG", &["jpg", "jpeg"], &[Eight], 65_500),
            Self::WebP => ("WebP", &["webp"], &[Eight], 16_383),
            Self::Tga => ("TGA", &["tga"], &[Eight], 65_535),
            Self::Dds => ("DDS", &["dds"], &[Eight], 65_536),
            Self::R16 => ("R16", &["r16"], &[Sixteen], WIDE),
            Self::Gif => ("GIF", &["gif"], &[Eight], 65_535),
            Self::Apng => ("APNG", &["apng"], &[Eight, Sixteen], WIDE),
        };
        Traits { name, extensions, depths, longest_side }
    }

    /// The format that a path's extension names, in either case.
    pub fn of(path: &Path) -> Result<Self, SaveError> {
        let named = path.extension().and_then(|extension| Self::named(extension.to_str()?));
        named.ok_or_else(|| SaveError::UnknownFormat(path.to_owned()))
    }

    /// The format with this extension, in either case and without the dot.
    pub fn named(extension: &str) -> Option<Self> {
        let matches = |known: &&str| known.eq_ignore_ascii_case(extension);
        Self::ALL.iter().copied().find(|format| format.traits().extensions.iter().any(matches))
    }

    /// Its usual extension, without the dot.
    pub fn extension(self) -> &'static str {
        self.traits().extensions[0]
    }

    /// Whether one file holds many frames.
    pub fn is_animated(self) -> bool {
        matches!(self, Self::Gif | Self::Apng)
    }

    pub(super) fn is_built_in(self) -> bool {
        self == Self::R16
            || (self == Self::Png && cfg!(feature = "png"))
            || cfg!(feature = "formats")
    }

    pub(super) fn extensions() -> String {
        let all: Vec<_> =
            Self::ALL.iter().map(|format| format!(".{}", format.extension())).collect();
        all.join(", ")
    }
}

impl fmt::Display for FileFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.traits().name)
    }
}
