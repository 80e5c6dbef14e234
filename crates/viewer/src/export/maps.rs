//! Every output as an image file, or packed for an engine.

use std::io::Write;
use std::path::PathBuf;

use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};
use texgraph::internal::{Layout, material_extension, write_atomically};
use texgraph::material::Target;
use texgraph::{Depth, Encoding, FileFormat, Request};

use super::{Job, cannot_write};
use crate::failure::{Failure, Result};

pub const TARGETS: [(&str, Target); 4] = [
    ("glTF", Target::Gltf),
    ("Godot", Target::Godot),
    ("Unity", Target::Unity),
    ("Unreal", Target::Unreal),
];

const DEPTHS: [Depth; 3] = [Depth::Eight, Depth::Sixteen, Depth::ThirtyTwo];

#[derive(Deserialize)]
pub struct Maps {
    extension: String,
    depth: u8,
    target: Option<String>,
}

/// Each format for still pictures, with its depths, the default first.
pub fn formats() -> Value {
    let describe = |format: &FileFormat| {
        let plain = Encoding::new(*format);
        let mut depths = DEPTHS.to_vec();
        depths.retain(|&depth| plain.depth(depth).is_ok());
        depths.sort_by_key(|&depth| plain.depth(depth).ok() != Some(plain));
        let depths: Vec<u8> = depths.into_iter().map(|depth| depth as u8).collect();
        json!({ "extension": format.extension(), "depths": depths })
    };
    FileFormat::ALL.iter().filter(|format| !format.is_animated()).map(describe).collect()
}

fn unknown(what: &str, given: impl std::fmt::Debug) -> Failure {
    Failure::refused(format!("there is no {what} {given:?}"))
}

impl Maps {
    fn encoding(&self) -> Result<Encoding> {
        let format =
            FileFormat::named(&self.extension).ok_or(unknown("format", &self.extension))?;
        let depth = DEPTHS.into_iter().find(|&depth| depth as u8 == self.depth);
        Ok(Encoding::new(format).depth(depth.ok_or(unknown("depth", self.depth))?)?)
    }

    fn target(&self) -> Result<Option<Target>> {
        let Some(name) = &self.target else { return Ok(None) };
        let found = TARGETS.iter().find(|(known, _)| known == name);
        Ok(Some(found.ok_or(unknown("engine", name))?.1))
    }

    /// Renders and writes nothing unless every file can hold its texture.
    pub(super) fn write(&self, job: &Job) -> Result<Vec<PathBuf>> {
        let (encoding, target, program) = (self.encoding()?, self.target()?, &job.program);
        let layout = Layout::new(program, program.outputs(), target)?;
        let (width, height) = (program.frame().width, program.frame().height);
        let file_name = |output: &str| format!("{}_{output}.{}", job.stem, self.extension);
        let mut files: Vec<(PathBuf, Encoding)> = Vec::new();
        for picture in layout.pictures() {
            let path = job.path(&file_name(&picture.name))?;
            if files.iter().any(|(earlier, _)| *earlier == path) {
                return Err(cannot_write(&path, "an output has the name of a packed map"));
            }
            let encoding = encoding.normals(picture.normals);
            (encoding.check(picture.format, width, height))
                .map_err(|error| cannot_write(&path, error))?;
            files.push((path, encoding));
        }
        let names = layout.pictures().iter().map(|picture| file_name(&picture.name).into());
        let text = layout.material_file(job.stem, (width, height), names)?;
        let beside = |extension| job.path(&format!("{}.{extension}", job.stem));
        let material = target.and_then(material_extension).map(beside).transpose()?.zip(text);

        let request = Request::default().cancel(job.cancel);
        let textures = layout.textures(job.session.evaluator.render(program, &request)?)?;
        files.par_iter().zip(textures).try_for_each(|((path, encoding), texture)| {
            encoding.save(&texture, path).map_err(|error| cannot_write(path, error))
        })?;
        let mut paths: Vec<PathBuf> = files.into_iter().map(|(path, _)| path).collect();
        if let Some((path, text)) = material {
            write_atomically(&path, |out| out.write_all(text.as_bytes()))
                .map_err(|error| cannot_write(&path, error))?;
            paths.push(path);
        }
        Ok(paths)
    }
}
