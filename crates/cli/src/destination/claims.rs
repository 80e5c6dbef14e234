//! No file is written twice, or over one that is read.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::real;
use crate::flags::is_stream;

/// The files that a command reads and writes, to refuse a clash before anything is written.
#[derive(Default)]
pub struct Claims {
    reads: Vec<PathBuf>,
    writes: HashMap<PathBuf, String>,
}

impl Claims {
    pub fn read(&mut self, path: &Path) {
        if !is_stream(path) {
            self.reads.push(path.to_owned());
        }
    }

    pub fn write(&mut self, path: &Path, what: String) -> Result<()> {
        if let Some(earlier) = self.writes.insert(identity(path), what.clone()) {
            bail!(
                "{earlier} and {what} would both be written to {}: \
                 give -o a folder, or placeholders such as {{graph}} and {{output}}",
                path.display()
            );
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        for path in &self.reads {
            if let Some(what) = self.writes.get(&identity(path)) {
                bail!("{what} would overwrite {}, which is an input", path.display());
            }
        }
        Ok(())
    }
}

/// Fails if any of `outputs` is one of `inputs`, however it is reached.
pub fn refuse_overwriting<'a>(
    outputs: &[PathBuf],
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let mut claims = Claims::default();
    inputs.into_iter().for_each(|path| claims.read(path));
    outputs.iter().try_for_each(|path| claims.write(path, path.display().to_string()))?;
    claims.finish()
}

/// One name for a file that may not exist yet, however it is reached.
fn identity(path: &Path) -> PathBuf {
    // Their usual file systems take `A.png` and `a.png` for one file.
    if cfg!(any(windows, target_os = "macos")) {
        return real(path).to_string_lossy().to_lowercase().into();
    }
    real(path)
}
