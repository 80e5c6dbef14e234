//! The temporary files that have names, for a process that must end without running destructors.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, mem, thread};

static NAMES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Hold this while a temporary file has a name that is not on the list.
pub(super) fn names() -> MutexGuard<'static, Vec<PathBuf>> {
    NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A name on the list, until this is dropped.
#[derive(Debug)]
pub(super) struct Listed(PathBuf);

impl Listed {
    pub fn new(names: &mut Vec<PathBuf>, name: &Path) -> Self {
        names.push(name.to_owned());
        Self(name.to_owned())
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        names().retain(|name| *name != self.0);
    }
}

/// Removes the files that are being written, and lets no other start or finish. Exit after this.
pub fn abandon_files() {
    // The calling thread may hold the list itself, so it cannot wait for good.
    for _ in 0..100 {
        if let Ok(names) = NAMES.try_lock() {
            names.iter().for_each(|name| drop(fs::remove_file(name)));
            return mem::forget(names);
        }
        thread::sleep(Duration::from_millis(2));
    }
}
