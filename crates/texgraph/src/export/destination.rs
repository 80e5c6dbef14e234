//! Where a job's files go.

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf, is_separator};

use super::JobError;
use super::pattern::Pattern;

/// Stands for a stream where a path is needed.
const STREAM: &str = "-";

/// Where a job's files go. Any path converts to a [`Pattern`](Self::Pattern). Missing folders are
/// made.
#[derive(Default)]
#[non_exhaustive]
pub enum Destination<'a> {
    /// Every output, in the current folder. A graph's only output is called `{graph}.png`.
    #[default]
    Here,
    /// Every output, as `{graph}_{output}.png` in this folder. Braces in its path are only braces.
    Folder(PathBuf),
    /// A path that may hold `{graph}`, `{output}`, `{seed}`, `{frame}`, `{column}` and `{row}`.
    ///
    /// It is a folder if it ends in a separator or is one already. Otherwise it takes the main
    /// output alone, unless it has `{output}` or names the target's material file. A placeholder
    /// that seeds, tiles or frames need is added before the extension.
    Pattern(PathBuf),
    /// One picture or animation, by default a PNG of the main output.
    Stream(Box<dyn Write + Send + 'a>),
}

impl<P: AsRef<Path>> From<P> for Destination<'_> {
    fn from(path: P) -> Self {
        Self::Pattern(path.as_ref().to_owned())
    }
}

impl Destination<'_> {
    /// Whether files are given their usual names, in a folder.
    pub fn is_folder(&self) -> bool {
        match self {
            Self::Here | Self::Folder(_) => true,
            Self::Pattern(path) => path.to_string_lossy().ends_with(is_separator) || path.is_dir(),
            Self::Stream(_) => false,
        }
    }

    /// The path for a single file of your own, such as a mesh, that is made from the graph called
    /// `graph`. In a folder it is called `name`, which may hold `{graph}`. A stream's path is `-`.
    pub fn file(&self, graph: &str, name: &str) -> Result<PathBuf, JobError> {
        self.pattern(name).fill(&[("graph", graph)])
    }

    /// In a folder, files are called `name`.
    pub(super) fn pattern(&self, name: &str) -> Pattern {
        match self {
            Self::Here => Pattern::new(name),
            Self::Folder(folder) => Pattern::new(name).within(folder),
            Self::Pattern(path) if self.is_folder() => Pattern::new(path.join(name)),
            Self::Pattern(path) => Pattern::new(path),
            Self::Stream(_) => Pattern::new(STREAM),
        }
    }

    pub(super) fn is_stream(&self) -> bool {
        matches!(self, Self::Stream(_))
    }
}

impl fmt::Debug for Destination<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Here => f.write_str("Here"),
            Self::Folder(path) => f.debug_tuple("Folder").field(path).finish(),
            Self::Pattern(path) => f.debug_tuple("Pattern").field(path).finish(),
            Self::Stream(_) => f.debug_tuple("Stream").finish_non_exhaustive(),
        }
    }
}
