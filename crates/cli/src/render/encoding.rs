//! The flags that choose a file format and its settings.

use std::path::Path;

use anyhow::{Result, bail};
use texgraph::{Blocks, Compression, Depth, Encoding, FileFormat};

use crate::flags::is_stream;

#[derive(clap::Args)]
pub struct EncodingFlags {
    /// The format, where no extension tells it: png, tif, exr, jpg, webp, tga, dds, r16, gif or
    /// apng [default: png]
    #[arg(long, value_name = "NAME", value_parser = format)]
    format: Option<FileFormat>,
    /// Bits a sample [default: 8; 32 for EXR; 16 for R16]
    #[arg(long, value_enum)]
    depth: Option<DepthFlag>,
    /// Write quickly, or write a smaller PNG, TIFF or EXR
    #[arg(long, value_enum, default_value = "fast")]
    compression: CompressionFlag,
    /// The quality of a JPEG, from 1 to 100 [default: 92]
    #[arg(long, value_name = "N")]
    quality: Option<u8>,
    /// The block compression of a DDS [default: 4 for gray, 5 for normals, else 7]
    #[arg(long, value_enum)]
    bc: Option<BlocksFlag>,
    /// Write a DDS without mipmaps
    #[arg(long)]
    no_mipmaps: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DepthFlag {
    #[value(name = "8")]
    Eight,
    #[value(name = "16")]
    Sixteen,
    #[value(name = "32")]
    ThirtyTwo,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CompressionFlag {
    Fast,
    Small,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum BlocksFlag {
    #[value(name = "1")]
    One,
    #[value(name = "3")]
    Three,
    #[value(name = "4")]
    Four,
    #[value(name = "5")]
    Five,
    #[value(name = "7")]
    Seven,
}

impl EncodingFlags {
    /// For the files that the command names itself.
    pub fn extension(&self) -> &'static str {
        self.format.unwrap_or(FileFormat::Png).extension()
    }

    pub fn encoding(&self, path: &Path) -> Result<Encoding> {
        let mut encoding = Encoding::new(self.format(path)?).compression(match self.compression {
            CompressionFlag::Fast => Compression::Fast,
            CompressionFlag::Small => Compression::Small,
        });
        if let Some(depth) = self.depth {
            encoding = encoding.depth(match depth {
                DepthFlag::Eight => Depth::Eight,
                DepthFlag::Sixteen => Depth::Sixteen,
                DepthFlag::ThirtyTwo => Depth::ThirtyTwo,
            })?;
        }
        if let Some(blocks) = self.bc {
            encoding = encoding.blocks(match blocks {
                BlocksFlag::One => Blocks::Bc1,
                BlocksFlag::Three => Blocks::Bc3,
                BlocksFlag::Four => Blocks::Bc4,
                BlocksFlag::Five => Blocks::Bc5,
                BlocksFlag::Seven => Blocks::Bc7,
            })?;
        }
        if self.no_mipmaps {
            encoding = encoding.mipmaps(false)?;
        }
        Ok(self.quality.into_iter().try_fold(encoding, Encoding::quality)?)
    }

    fn format(&self, path: &Path) -> Result<FileFormat> {
        Ok(match (self.format, FileFormat::of(path)) {
            (None, _) if is_stream(path) => FileFormat::Png,
            (None, named) => named?,
            // An animated PNG is a PNG, and often named as one.
            (Some(FileFormat::Apng), Ok(FileFormat::Png)) => FileFormat::Apng,
            (Some(asked), Ok(named)) if asked != named => {
                bail!("--format asks for {asked}, but {} is named as {named}", path.display())
            }
            (Some(asked), _) => asked,
        })
    }
}

fn format(text: &str) -> Result<FileFormat, String> {
    let known = FileFormat::ALL.iter().map(|format| format.extension());
    FileFormat::named(text.trim_start_matches('.'))
        .ok_or_else(|| texgraph::internal::hint(text, "formats", known))
}
