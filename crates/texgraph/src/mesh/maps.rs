//! The image files that go with a mesh.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageFormat, ImageReader};

use super::{Export, ExportError, Maps, MeshFormat};
use crate::material::{Map, Material, OPACITY, Target, opacity_output};
use crate::{Encoding, FileFormat, Program, Render, Texture, load_image};

/// An encoded map.
pub(super) struct MapFile {
    /// A map's name, or `orm`.
    pub name: &'static str,
    pub extension: &'static str,
    pub bytes: Vec<u8>,
    /// Whether any pixel is less than opaque.
    pub is_translucent: bool,
}

impl MapFile {
    fn png(name: &'static str, texture: &Texture) -> Result<Self, ExportError> {
        let mut bytes = Vec::new();
        Encoding::new(FileFormat::Png).write(texture, &mut bytes)?;
        // Blending costs an engine its depth sorting, so an idle alpha channel does not ask for it.
        let alpha = texture.planes().alpha().unwrap_or_default();
        let is_translucent = alpha.iter().any(|&alpha| alpha < 254.5 / 255.0);
        Ok(Self { name, extension: "png", bytes, is_translucent })
    }

    /// Any image as the albedo. An upright JPEG is kept as it is, which is far smaller than a PNG.
    pub fn albedo(path: &Path) -> Result<Self, ExportError> {
        let unreadable = ExportError::unreadable(path);
        let image = load_image(path, true).map_err(&unreadable)?;
        let bytes = fs::read(path).map_err(&unreadable)?;
        let jpeg = ImageReader::with_format(Cursor::new(&bytes), ImageFormat::Jpeg);
        let orientation = jpeg.into_decoder().and_then(|mut decoder| decoder.orientation());
        if bytes.starts_with(&[0xff, 0xd8, 0xff])
            && matches!(orientation, Ok(Orientation::NoTransforms))
        {
            return Ok(Self {
                name: Map::Albedo.name(),
                extension: "jpg",
                bytes,
                is_translucent: false,
            });
        }
        Self::png(Map::Albedo.name(), image.texture())
    }
}

/// The name of each map that `export` takes from the graph, with the output that holds it.
pub(super) fn choose<'a>(program: &'a Program, export: &Export) -> Vec<(&'a str, &'a str)> {
    let is_wanted = |map: Map| match (map, export.maps) {
        _ if export.format == MeshFormat::Stl => false,
        (Map::Height, _) | (_, Maps::None) => false,
        (Map::Albedo, _) => export.texture.is_none(),
        (_, maps) => maps == Maps::All,
    };
    let opacity = opacity_output(program);
    let outputs = || program.outputs().iter();
    let is_spare_color = |(name, node): &&(String, usize)| {
        Map::named(name).is_none() && opacity != Some(name) && program.format(*node).is_color()
    };
    let output = |map: Map| {
        let stand_in = || outputs().find(is_spare_color).filter(|_| map == Map::Albedo);
        let (name, _) = outputs().find(|(name, _)| name == map.name()).or_else(stand_in)?;
        Some((map.name(), name.as_str()))
    };
    let maps = Map::ALL.iter().copied().filter(|&map| is_wanted(map)).filter_map(output);
    maps.chain(opacity.filter(|_| is_wanted(Map::Albedo)).map(|name| (name, name))).collect()
}

/// Encodes a render whose textures are named as maps. Each is let go as soon as it is encoded.
pub(super) fn encode(
    program: &Program,
    mut render: Render,
    format: MeshFormat,
) -> Result<Vec<MapFile>, ExportError> {
    use Map::{Albedo, Ao, Emission, Metallic, Normal, Roughness};

    let mut files = Vec::new();
    let mut rest = std::mem::take(&mut render.textures);
    for group in [&[Albedo][..], &[Normal], &[Emission], &[Ao, Roughness, Metallic]] {
        let is_member = |(name, _): &(String, Texture)| {
            group.iter().any(|map| map.name() == name) || (group == [Albedo] && name == OPACITY)
        };
        (render.textures, rest) = rest.into_iter().partition(is_member);
        let material = Material::of(program, &render);
        // MTL has no packed maps.
        let textures = if format == MeshFormat::Obj && group.len() > 1 {
            group.iter().filter_map(|&map| Some((map.name(), material.get(map)?.clone()))).collect()
        } else {
            material.pack(Target::Gltf)?
        };
        for (name, texture) in textures {
            files.push(MapFile::png(name, &texture)?);
        }
    }
    Ok(files)
}
