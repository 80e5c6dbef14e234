//! What `preview`, `sheet` and `mesh` read and write.

use std::path::{Path, PathBuf, is_separator};

use anyhow::{Context, Result, bail};
use texgraph::mesh::{HeightEncoding, Heightmap};
use texgraph::{Encoding, FileFormat, Program, Texture};

use crate::console::{self, cannot_write};
use crate::flags::{GraphFlags, is_stream, stem};
use crate::render::Claims;

const IMAGE_EXTENSIONS: [&str; 11] =
    ["png", "jpg", "jpeg", "tif", "tiff", "exr", "webp", "tga", "bmp", "hdr", "r16"];

/// Flags for commands that take a heightmap as well as a graph.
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
    /// Reads a heightmap if the extension is an image's, or else a graph, and prints its warnings.
    pub fn open(&self, path: &Path, graph: &GraphFlags) -> Result<Source> {
        let extension = path.extension().unwrap_or_default();
        if !IMAGE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            if self.encoding.is_some() {
                bail!("--encoding is for an image, and {} is read as a graph", path.display());
            }
            return Ok(Source::Graph(graph.compile(path)?));
        }
        if graph.seed.is_some() || !graph.set.is_empty() {
            bail!("--seed and --set are for a graph, and {} is an image", path.display());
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

/// Fails if any of `outputs` is one of `inputs`, however it is reached.
pub fn refuse_overwriting<'a>(
    outputs: &[PathBuf],
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let mut claims = Claims::default();
    inputs.into_iter().filter(|path| !is_stream(path)).for_each(|path| claims.read(path));
    outputs.iter().try_for_each(|path| claims.write(path, path.display().to_string()))?;
    claims.finish()
}

/// Where a command's one picture goes.
pub struct PictureFile {
    path: PathBuf,
    encoding: Encoding,
}

impl PictureFile {
    /// Without `out`, or in a folder, the file is named after `input` and `kind`.
    pub fn new(out: Option<&Path>, input: &Path, kind: &str) -> Result<Self> {
        let name = format!("{}_{kind}.png", stem(input));
        let path = match out {
            None => name.into(),
            Some(out) if out.is_dir() || out.to_string_lossy().ends_with(is_separator) => {
                out.join(name)
            }
            Some(out) => out.to_owned(),
        };
        let format = if is_stream(&path) { FileFormat::Png } else { FileFormat::of(&path)? };
        Ok(Self { path, encoding: Encoding::new(format) })
    }

    /// Fails if the picture would take the place of one of `inputs`.
    pub fn spare<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        refuse_overwriting(std::slice::from_ref(&self.path), inputs)
    }

    pub fn write(&self, picture: &Texture) -> Result<()> {
        let path = self.path.display();
        if is_stream(&self.path) {
            let out = std::io::BufWriter::new(std::io::stdout().lock());
            return self.encoding.write(picture, out).context("cannot write standard output");
        }
        self.encoding.save(picture, &self.path).with_context(|| cannot_write(&self.path))?;
        console::say(format_args!("wrote {path} ({}x{})", picture.width(), picture.height()));
        Ok(())
    }
}
