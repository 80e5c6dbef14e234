//! The flags that choose a file format and its settings.

use texgraph::export::Job;
use texgraph::{Blocks, Compression, Depth, Encoding, FileFormat, SaveError};

#[derive(Clone, Copy, clap::Args)]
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
    pub fn apply(self, job: Job) -> Job {
        self.format.into_iter().fold(job, Job::format).encoding(move |_, plain| self.choose(plain))
    }

    fn choose(self, plain: Encoding) -> Result<Encoding, SaveError> {
        let mut encoding = plain.compression(match self.compression {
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
        self.quality.into_iter().try_fold(encoding, Encoding::quality)
    }
}

fn format(text: &str) -> Result<FileFormat, String> {
    let known = FileFormat::ALL.iter().map(|format| format.extension());
    FileFormat::named(text.trim_start_matches('.'))
        .ok_or_else(|| texgraph::internal::hint(text, "formats", known))
}
