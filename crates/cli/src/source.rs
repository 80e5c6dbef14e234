//! The input of a command that takes a heightmap as well as a graph.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use texgraph::Program;
use texgraph::mesh::{HeightEncoding, Heightmap};

use crate::console;
use crate::flags::GraphFlags;

const IMAGE_EXTENSIONS: &[&str] = &[
    "png", "apng", "jpg", "jpeg", "tif", "tiff", "exr", "webp", "tga", "bmp", "hdr", "dds", "gif",
    "r16",
];

/// Whether an input is read as an image. Any other is a graph.
pub fn is_image(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    IMAGE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

#[derive(clap::Args)]
pub struct ImageFlags {
    /// How a heightmap image holds its heights [default: gray]
    #[arg(long, value_enum)]
    encoding: Option<EncodingFlag>,
    /// An image to use as the colour
    #[arg(long, value_name = "FILE")]
    pub texture: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EncodingFlag {
    Gray,
    TerrainRgb,
    Terrarium,
}

pub enum Source {
    Graph(Program),
    Image(Heightmap),
}

impl Source {
    pub fn program(&self) -> &Program {
        match self {
            Self::Graph(program) => program,
            Self::Image(heightmap) => heightmap.program(),
        }
    }
}

impl ImageFlags {
    /// Reads a heightmap or a graph, and prints its warnings.
    pub fn open(&self, path: &Path, graph: &GraphFlags) -> Result<Source> {
        if !is_image(path) {
            if self.encoding.is_some() {
                bail!("--encoding is for an image, and {} is read as a graph", path.display());
            }
            return Ok(Source::Graph(graph.compile(path)?));
        }
        if graph.seed.is_some()
            || graph.preset.is_some()
            || !graph.set.is_empty()
            || graph.root.is_some()
        {
            bail!(
                "--seed, --preset, --set and --root are for a graph, and {} is an image",
                path.display()
            );
        }
        let encoding = match self.encoding {
            None | Some(EncodingFlag::Gray) => HeightEncoding::Gray,
            Some(EncodingFlag::TerrainRgb) => HeightEncoding::TerrainRgb,
            Some(EncodingFlag::Terrarium) => HeightEncoding::Terrarium,
        };
        let heightmap = Heightmap::load(path, encoding, graph.size)?;
        for warning in heightmap.warnings() {
            console::say(format_args!("warning: {}: {warning}", path.display()));
        }
        Ok(Source::Image(heightmap))
    }

    /// Every file that is read for `source`.
    pub fn reads<'a>(&'a self, path: &'a PathBuf, source: &'a Source) -> Vec<&'a PathBuf> {
        let named = match source {
            Source::Graph(program) => program.files(),
            Source::Image(_) => &[],
        };
        named.iter().chain([path]).chain(&self.texture).collect()
    }
}
