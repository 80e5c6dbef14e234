//! The file that ties an engine's maps together.

use std::fmt::Write;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::MaterialError;
use crate::{FileFormat, Format};

/// A material file being put together: glTF, or else a Godot 4 resource.
pub(super) struct Document {
    is_gltf: bool,
    name: String,
    /// Height over width.
    aspect: f32,
    /// The length that a height of 1 stands for, as a share of the width.
    relief: f64,
    /// Without one, alpha blends.
    alpha_cutoff: Option<f32>,
    maps: Vec<MapFile>,
}

struct MapFile {
    name: String,
    format: Format,
    /// With `/` between its parts.
    path: String,
}

impl Document {
    /// A material of maps of this size.
    pub fn new(
        is_gltf: bool,
        name: &str,
        (width, height): (usize, usize),
        relief: f64,
        alpha_cutoff: Option<f32>,
    ) -> Self {
        let aspect = height as f32 / width as f32;
        Self { is_gltf, name: name.to_owned(), aspect, relief, alpha_cutoff, maps: Vec::new() }
    }

    /// Adds one of the packed maps, whose file is at `path` from the material file's
    /// folder. It fails if the engine does not read such files.
    pub fn map(&mut self, name: &str, format: Format, path: &Path) -> Result<(), MaterialError> {
        use FileFormat::{Dds, Exr, Jpeg, Png, Tga, WebP};
        let (engine, readable): (_, &[_]) = if self.is_gltf {
            ("glTF", &[Png, Jpeg])
        } else {
            ("Godot", &[Png, Jpeg, WebP, Tga, Dds, Exr])
        };
        if !FileFormat::of(path).is_ok_and(|format| readable.contains(&format)) {
            let readable: Vec<String> = readable.iter().map(FileFormat::to_string).collect();
            let (path, readable) = (path.display(), readable.join(", "));
            return Err(MaterialError::Unusable(format!(
                "{engine} cannot use {path}: it reads {readable}"
            )));
        }
        let parts: Option<Vec<&str>> = path.iter().map(|part| part.to_str()).collect();
        let parts = parts.ok_or_else(|| {
            MaterialError::Unusable(format!(
                "{engine} cannot name {}: it is not Unicode",
                path.display()
            ))
        })?;
        self.maps.push(MapFile { name: name.to_owned(), format, path: parts.join("/") });
        Ok(())
    }

    /// The text of the file.
    pub fn text(&self) -> String {
        if self.is_gltf { format!("{:#}\n", self.gltf()) } else { self.godot() }
    }

    fn is_translucent(&self) -> bool {
        self.maps.iter().any(|map| map.name == "albedo" && map.format.has_alpha())
    }

    /// The material is on a rectangle, since importers drop one that no mesh uses.
    fn gltf(&self) -> Value {
        let mut material =
            json!({ "name": self.name, "pbrMetallicRoughness": { "metallicFactor": 0 } });
        // glTF has no place for heights.
        let maps: Vec<&MapFile> = self.maps.iter().filter(|map| map.name != "height").collect();
        for (index, map) in maps.iter().enumerate() {
            let texture = json!({ "index": index });
            match map.name.as_str() {
                "albedo" => material["pbrMetallicRoughness"]["baseColorTexture"] = texture,
                "normal" => material["normalTexture"] = texture,
                "orm" => {
                    material["pbrMetallicRoughness"]["metallicFactor"] = json!(1);
                    material["pbrMetallicRoughness"]["metallicRoughnessTexture"] = texture.clone();
                    material["occlusionTexture"] = texture;
                }
                "emission" => {
                    material["emissiveFactor"] = json!([1, 1, 1]);
                    material["emissiveTexture"] = texture;
                }
                _ => {}
            }
        }
        if self.is_translucent() {
            material["alphaMode"] = json!(self.alpha_cutoff.map_or("BLEND", |_| "MASK"));
            if let Some(cutoff) = self.alpha_cutoff {
                // By way of its digits, which widening would spoil.
                material["alphaCutoff"] = json!(cutoff.to_string().parse::<f64>().ok());
            }
        }
        let mut file = rectangle(&self.name, self.aspect);
        file["materials"] = json!([material]);
        if !maps.is_empty() {
            file["textures"] = (0..maps.len()).map(|index| json!({ "source": index })).collect();
            file["images"] = maps.iter().map(|map| json!({ "uri": uri(&map.path) })).collect();
        }
        file
    }

