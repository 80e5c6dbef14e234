//! Writes maps and meshes to a folder beside the graph, as `render` and `mesh` would.

mod maps;
mod mesh;

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};
use texgraph::internal::fits_in_file_name;
use texgraph::{Cancel, Options, Program};

use crate::failure::{Failure, Result};
use crate::session::{Session, Source};

const FOLDER: &str = "export";

#[derive(Deserialize)]
pub struct Export {
    source: Source,
    size: (usize, usize),
    time: Option<f64>,
    #[serde(flatten)]
    what: What,
}

#[derive(Deserialize)]
#[serde(tag = "what", rename_all = "lowercase")]
enum What {
    Maps(maps::Maps),
    Mesh(mesh::Mesh),
}

/// One export, about to be made.
struct Job<'a> {
    session: &'a Session,
    program: Program,
    /// The graph's name, which the files' names start with.
    stem: &'a str,
    text: &'a str,
    cancel: &'a Cancel,
}

/// The formats that the page offers.
pub fn choices() -> Value {
    json!({ "images": maps::formats(), "targets": maps::TARGETS.map(|(name, _)| name), "meshes": mesh::FORMATS })
}

/// Gives the files written, from the graph's folder.
pub fn run(session: &Session, export: &Export, cancel: &Cancel) -> Result<Vec<String>> {
    let mut options = Options::default().size(export.size.0, export.size.1);
    options = export.time.into_iter().fold(options, |options, time| options.set("time", time));
    let program = session.graph(&export.source)?.compile(&options)?;
    let Source { text, .. } = &export.source;
    let job = Job { session, program, stem: &export.source.stem(), text, cancel };
    let paths = session.evaluator.install(|| match &export.what {
        What::Maps(maps) => maps.write(&job),
        What::Mesh(mesh) => mesh.write(&job),
    })?;
    let shown =
        |path: &PathBuf| format!("{FOLDER}/{}", path.file_name().unwrap_or_default().display());
    Ok(paths.iter().map(shown).collect())
}

impl Job<'_> {
    /// Where a file of this name goes, if it may be written.
    fn path(&self, name: &str) -> Result<PathBuf> {
        if !fits_in_file_name(name) {
            return Err(Failure::refused(format!(
                "{name:?} cannot be a file's name: rename the output"
            )));
        }
        let path = self.session.folder.root().join(FOLDER).join(name);
        self.check(&path)?;
        Ok(path)
    }

    fn check(&self, path: &Path) -> Result<()> {
        let real = path.canonicalize().ok();
        let is_input = |input: &PathBuf| real.is_some() && input.canonicalize().ok() == real;
        let reason = if !self.session.folder.admits(path) {
            "it leads outside the graph's folder"
        } else if self.program.files().iter().any(is_input) {
            "the graph reads it"
        } else {
            return Ok(());
        };
        Err(cannot_write(path, reason))
    }
}

fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> Failure {
    Failure::refused(format!("cannot write {}: {reason}", path.display()))
}
