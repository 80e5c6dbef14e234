//! The files that a render becomes, known before it is made.

use std::path::PathBuf;

use super::document::Document;
use super::{Map, Material, MaterialError, Target};
use crate::{Format, Program, Render, Texture};

/// A texture that will be written.
#[derive(Debug)]
pub struct Picture {
    /// That of an output, or of a packed map.
    pub name: String,
    /// Its channels.
    pub format: Format,
    /// Whether it is to be encoded as normals.
    pub normals: bool,
}

/// The pictures made of some outputs: for an engine its packed maps, and then all that are no maps.
#[derive(Debug)]
pub struct Layout {
    target: Option<Target>,
    pictures: Vec<Picture>,
    /// How many of the pictures are packed maps.
    packed: usize,
}

/// Why outputs cannot be laid out for an engine.
#[derive(Debug, thiserror::Error)]
pub enum LayoutError {
    /// No output is a map.
    #[error("an engine needs an output named one of {}", map_names())]
    NoMaps,
    /// A material file cannot refer to a map. The text says why.
    #[error("{0}")]
    Unusable(String),
    /// The maps cannot be packed.
    #[error(transparent)]
    Material(#[from] MaterialError),
}

fn map_names() -> String {
    Map::ALL.iter().map(|map| map.name()).collect::<Vec<_>>().join(", ")
}

/// The extension of an engine's material file, without the dot, if it has such a file.
pub fn material_extension(target: Target) -> Option<&'static str> {
    match target {
        Target::Gltf => Some("gltf"),
        Target::Godot => Some("tres"),
        Target::Unity | Target::Unreal => None,
    }
}

impl Layout {
    /// `outputs` are the name and the node of each texture that will be rendered.
    pub fn new(
        program: &Program,
        outputs: &[(String, usize)],
        target: Option<Target>,
    ) -> Result<Self, LayoutError> {
        let picture = |name: &str, format, is_normal_map| Picture {
            name: name.to_owned(),
            format,
            normals: is_normal_map || name == Map::Normal.name(),
        };
        let mut pictures = Vec::new();
        if let Some(target) = target {
            let formats: Vec<_> =
                outputs.iter().map(|(name, node)| (&**name, program.format(*node))).collect();
            let maps = target.layout(&formats)?;
            if maps.is_empty() {
                return Err(LayoutError::NoMaps);
            }
            pictures.extend(maps.into_iter().map(|(name, format)| picture(name, format, false)));
        }
        let packed = pictures.len();
        for (name, node) in outputs.iter().filter(|(name, _)| stays_apart(target, name)) {
            let is_normal_map = program.nodes()[*node].kind == "NormalMap";
            pictures.push(picture(name, program.format(*node), is_normal_map));
        }
        Ok(Self { target, pictures, packed })
    }

    /// What will be written.
    pub fn pictures(&self) -> &[Picture] {
        &self.pictures
    }

    /// A texture for each of the pictures, from a render of the outputs.
    pub fn textures(&self, render: Render) -> Result<Vec<Texture>, MaterialError> {
        let packed = self.target.map(|target| Material::new(&render).pack(target)).transpose()?;
        let packed = packed.into_iter().flatten().map(|(_, texture)| texture);
        let others = render.textures.into_iter().filter(|(name, _)| stays_apart(self.target, name));
        Ok(packed.chain(others.map(|(_, texture)| texture)).collect())
    }

    /// The text of the material file, if the engine has one. `paths` lead from that file's folder
    /// to each of the pictures.
    pub fn material_file(
        &self,
        name: &str,
        size: (usize, usize),
        paths: impl Iterator<Item = PathBuf>,
    ) -> Result<Option<String>, LayoutError> {
        let Some(target) = self.target.filter(|&target| material_extension(target).is_some())
        else {
            return Ok(None);
        };
        let mut document = Document::new(target, name, size);
        for (map, path) in self.pictures[..self.packed].iter().zip(paths) {
            document.map(&map.name, map.format, &path)?;
        }
        Ok(Some(document.text()))
    }
}

fn stays_apart(target: Option<Target>, output: &str) -> bool {
    target.is_none() || Map::named(output).is_none()
}