    fn godot(&self) -> String {
        let mut resources = String::new();
        let mut settings = format!("resource_name = {}\n", quoted(&self.name));
        if self.is_translucent() {
            settings += &match self.alpha_cutoff {
                Some(cutoff) => format!("transparency = 2\nalpha_scissor_threshold = {cutoff}\n"),
                None => "transparency = 1\n".to_owned(),
            };
        }
        // Godot counts in hundredths of the texture.
        let scale = (100.0 * self.relief) as f32;
        let heights = format!("heightmap_enabled = true\nheightmap_scale = {scale:?}\n");
        for (id, map) in (1..).zip(&self.maps) {
            let (switches, slot) = match map.name.as_str() {
                "albedo" => ("", "albedo"),
                "normal" => ("normal_enabled = true\n", "normal"),
                "orm" => ("ao_enabled = true\n", "orm"),
                "height" => (&*heights, "heightmap"),
                "emission" => ("emission_enabled = true\n", "emission"),
                _ => continue,
            };
            let path = quoted(&map.path);
            resources += &format!("[ext_resource type=\"Texture2D\" path={path} id=\"{id}\"]\n");
            settings += &format!("{switches}{slot}_texture = ExtResource(\"{id}\")\n");
        }
        // An `ORMMaterial3D` takes its finish from the map alone, and a missing map reads as white,
        // which is pure metal.
        let has_orm = self.maps.iter().any(|map| map.name == "orm");
        let class = if has_orm { "ORMMaterial3D" } else { "StandardMaterial3D" };
        format!("[gd_resource type=\"{class}\" format=3]\n\n{resources}\n[resource]\n{settings}")
    }
}

/// A glTF scene of one upright rectangle, a metre wide, that uses material 0.
fn rectangle(name: &str, height: f32) -> Value {
    const FLOAT: u32 = 5126;
    const VERTICES: u32 = 34962;
    let uvs = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
    let vertex = |[u, v]: [f32; 2]| {
        let (position, normal) = ([u - 0.5, (0.5 - v) * height, 0.0], [0.0, 0.0, 1.0]);
        [&position[..], &normal, &[1.0, 0.0, 0.0, 1.0], &[u, v]].concat()
    };
    let bytes: Vec<u8> = uvs.into_iter().flat_map(vertex).flat_map(f32::to_le_bytes).collect();
    let mut accessors = [(0, "VEC3"), (12, "VEC3"), (24, "VEC4"), (40, "VEC2")].map(|(offset, kind)| {
        json!({ "bufferView": 0, "byteOffset": offset, "componentType": FLOAT, "count": uvs.len(), "type": kind })
    });
    accessors[0]["min"] = json!([-0.5, -0.5 * height, 0]);
    accessors[0]["max"] = json!([0.5, 0.5 * height, 0]);
    let attributes = json!({ "POSITION": 0, "NORMAL": 1, "TANGENT": 2, "TEXCOORD_0": 3 });
    let data = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&bytes));
    json!({
        "asset": { "version": "2.0", "generator": "texgraph" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "name": name, "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": attributes, "material": 0 }] }],
        "accessors": accessors,
        "bufferViews": [{ "buffer": 0, "byteLength": bytes.len(), "byteStride": 48, "target": VERTICES }],
        "buffers": [{ "byteLength": bytes.len(), "uri": data }],
    })
}

fn uri(path: &str) -> String {
    path.bytes().fold(String::new(), |mut uri, byte| {
        if byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
            uri.push(byte.into());
        } else {
            let _ = write!(uri, "%{byte:02X}");
        }
        uri
    })
}

/// Godot's strings have the escapes of JSON's.
fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}
