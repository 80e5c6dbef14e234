//! Files that appear whole or not at all.

mod names;
mod unfinished;
mod volume;

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

pub use names::windows_objection;
use unfinished::Listed;
pub use unfinished::abandon_files;

const PREFIX: &str = ".texgraph-";
const SUFFIX: &str = ".tmp";

/// Has `write` fill a temporary file, which then takes the place of `path`. If anything fails, an
/// earlier file at `path` is untouched. Missing folders are made.
pub fn write_atomically<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> Result<(), E>,
) -> Result<(), E> {
    let file = AtomicFile::create(path)?;
    let mut out = BufWriter::with_capacity(1 << 16, file.file());
    write(&mut out)?;
    out.flush()?;
    drop(out);
    Ok(file.commit()?)
}

/// A file that takes its place only on [`commit`](Self::commit), for when several are written at
/// once. Dropping it leaves an earlier file untouched.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    /// `None` for a device or a pipe, which must be written to and never replaced.
    place: Option<Place>,
}

#[derive(Debug)]
struct Place {
    path: PathBuf,
    /// `None` while the file has no name, so that even a kill leaves nothing behind.
    temporary: Option<(TempPath, Listed)>,
    permissions: Option<Permissions>,
}

impl AtomicFile {
    /// Starts the file, and makes missing folders.
    pub fn create(path: &Path) -> io::Result<Self> {
        check_new_names(path)?;
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self { file: File::options().write(true).open(path)?, place: None });
        }
        // A rename asks only the folder's permission, and root needs none at all.
        let is_read_only = |it: &fs::Metadata| it.permissions().readonly();
        if existing.as_ref().is_some_and(|it| is_read_only(it) || volume::denies_writing(path)) {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        let path = behind_links(path)?;
        fs::create_dir_all(folder(&path))?;
        let (file, temporary) = match nameless::create(folder(&path)) {
            Some(file) => (file, None),
            None => {
                let mut names = unfinished::names();
                // Unlike a temporary file's, its permissions are those of any new file.
                let (file, name) = beside(&path, |name| File::create_new(name))?.into_parts();
                let listed = Listed::new(&mut names, &name);
                (file, Some((name, listed)))
            }
        };
        let permissions = existing.map(|existing| existing.permissions());
        Ok(Self { file, place: Some(Place { path, temporary, permissions }) })
    }

    /// Where to write.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Puts the file in its place.
    pub fn commit(self) -> io::Result<()> {
        let Some(Place { path, temporary, permissions }) = self.place else { return Ok(()) };
        if let Some(permissions) = permissions {
            self.file.set_permissions(permissions)?;
        }
        volume::sync(&self.file)?;
        if let Some((temporary, _listed)) = temporary {
            return Ok(temporary.persist(&path)?);
        }
        let _names = unfinished::names();
        let temporary = beside(&path, |name| nameless::link(&self.file, name))?;
        Ok(temporary.into_temp_path().persist(&path)?)
    }
}

/// Whether `path` is named as our unfinished files are.
pub(crate) fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with(PREFIX) && name.ends_with(SUFFIX)
}

/// Where a path leads, even if nothing is there yet. A link stays, and what it leads to changes.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    for _ in 0..=MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = folder(&path).join(target);
    }
    Err(io::Error::other("its links lead round in a circle"))
}

/// Refuses to make a file or a folder whose name its disk would take for something else.
fn check_new_names(path: &Path) -> io::Result<()> {
    // Windows' own `/dev/null`.
    if path.as_os_str().eq_ignore_ascii_case("nul") {
        return Ok(());
    }
    let is_folder = |path: &&Path| path.as_os_str().is_empty() || path.is_dir();
    let mut names =
        path.ancestors().take_while(|path| !is_folder(path)).filter_map(Path::file_name);
    let is_windows = || {
        let nearest = path.ancestors().find(is_folder).unwrap_or(path);
        volume::has_windows_names(&Path::new(".").join(nearest))
    };
    match names.find_map(|name| windows_objection(&name.to_string_lossy())) {
        Some(why) if is_windows() => Err(io::Error::new(ErrorKind::InvalidInput, why)),
        _ => Ok(()),
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}

fn beside<T>(
    path: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(PREFIX).suffix(SUFFIX).make_in(folder(path), make)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, io};

    /// `None` where the file system cannot make one, or it could not be named later.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
