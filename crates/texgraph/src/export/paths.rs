//! Paths of files that need not exist yet.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

/// Whether `name`, put in a file's name, leaves the file in its folder on every system.
pub(crate) fn fits_in_file_name(name: &str) -> bool {
    !name.contains(|c: char| c.is_control() || "/\\:".contains(c))
}

/// The way to `file` from the folder of `origin`.
pub(super) fn relative(file: &Path, origin: &Path) -> PathBuf {
    let folder = |path: &Path| real(&Path::new(".").join(path.parent().unwrap_or(path)));
    let (to, from) = (folder(file), folder(origin));
    let shared = to.iter().zip(&from).take_while(|(to, from)| to == from).count();
    let up = from.iter().skip(shared).map(|_| OsStr::new(".."));
    up.chain(to.iter().skip(shared)).chain(file.file_name()).collect()
}

/// One name for a file, however it is reached.
pub(super) fn identity(path: &Path) -> PathBuf {
    // Their usual file systems take `A.png` and `a.png` for one file.
    if cfg!(any(windows, target_os = "macos")) {
        return real(path).to_string_lossy().to_lowercase().into();
    }
    real(path)
}

/// An absolute path without links or `..`.
fn real(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            Component::ParentDir => drop(real.pop()),
            other => real.push(other),
        }
        real = real.canonicalize().unwrap_or(real);
    }
    real
}
