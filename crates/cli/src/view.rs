//! `texgraph view`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use texgraph_viewer::{Subject, Viewer};

use crate::flags::EngineFlags;
use crate::source::ReadingFlags;
use crate::{Status, console};

/// Edit a graph in the browser and see it change, in 2D and 3D
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  texgraph view\n  texgraph view bricks.ron\n  \
                        texgraph view heightmap.png --texture photo.jpg")]
pub struct View {
    /// A graph file, or an elevation file or an image to see as a terrain [default: start from the gallery]
    #[arg(value_name = "GRAPH|IMAGE")]
    file: Option<PathBuf>,
    /// An image to drape on a heightmap
    #[arg(long, value_name = "FILE", requires = "file")]
    texture: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    /// The port on 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    #[command(flatten)]
    engine: EngineFlags,
}

impl View {
    pub fn run(&self) -> Result<Status> {
        let viewer =
            Viewer::new(&self.subject()?, self.engine.evaluator()?, self.port.unwrap_or(0))?;
        console::print(viewer.address())?;
        console::say("Open this address in a browser. Ctrl-C stops the viewer.");
        viewer.run()?;
        Ok(Status::Success)
    }

    fn subject(&self) -> Result<Subject> {
        let Some(path) = self.file.clone() else {
            self.reading.refuse("the gallery".as_ref())?;
            return Ok(Subject::Gallery(".".into()));
        };
        if self.reading.is_heightmap(&path) {
            let (texture, reading) = (self.texture.clone(), self.reading.reading());
            return Ok(Subject::Heightmap { path, texture, reading });
        }
        self.reading.refuse(&path)?;
        if self.texture.is_some() {
            bail!("--texture is for a heightmap image: a graph is draped with its `albedo` output");
        }
        Ok(Subject::Graph(path))
    }
}
