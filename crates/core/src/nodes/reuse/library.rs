//! The graphs that are built into the program.

use std::path::Path;

use crate::prelude::Problem;

macro_rules! graphs {
    ($($name:literal),* $(,)?) => {
        &[$((concat!("std:", $name), include_str!(concat!("../../../library/", $name, ".ron")))),*]
    };
}

/// Each graph's path, as `Use` takes it, and its text.
pub const LIBRARY: &[(&str, &str)] =
    graphs!["cracks", "dirt", "edge_wear", "grunge", "rust", "speckles", "streaks", "wood_grain"];

/// The text of a built-in graph, or `None` if `path` is that of a file.
pub fn find(path: &Path) -> Result<Option<&'static str>, Problem> {
    let Some(name) = path.to_str().filter(|path| path.starts_with("std:")) else {
        return Ok(None);
    };
    match LIBRARY.iter().find(|(known, _)| *known == name) {
        Some((_, text)) => Ok(Some(text)),
        None => Err(Problem::new("path", format!("there is no built-in graph `{name}`"))
            .help(crate::hint(name, "built-in graphs", LIBRARY.iter().map(|(known, _)| *known)))),
    }
}
