//! Notices when a file that a graph has asked for changes, appears or goes.
//!
//! Polling a few files costs next to nothing, and works with every editor's way of saving and on
//! every file system.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use texgraph::internal::Stamp;
use texgraph::{LoadedImage, Resolver};

use crate::folder::Folder;

const INTERVAL: Duration = Duration::from_millis(100);
/// A wait ends after this long, so that no proxy or browser gives up on it.
const LONGEST_WAIT: Duration = Duration::from_secs(20);
/// Typing a path asks for a file at each key, so the oldest ones are dropped.
const MOST_FILES: usize = 1024;

#[derive(Default)]
pub struct Watcher(Mutex<Files>);

#[derive(Default)]
struct Files {
    /// With when each was last asked for.
    stamps: HashMap<PathBuf, (Option<Stamp>, Instant)>,
    changes: u64,
}

impl Watcher {
    fn files(&self) -> MutexGuard<'_, Files> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Call it before reading the file, so that no change falls between the two.
    pub fn add(&self, path: &Path) {
        let (stamps, now) = (&mut self.files().stamps, Instant::now());
        stamps.entry(path.to_owned()).or_insert_with(|| (Stamp::of(path), now)).1 = now;
        if stamps.len() > MOST_FILES {
            // The open graph is asked for only when it changes.
            let missing_first =
                |(stamp, asked): &(Option<Stamp>, Instant)| (stamp.is_some(), *asked);
            let oldest = stamps.values().map(missing_first).min();
            stamps.retain(|_, file| Some(missing_first(file)) != oldest);
        }
    }

    /// How many changes there have been by now.
    pub fn changes(&self) -> u64 {
        let Files { stamps, changes } = &mut *self.files();
        for (path, (known, _)) in stamps {
            let current = Stamp::of(path);
            *changes += u64::from(std::mem::replace(known, current) != current);
        }
        *changes
    }

    /// Waits a while for the count of changes to differ from `known`, and gives it.
    pub async fn wait(&self, known: u64) -> u64 {
        let start = Instant::now();
        loop {
            tokio::time::sleep(INTERVAL).await;
            let changes = self.changes();
            if changes != known || start.elapsed() > LONGEST_WAIT {
                return changes;
            }
        }
    }
}

/// Reads from the folder, and watches what was asked for. Unlike `Program::files`, that covers
/// the files of a graph with errors.
pub struct Watched {
    pub folder: Arc<Folder>,
    pub watcher: Arc<Watcher>,
}

impl Watched {
    fn reading(&self, path: &Path) -> &impl Resolver {
        if self.folder.admits(path) {
            self.watcher.add(path);
        }
        self.folder.resolver(path)
    }
}

impl Resolver for Watched {
    fn graph(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        self.reading(path).graph(path, limit)
    }

    fn image(&self, path: &Path, color: bool) -> io::Result<LoadedImage> {
        self.reading(path).image(path, color)
    }

    fn identify(&self, path: &Path) -> PathBuf {
        self.folder.resolver(path).identify(path)
    }
}
