//! From `-o` to the path of each file.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf, is_separator};

use anyhow::{Result, bail};

/// A path with placeholders such as `{output}`.
pub struct Pattern(PathBuf);

impl Pattern {
    /// Without `-o`, files are named after the graph, and after the output if there are `several`.
    pub fn new(out: Option<&Path>, several: bool) -> Self {
        let is_folder = |out: &Path| out.to_string_lossy().ends_with(is_separator) || out.is_dir();
        Self(match out {
            None if several => "{graph}_{output}.png".into(),
            None => "{graph}.png".into(),
            Some(out) if is_folder(out) => out.join("{graph}_{output}.png"),
            Some(out) => out.to_owned(),
        })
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
            None if !name.is_empty() && name.chars().all(|c| c.is_ascii_lowercase()) => {
                let hint =
                    texgraph::hint(name, "placeholders", values.iter().map(|(known, _)| *known));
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
