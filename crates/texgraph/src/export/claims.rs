//! No file is written twice, or over one that is read.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::JobError;
use super::paths::identity;
use crate::{Limits, SourceFile};

/// The files that some work reads and writes, to refuse a clash before anything is written.
///
/// A job guards its own files. Share one of these, through
/// [`Job::plan_among`](super::Job::plan_among), to guard those of several, or files of your own.
/// Two paths are one file wherever links and `..` make them so.
#[derive(Clone, Debug, Default)]
pub struct Claims {
    /// Each by its identity, with its path as it was given.
    reads: HashMap<PathBuf, PathBuf>,
    /// Each by its identity, with what goes there.
    writes: HashMap<PathBuf, String>,
}

impl Claims {
    /// Notes an input. It fails if that file is to be written.
    pub fn read(&mut self, path: impl AsRef<Path>) -> Result<(), JobError> {
        let (file, path) = (identity(path.as_ref()), path.as_ref().to_owned());
        if let Some(what) = self.writes.get(&file) {
            return Err(JobError::Overwrite { what: what.clone(), path });
        }
        self.reads.entry(file).or_insert(path);
        Ok(())
    }

    /// Notes the inputs of a graph that has errors, and so cannot list them: each file that its
    /// text names in quotes, and in turn each that those name.
    pub fn read_mentioned(&mut self, graph: &SourceFile) -> Result<(), JobError> {
        let (mut texts, mut seen) =
            (vec![SourceFile::new(graph.path(), graph.text())], HashSet::new());
        while let Some(source) = texts.pop() {
            let folder = source.path().parent().unwrap_or(Path::new(""));
            // A quote may be missing, so whatever lies between any two may be a path.
            for word in source.text().split(['"', '\n', ',', ')']).chain(source.text().split('"')) {
                let path = folder.join(word.trim().replace('\\', "/"));
                let Some(file) = fs::metadata(&path).ok().filter(fs::Metadata::is_file) else {
                    continue;
                };
                self.read(&path)?;
                let is_graph = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("ron"));
                if is_graph
                    && file.len() <= Limits::default().file_bytes as u64
                    && seen.insert(identity(&path))
                {
                    texts.extend(fs::read(&path).map(|bytes| SourceFile::decode(path, &bytes)));
                }
            }
        }
        Ok(())
    }

    /// Notes an output, which messages call `what`. It fails if that file is read or written.
    pub fn write(&mut self, path: impl AsRef<Path>, what: &str) -> Result<(), JobError> {
        let (file, what) = (identity(path.as_ref()), what.to_owned());
        if let Some(input) = self.reads.get(&file) {
            return Err(JobError::Overwrite { what, path: input.clone() });
        }
        if let Some(first) = self.writes.get(&file).cloned() {
            return Err(JobError::Clash { first, second: what, path: path.as_ref().to_owned() });
        }
        self.writes.insert(file, what);
        Ok(())
    }
}
