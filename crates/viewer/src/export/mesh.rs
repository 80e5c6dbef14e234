//! The heights as a mesh file.

use std::path::PathBuf;

use serde::Deserialize;
use texgraph::Request;
use texgraph::export::Claims;
use texgraph::mesh::{Detail, Export, Floor, HeightEncoding, Heightmap, MeshFormat, Terrain};

use super::{Task, cannot_write, worded};
use crate::failure::Result;
use crate::start::Start;

pub const FORMATS: [&str; 3] = ["glb", "obj", "stl"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Mesh {
    extension: String,
    height: f32,
    max_error: Option<f64>,
    solid: bool,
}

impl Mesh {
    pub(super) fn write(&self, task: &Task) -> Result<Vec<PathBuf>> {
        let format = MeshFormat::of(format!("{}.{}", task.stem, self.extension).as_ref())?;
        let name = format!("{{graph}}.{}", format.extension());
        let path = task.destination().file(task.stem, &name).map_err(worded)?;
        let program = task.graph.compile(&task.options)?;
        let mut export = Export::new(format, task.stem);
        (export.height, export.floor) = (Some(self.height), self.solid.then(Floor::default));
        export.request = Request::default().cancel(task.cancel);
        if let Some(max_error) = self.max_error {
            export.detail.insert(Detail::default()).max_error = max_error;
        }
        let (evaluator, frame) = (&task.session.evaluator, program.frame());
        let terrain = match &task.session.start {
            // Until its graph is edited, a heightmap is meshed from its files, as by `texgraph
            // mesh`. That keeps the texture at its own size.
            Start::Terrain { text, heights, texture, .. } if text == task.text => {
                export.texture = texture.clone().filter(|_| export.format != MeshFormat::Stl);
                let size = Some((frame.width, frame.height));
                let heightmap = Heightmap::load(heights, HeightEncoding::Gray, size)?;
                Terrain::from_heightmap(evaluator, &heightmap, export)?
            }
            _ => Terrain::render(evaluator, &program, export)?,
        };
        let paths = terrain.paths(&path);
        let mut claims = Claims::default();
        program.files().iter().try_for_each(|path| claims.read(path))?;
        for path in &paths {
            task.admit(path)?;
            claims.write(path, "the mesh").map_err(worded)?;
        }
        terrain.save(&path).map_err(|error| cannot_write(&path, error))?;
        Ok(paths)
    }
}
