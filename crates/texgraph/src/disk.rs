//! Graphs and images from the file system.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::{Diagnostics, Graph, LoadedImage, Loader, Resolver};

/// Reads a graph file, which may name other files.
pub fn load(path: impl AsRef<Path>) -> Result<Graph, Diagnostics> {
    Loader::default().resolver(Disk::default()).load(path)
}

/// The [`Resolver`] that reads files.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Disk {}

impl Resolver for Disk {
    fn graph(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn image(&self, _: &Path, _: bool) -> io::Result<LoadedImage> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "no image format is built in"))
    }

    fn identify(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}
