//! From `-o` to the path of each file.

mod claims;
mod pattern;
mod picture;

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf, is_separator};

use anyhow::Result;

use crate::flags::{is_stream, stem};
pub use claims::{Claims, refuse_overwriting};
pub use pattern::Pattern;
pub use picture::PictureFile;

/// Where the one file made of `input` goes. Without `out`, or in a folder, it is called `name`.
/// Either may hold `{graph}`.
pub fn one_file(out: Option<&Path>, input: &Path, name: &str) -> Result<PathBuf> {
    Pattern::new(out, name, name).fill(&[("graph", &stem(input))])
}

pub fn is_folder(out: &Path) -> bool {
    !is_stream(out) && (out.to_string_lossy().ends_with(is_separator) || out.is_dir())
}

/// The way to `file` from the folder of `origin`.
pub fn relative(file: &Path, origin: &Path) -> PathBuf {
    let folder = |path: &Path| real(&Path::new(".").join(path.parent().unwrap_or(path)));
    let (to, from) = (folder(file), folder(origin));
    let shared = to.iter().zip(&from).take_while(|(to, from)| to == from).count();
    let up = from.iter().skip(shared).map(|_| OsStr::new(".."));
    up.chain(to.iter().skip(shared)).chain(file.file_name()).collect()
}

/// An absolute path without links or `..`, though the file need not exist.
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
