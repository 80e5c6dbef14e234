//! `texgraph new`.

use std::io::Write;
use std::path::{PathBuf, is_separator};

use anyhow::{Context, Result, ensure};

use crate::flags::is_stream;
use crate::{Status, console};

/// Write a commented graph to start from
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  texgraph new clouds.ron\n  texgraph new wall.ron --kind material"
)]
pub struct New {
    /// The file to write, which must not exist; `-` is standard output
    #[arg(value_name = "FILE")]
    path: PathBuf,
    /// What it should make
    #[arg(long, value_enum, default_value = "texture")]
    kind: Kind,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// One picture
    Texture,
    /// The maps of a PBR material
    Material,
    /// Heights and their colours
    Terrain,
}

impl New {
    pub fn run(&self) -> Result<Status> {
        let (text, next) = match self.kind {
            Kind::Texture => (include_str!("texture.ron"), "render"),
            Kind::Material => (include_str!("material.ron"), "preview"),
            Kind::Terrain => (include_str!("terrain.ron"), "preview"),
        };
        if is_stream(&self.path) {
            console::print(text.trim_end())?;
            return Ok(Status::Success);
        }
        ensure!(
            !self.path.to_string_lossy().ends_with(is_separator),
            "{} is a folder: name the file to write",
            self.path.display()
        );
        let path = if self.path.extension().is_some() {
            self.path.clone()
        } else {
            self.path.with_extension("ron")
        };
        ensure!(path.symlink_metadata().is_err(), "{} exists already", path.display());
        texgraph::internal::write_atomically(&path, |out| out.write_all(text.as_bytes()))
            .with_context(|| console::cannot_write(&path))?;
        console::say(format_args!("wrote {0}; see it with `texgraph {next} {0}`", path.display()));
        Ok(Status::Success)
    }
}
