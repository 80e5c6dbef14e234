//! What the requests share.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use texgraph::internal::Watcher;
use texgraph::{Diagnostics, Evaluator, Graph, Loader, SourceFile};

use crate::folder::Folder;
use crate::probe::Recent;
use crate::start::Start;
use crate::watch;

pub struct Session {
    pub folder: Arc<Folder>,
    pub start: Start,
    pub watcher: Watcher,
    pub loader: Loader,
    pub evaluator: Evaluator,
    pub recent: Recent,
}

/// A graph as the page holds it.
#[derive(Deserialize)]
pub struct Source {
    /// Its file's name, which need not exist.
    pub name: String,
    pub text: String,
}

impl Source {
    /// The name without its extension, or any folder.
    pub fn stem(&self) -> Cow<'_, str> {
        Path::new(&self.name).file_stem().unwrap_or("graph".as_ref()).to_string_lossy()
    }
}

impl Session {
    pub fn new(folder: Folder, start: Start, evaluator: Evaluator) -> Self {
        let folder = Arc::new(folder);
        let (loader, watcher) = watch::loader(&folder);
        Self { folder, start, watcher, loader, evaluator, recent: Recent::default() }
    }

    pub fn file(&self, source: &Source) -> SourceFile {
        let name = Path::new(&source.name).file_name().unwrap_or("graph.ron".as_ref());
        SourceFile::new(self.folder.root().join(name), &source.text)
    }

    pub fn graph(&self, source: &Source) -> Result<Graph, Diagnostics> {
        self.loader.parse(self.file(source))
    }
}
