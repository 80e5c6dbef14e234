//! Rendering again whenever a file changes.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use texgraph::internal::Stamp;
use texgraph::{Cancel, Disk, LoadedImage, Loader, Resolver};

const POLL: Duration = Duration::from_millis(50);

/// Notes every file that is asked for, found or not, as it was just before it was read.
#[derive(Clone)]
struct Watcher {
    disk: Disk,
    asked: Arc<Mutex<BTreeMap<PathBuf, Option<Stamp>>>>,
}

impl Watcher {
    fn asked(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Option<Stamp>>> {
        self.asked.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn noting(&self, path: &Path) -> &Disk {
        self.asked().entry(path.to_owned()).or_insert_with(|| Stamp::of(path));
        &self.disk
    }

    fn wait_for_change(&self) {
        while self.asked().iter().all(|(path, seen)| Stamp::of(path) == *seen) {
            std::thread::sleep(POLL);
        }
    }
}

impl Resolver for Watcher {
    fn graph(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        self.noting(path).graph(path, limit)
    }

    fn main_graph(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        self.noting(path).main_graph(path, limit)
    }

    fn image(&self, path: &Path, color: bool) -> io::Result<LoadedImage> {
        self.noting(path).image(path, color)
    }

    fn identify(&self, path: &Path) -> PathBuf {
        self.disk.identify(path)
    }
}

/// Calls `render` now and after each change, cancelling it if the next change comes first.
pub fn forever(disk: &Disk, mut render: impl FnMut(&Loader, &Cancel)) -> ! {
    loop {
        let (watcher, cancel) =
            (Watcher { disk: disk.clone(), asked: Arc::default() }, Cancel::default());
        std::thread::scope(|scope| {
            scope.spawn(|| {
                watcher.wait_for_change();
                cancel.cancel();
            });
            render(&Loader::default().resolver(watcher.clone()), &cancel);
        });
        // An editor may empty a file before it fills it.
        std::thread::sleep(POLL / 2);
    }
}
