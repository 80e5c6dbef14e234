//! The one picture that `preview` or `sheet` draws.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use texgraph::{Encoding, FileFormat, Texture};

use crate::console::{self, cannot_write};
use crate::destination::{one_file, refuse_overwriting};
use crate::flags::is_stream;

/// Where a command's one picture goes.
pub struct PictureFile {
    path: PathBuf,
    encoding: Encoding,
}

impl PictureFile {
    /// Without `out`, or in a folder, the file is named after `input` and `kind`.
    pub fn new(out: Option<&Path>, input: &Path, kind: &str) -> Result<Self> {
        let path = one_file(out, input, &format!("{{graph}}_{kind}.png"))?;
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
