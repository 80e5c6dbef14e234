//! What graphs are read with: the known nodes, the limits and the way to other files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::declare::{Catalogue, Declaration};
use crate::{Diagnostics, Graph, Limits, SourceFile, Texture};

/// Supplies the files that a graph names. Paths arrive joined to the folder of the graph that
/// names them.
pub trait Resolver: Send + Sync {
    /// The bytes of a graph file. More than `limit` of them need not be read: it will be refused.
    fn graph(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>>;

    /// The bytes of the graph that [`Loader::load`] is asked for. The program chose this path and
    /// no graph did, so it may be trusted further.
    fn main_graph(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        self.graph(path, limit)
    }

    /// A decoded image. With `color`, three channels are colour rather than data.
    fn image(&self, path: &Path, color: bool) -> io::Result<LoadedImage>;

    /// One name for all the paths that lead to the same file.
    fn identify(&self, path: &Path) -> PathBuf {
        path.components().collect()
    }
}

/// An image that a [`Resolver`] supplies.
#[derive(Clone, Debug)]
pub struct LoadedImage {
    pub(crate) texture: Texture,
    pub(crate) hash: blake3::Hash,
    pub(crate) warnings: Vec<String>,
}

impl LoadedImage {
    /// Hashes the samples, so keep the result if it is needed again.
    pub fn new(texture: Texture) -> Self {
        let shape = [texture.width(), texture.height(), texture.format() as usize];
        let mut hasher = blake3::Hasher::new();
        hasher.update(bytemuck::cast_slice(&shape)).update(bytemuck::cast_slice(texture.samples()));
        Self { texture, hash: hasher.finalize(), warnings: Vec::new() }
    }

    /// Adds a warning, which is shown at the node that reads the image.
    pub fn warning(mut self, warning: impl Into<String>) -> Self {
        self.warnings.push(warning.into());
        self
    }

    /// The pixels.
    pub fn texture(&self) -> &Texture {
        &self.texture
    }

    /// What had to be mended in the file.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }
}

struct NoFiles;

impl NoFiles {
    fn refuse<T>() -> io::Result<T> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "the graph was loaded without a resolver"))
    }
}

impl Resolver for NoFiles {
    fn graph(&self, _: &Path, _: usize) -> io::Result<Vec<u8>> {
        Self::refuse()
    }

    fn image(&self, _: &Path, _: bool) -> io::Result<LoadedImage> {
        Self::refuse()
    }
}

/// Reads graphs. By default it knows the built-in nodes and can reach no file.
#[derive(Clone)]
pub struct Loader {
    pub(crate) catalogue: Catalogue,
    pub(crate) resolver: Arc<dyn Resolver>,
    pub(crate) limits: Limits,
}

impl Default for Loader {
    fn default() -> Self {
        Self {
            catalogue: Catalogue::built_in().clone(),
            resolver: Arc::new(NoFiles),
            limits: Limits::default(),
        }
    }
}

impl std::fmt::Debug for Loader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Loader").field("limits", &self.limits).finish_non_exhaustive()
    }
}

impl Loader {
    /// Lets graphs reach the files that `resolver` supplies.
    pub fn resolver(self, resolver: impl Resolver + 'static) -> Self {
        Self { resolver: Arc::new(resolver), ..self }
    }

    /// Replaces the limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Adds a node of your own. It takes the place of any node with the same name, so a later
    /// release's new nodes never change your graphs. The `std:` graphs keep the built-in ones.
    ///
    /// A cache knows it by name, so two different nodes of one name must not share an evaluator.
    pub fn node(mut self, declaration: Declaration) -> Self {
        self.catalogue.add("Custom", declaration);
        self
    }

    /// The nodes that graphs may use.
    pub fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    /// Reads a graph through the resolver.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Graph, Diagnostics> {
        let path = path.as_ref();
        let bytes = self.resolver.main_graph(path, self.limits.file_bytes);
        let source = bytes.and_then(|bytes| self.decode(path, &bytes)).map_err(|error| {
            crate::Diagnostic::error(format!("cannot read {}: {error}", path.display()))
        })?;
        self.parse(source)
    }

    /// Reads a graph from text.
    pub fn parse(&self, source: SourceFile) -> Result<Graph, Diagnostics> {
        Graph::read(self, source)
    }

    pub(crate) fn read(&self, path: &Path) -> io::Result<SourceFile> {
        self.decode(path, &self.resolver.graph(path, self.limits.file_bytes)?)
    }

    fn decode(&self, path: &Path, bytes: &[u8]) -> io::Result<SourceFile> {
        self.check_size(bytes.len()).map_err(io::Error::other)?;
        Ok(SourceFile::decode(path, bytes))
    }

    pub(crate) fn check_size(&self, bytes: usize) -> Result<(), String> {
        let limit = self.limits.file_bytes;
        if bytes > limit {
            return Err(format!("the graph is larger than the file size limit of {limit} bytes"));
        }
        Ok(())
    }
}
