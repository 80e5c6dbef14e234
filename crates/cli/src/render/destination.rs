//! From `-o` to the path of each file.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf, is_separator};

use anyhow::{Result, bail};

use crate::flags::is_stream;

/// A path with placeholders such as `{output}`.
#[derive(Clone)]
pub struct Pattern(PathBuf);

impl Pattern {
    /// Without `-o`, files are named after the graph, and after the output if there are `several`.
    pub fn new(out: Option<&Path>, several: bool, extension: &str) -> Self {
        let each = format!("{{graph}}_{{output}}.{extension}");
        Self(match out {
            None if several => each.into(),
            None => format!("{{graph}}.{extension}").into(),
            Some(out) if is_folder(out) => out.join(each),
            Some(out) => out.to_owned(),
        })
    }

    /// With `_{placeholder}` before the extension, unless it has that placeholder already.
    pub fn with(&self, placeholder: &str) -> Self {
        if self.has(placeholder) {
            return self.clone();
        }
        let mut name = self.0.file_stem().unwrap_or_default().to_owned();
        name.push(format!("_{{{placeholder}}}"));
        if let Some(extension) = self.0.extension() {
            name.push(".");
            name.push(extension);
        }
        Self(self.0.with_file_name(name))
    }

    pub fn inside(&self, folder: &Path) -> Self {
        Self(folder.join(&self.0))
    }

    pub fn with_extension(&self, extension: &str) -> Self {
        Self(self.0.with_extension(extension))
    }

    pub fn has(&self, placeholder: &str) -> bool {
        self.0.to_string_lossy().contains(&format!("{{{placeholder}}}"))
    }

    /// Braces round anything but a known name are part of the path.
    pub fn fill(&self, values: &[(&str, &str)]) -> Result<PathBuf> {
        let mut path = PathBuf::new();
        for component in self.0.components() {
            match component.as_os_str().to_str() {
                Some(text) if text.contains('{') => path.push(fill_component(text, values)?),
                _ => path.push(component),
            }
        }
        Ok(path)
    }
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

fn fill_component(mut pattern: &str, values: &[(&str, &str)]) -> Result<OsString> {
    let mut filled = String::new();
    while let Some((before, rest)) = pattern.split_once('{') {
        filled.push_str(before);
        let name = rest.split_once('}').map_or("", |(name, _)| name);
        pattern = match values.iter().find(|(known, _)| *known == name) {
            Some((_, value)) => {
                let is_special = |c: char| c.is_control() || "/\\:".contains(c);
                if value.contains(is_special) || value.chars().all(|c| c == '.') {
                    bail!(
                        "the {name} {value:?} cannot be part of a file's name: rename it, or name the file with -o"
                    );
                }
                filled.push_str(value);
                &rest[name.len() + 1..]
            }
            None if name == "column" || name == "row" => {
                bail!("-o has {{{name}}}, which needs --tiles")
            }
            None if name == "frame" => bail!("-o has {{frame}}, which needs --frames"),
            None if !name.is_empty() && name.chars().all(|c| c.is_ascii_lowercase()) => {
                let hint = texgraph::internal::hint(
                    name,
                    "placeholders",
                    values.iter().map(|(known, _)| *known),
                );
                bail!("-o has no placeholder {{{name}}}: {hint}");
            }
            None => {
                filled.push('{');
                rest
            }
        };
    }
    Ok((filled + pattern).into())
}

/// The files that a command reads and writes, to refuse a clash before anything is written.
#[derive(Default)]
pub struct Claims {
    reads: Vec<PathBuf>,
    writes: HashMap<PathBuf, String>,
}

impl Claims {
    pub fn read(&mut self, path: &Path) {
        self.reads.push(path.to_owned());
    }

    pub fn write(&mut self, path: &Path, what: String) -> Result<()> {
        if let Some(earlier) = self.writes.insert(identity(path), what.clone()) {
            bail!(
                "{earlier} and {what} would both be written to {}: \
                 give -o a folder, or placeholders such as {{graph}} and {{output}}",
                path.display()
            );
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        for path in &self.reads {
            if let Some(what) = self.writes.get(&identity(path)) {
                bail!("{what} would overwrite {}, which is an input", path.display());
            }
        }
        Ok(())
    }
}

/// One name for a file that may not exist yet, however it is reached.
fn identity(path: &Path) -> PathBuf {
    // Their usual file systems take `A.png` and `a.png` for one file.
    if cfg!(any(windows, target_os = "macos")) {
        return real(path).to_string_lossy().to_lowercase().into();
    }
    real(path)
}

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
