//! Every output as an image file, or packed for an engine.

use std::io::Write;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};
use texgraph::material::{Document, Map, Material, Target, holds_normals};
use texgraph::{Depth, Encoding, FileFormat, Request, Texture, write_atomically};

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

    pub(super) fn write(&self, job: &Job) -> Result<Vec<PathBuf>> {
        let (encoding, target, program) = (self.encoding()?, self.target()?, &job.program);
        let render =
            job.session.evaluator.render(program, &Request::default().cancel(job.cancel))?;
        let packed = target.map(|target| Material::new(&render).pack(target)).transpose()?;
        if packed.as_ref().is_some_and(Vec::is_empty) {
            let names: Vec<&str> = Map::ALL.iter().map(|map| map.name()).collect();
            let names = names.join(", ");
            return Err(Failure::refused(format!(
                "an engine needs an output named one of {names}"
            )));
        }
        let frame = program.frame();
        let mut document =
            target.and_then(|it| Document::new(it, job.stem, frame.width, frame.height));
        let mut files: Vec<(PathBuf, Encoding, &Texture)> = Vec::new();
        let file_name = |output: &str| format!("{}_{output}.{}", job.stem, self.extension);
        for (name, texture) in packed.iter().flatten() {
            if let Some(document) = &mut document {
                document.map(name, texture.format(), Path::new(&file_name(name)))?;
            }
            files.push((job.path(&file_name(name))?, encoding.normals(*name == "normal"), texture));
        }
        for ((name, texture), (_, node)) in render.textures.iter().zip(program.outputs()) {
            if target.is_none() || Map::named(name).is_none() {
                let normals = holds_normals(program, name, *node);
                files.push((job.path(&file_name(name))?, encoding.normals(normals), texture));
            }
        }
        let material = target.and_then(Document::extension).zip(document);
        let material = material.map(|(extension, document)| {
            job.path(&format!("{}.{extension}", job.stem)).map(|path| (path, document.text()))
        });
        save(files, material.transpose()?)
    }
}

/// Writes nothing unless every file can hold its texture.
fn save(
    files: Vec<(PathBuf, Encoding, &Texture)>,
    material: Option<(PathBuf, String)>,
) -> Result<Vec<PathBuf>> {
    for (index, (path, encoding, texture)) in files.iter().enumerate() {
        if files[..index].iter().any(|(earlier, ..)| earlier == path) {
            return Err(cannot_write(path, "an output has the name of a packed map"));
        }
        (encoding.check(texture.format(), texture.width(), texture.height()))
            .map_err(|error| cannot_write(path, error))?;
    }
    files.par_iter().try_for_each(|(path, encoding, texture)| {
        encoding.save(texture, path).map_err(|error| cannot_write(path, error))
    })?;
    let mut paths: Vec<PathBuf> = files.into_iter().map(|(path, ..)| path).collect();
    if let Some((path, text)) = material {
        write_atomically(&path, |out| out.write_all(text.as_bytes()))
            .map_err(|error| cannot_write(&path, error))?;
        paths.push(path);
    }
    Ok(paths)
}
