//! Paths with placeholders.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use texgraph::internal::{fits_in_file_name, hint};

use super::is_folder;

/// A path with placeholders such as `{output}`.
#[derive(Clone)]
pub struct Pattern(PathBuf);

impl Pattern {
    /// What `-o` gives, or else the name `alone`. In a folder, files have the name `in_folder`.
    pub fn new(out: Option<&Path>, alone: &str, in_folder: &str) -> Self {
        Self(match out {
            None => alone.into(),
            Some(out) if is_folder(out) => out.join(in_folder),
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

fn fill_component(mut pattern: &str, values: &[(&str, &str)]) -> Result<OsString> {
    let mut filled = String::new();
    while let Some((before, rest)) = pattern.split_once('{') {
        filled.push_str(before);
        let name = rest.split_once('}').map_or("", |(name, _)| name);
        pattern = match values.iter().find(|(known, _)| *known == name) {
            Some((_, value)) => {
                if !fits_in_file_name(value) || value.chars().all(|c| c == '.') {
                    bail!(
                        "the {name} {value:?} cannot be part of a file's name: rename it, or name the file with -o"
                    );
                }
                filled.push_str(value);
                &rest[name.len() + 1..]
            }
            None if !name.is_empty() && name.chars().all(|c| c.is_ascii_lowercase()) => {
                let hint = hint(name, "placeholders", values.iter().map(|(known, _)| *known));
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
