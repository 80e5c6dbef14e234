//! The heights as a mesh file.

use std::path::PathBuf;

use serde::Deserialize;
use texgraph::Request;
use texgraph::mesh::{Detail, Export, Floor, HeightEncoding, Heightmap, MeshFormat, Terrain};

use super::{Job, cannot_write};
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
    pub(super) fn write(&self, job: &Job) -> Result<Vec<PathBuf>> {
        let path = job.path(&format!("{}.{}", job.stem, self.extension))?;
        let mut export = Export::new(MeshFormat::of(&path)?, job.stem);
        (export.height, export.floor) = (Some(self.height), self.solid.then(Floor::default));
        export.request = Request::default().cancel(job.cancel);
        if let Some(max_error) = self.max_error {
            export.detail.insert(Detail::default()).max_error = max_error;
        }
        let (evaluator, frame) = (&job.session.evaluator, job.program.frame());
        let terrain = match &job.session.start {
            // Until its graph is edited, a heightmap is meshed from its files, as by `texgraph
            // mesh`. That keeps the texture at its own size.
            Start::Terrain { text, heights, texture, .. } if text == job.text => {
                export.texture = texture.clone().filter(|_| export.format != MeshFormat::Stl);
                let size = Some((frame.width, frame.height));
                let heightmap = Heightmap::load(heights, HeightEncoding::Gray, size)?;
                Terrain::from_heightmap(evaluator, &heightmap, export)?
            }
            _ => Terrain::render(evaluator, &job.program, export)?,
        };
        let paths = terrain.paths(&path);
        paths.iter().try_for_each(|path| job.check(path))?;
        terrain.save(&path).map_err(|error| cannot_write(&path, error))?;
        Ok(paths)
    }
}
