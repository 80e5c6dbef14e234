//! Finds the graphs to test, and the goldens that are left over.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Report;
use crate::export::fits_in_file_name;

pub(super) const FOLDER: &str = "golden";
pub(super) const FINGERPRINTS: &str = "fingerprints";

#[derive(Default)]
pub(super) struct Found {
    pub graphs: Vec<PathBuf>,
    /// The folders in which every graph was found.
    searched: BTreeSet<PathBuf>,
}

impl Found {
    pub fn under(paths: impl IntoIterator<Item = impl AsRef<Path>>, report: &mut Report) -> Self {
        let mut found = Self::default();
        for path in paths {
            let (path, before) = (path.as_ref(), found.graphs.len());
            let problem = match found.search(path) {
                Err(error) => format!("cannot read {}: {error}", path.display()),
                Ok(()) if found.graphs.len() == before => {
                    format!("there is no graph in {}", path.display())
                }
                Ok(()) => continue,
            };
            report.errors.push((path.to_owned(), format!("error: {problem}")));
        }
        let mut seen = BTreeSet::new();
        found.graphs.retain(|graph| seen.insert(real(graph)));
        found
    }

    fn search(&mut self, path: &Path) -> io::Result<()> {
        if !fs::metadata(path)?.is_dir() {
            self.graphs.push(path.to_owned());
            return Ok(());
        }
        self.searched.insert(path.to_owned());
        for entry in sorted_entries(path)? {
            let name = entry.file_name().unwrap_or_default().to_string_lossy();
            let skipped =
                name.starts_with('.') || [FOLDER, "target", "node_modules"].contains(&&*name);
            // A link to a folder could lead round in a circle.
            let is_wanted =
                if entry.is_dir() { !entry.is_symlink() } else { has_extension(&entry, "ron") };
            if is_wanted && !skipped {
                self.search(&entry)?;
            }
        }
        Ok(())
    }
}

/// The graph that each golden belongs to.
#[derive(Default)]
pub(super) struct Owners(HashMap<PathBuf, PathBuf>);

impl Owners {
    /// The path of the golden file `{graph}.{name}`.
    pub fn claim(&mut self, graph: &Path, name: &str) -> Result<PathBuf, String> {
        if !fits_in_file_name(name) {
            return Err(format!("{name:?} cannot be part of a golden's name"));
        }
        let mut file_name = graph.file_stem().unwrap_or_default().to_owned();
        file_name.push(format!(".{name}"));
        let golden = folder_of(graph).join(FOLDER).join(&file_name);
        match self.0.insert(real(folder_of(graph)).join(file_name), graph.to_owned()) {
            Some(other) => {
                Err(format!("{} is also a golden of {}", golden.display(), other.display()))
            }
            None => Ok(golden),
        }
    }

    pub fn orphans(&self, found: &Found, report: &Report) -> Vec<PathBuf> {
        let tested: BTreeSet<PathBuf> = report.tests.iter().map(|test| real(&test.graph)).collect();
        let beside_graphs = found.graphs.iter().map(|graph| folder_of(graph));
        let folders: BTreeSet<&Path> =
            beside_graphs.chain(found.searched.iter().map(|folder| &**folder)).collect();
        let mut orphans = Vec::new();
        for folder in folders {
            let mut graphs = sorted_entries(&real(folder)).unwrap_or_default();
            graphs.retain(|graph| has_extension(graph, "ron"));
            for golden in sorted_entries(&folder.join(FOLDER)).unwrap_or_default() {
                let name = golden.file_name().unwrap_or_default();
                let is_prefix = |graph: &&PathBuf| {
                    let stem = graph.file_stem().unwrap_or_default().as_encoded_bytes();
                    name.as_encoded_bytes()
                        .strip_prefix(stem)
                        .is_some_and(|rest| rest.starts_with(b"."))
                };
                // What a graph that was not tested owns is unknown.
                let candidates: Vec<&PathBuf> = graphs.iter().filter(is_prefix).collect();
                let is_known = candidates.iter().all(|graph| tested.contains(&real(graph)))
                    && (found.searched.contains(folder) || !candidates.is_empty());
                let is_golden =
                    has_extension(&golden, "png") || has_extension(&golden, FINGERPRINTS);
                if is_golden && is_known && !self.0.contains_key(&real(folder).join(name)) {
                    orphans.push(golden);
                }
            }
        }
        orphans
    }
}

fn folder_of(graph: &Path) -> &Path {
    graph.parent().unwrap_or(Path::new(""))
}

fn real(path: &Path) -> PathBuf {
    Path::new(".").join(path).canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    Ok(entries)
}
