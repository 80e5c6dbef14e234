//! Binary glTF 2.0. The buffer holds interleaved vertices, then indices, then images.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Alpha, WriteError, buffered, fit_u32, write_floats};
use crate::mesh::Mesh;

const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;
const REPEAT: u32 = 10497;
const CLAMP_TO_EDGE: u32 = 33071;

/// The file's header and those of its two chunks.
const HEADER_BYTES: u64 = 12 + 8 + 8;
/// Each attribute's name, type and size in bytes. The last is written only with a normal map.
const ATTRIBUTES: [(&str, &str, u64); 4] = [
    ("POSITION", "VEC3", 12),
    ("NORMAL", "VEC3", 12),
    ("TEXCOORD_0", "VEC2", 8),
    ("TANGENT", "VEC4", 16),
];

/// The PNG or JPEG files to drape on a GLB mesh. Equal files are embedded once.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct GlbMaps<'a> {
    /// sRGB colour.
    pub base_color: Option<&'a [u8]>,
    /// That of `base_color`.
    pub alpha: Alpha,
    /// Tangent-space normals with green up. They tilt the mesh's own normals, so they must leave
    /// out the slopes that the mesh has.
    pub normal: Option<&'a [u8]>,
    /// Roughness in green and metalness in blue. Without it the material is rough and not metal.
    pub metallic_roughness: Option<&'a [u8]>,
    /// Ambient occlusion in red.
    pub occlusion: Option<&'a [u8]>,
    /// Emitted sRGB colour.
    pub emission: Option<&'a [u8]>,
}

/// Writes a self-contained GLB file, which the format limits to 4 GiB.
///
/// glTF viewers assume the default axes. Others are written as asked, for importers that take
/// coordinates as they come.
pub fn write_glb(
    mesh: &Mesh,
    name: &str,
    maps: &GlbMaps,
    out: impl Write,
) -> Result<(), WriteError> {
    let layout = Layout::new(mesh, maps);
    let mut images = Vec::new();
    let material = material(name, maps, &mut images)?;
    let (document, buffer_bytes) = document(mesh, name, &layout, material, &images);
    let mut json = document.to_string().into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let total = fit_u32("GLB", "bytes", HEADER_BYTES + json.len() as u64 + buffer_bytes)?;

    let mut out = buffered(out);
    out.write_all([*b"glTF", 2u32.to_le_bytes(), total.to_le_bytes()].as_flattened())?;
    out.write_all([(json.len() as u32).to_le_bytes(), *b"JSON"].as_flattened())?;
    out.write_all(&json)?;
    out.write_all([(buffer_bytes as u32).to_le_bytes(), *b"BIN\0"].as_flattened())?;
    write_geometry(&mut out, mesh, &layout)?;
    for image in images {
        out.write_all(image.bytes)?;
        pad(&mut out, image.bytes.len() as u64)?;
    }
    Ok(out.flush()?)
}

struct Layout {
    tangents: bool,
    short_indices: bool,
    index_bytes: u64,
}

impl Layout {
    fn new(mesh: &Mesh, maps: &GlbMaps) -> Self {
        // The index 65535 is reserved, for restarting strips.
        let short_indices = mesh.vertex_count() <= u16::MAX.into();
        let index_bytes = mesh.triangle_count() * if short_indices { 6 } else { 12 };
        Self { tangents: maps.normal.is_some(), short_indices, index_bytes }
    }
}

#[derive(PartialEq)]
struct Image<'a> {
    bytes: &'a [u8],
    mime_type: &'static str,
}

/// Describes the material, and adds the images that it uses to `images`.
fn material<'a>(
    name: &str,
    maps: &GlbMaps<'a>,
    images: &mut Vec<Image<'a>>,
) -> Result<Value, WriteError> {
    let mut texture = |map, bytes: &'a [u8]| {
        let mime_type = match bytes {
            [0x89, b'P', b'N', b'G', b'\r', b'\n', 0x1a, b'\n', ..] => "image/png",
            [0xff, 0xd8, 0xff, ..] => "image/jpeg",
            _ => return Err(WriteError::UnknownImage { map }),
        };
        let image = Image { bytes, mime_type };
        let index = images.iter().position(|known| *known == image).unwrap_or_else(|| {
            images.push(image);
            images.len() - 1
        });
        Ok(json!({ "index": index }))
    };
    let mut pbr = json!({ "metallicFactor": u8::from(maps.metallic_roughness.is_some()) });
    if let Some(bytes) = maps.base_color {
        pbr["baseColorTexture"] = texture("base colour", bytes)?;
    }
    if let Some(bytes) = maps.metallic_roughness {
        pbr["metallicRoughnessTexture"] = texture("metallic-roughness", bytes)?;
    }
    let mut material = json!({ "name": name, "pbrMetallicRoughness": pbr });
    match maps.alpha {
        Alpha::Opaque => {}
        Alpha::CutOut => material["alphaMode"] = json!("MASK"),
        Alpha::Blended => material["alphaMode"] = json!("BLEND"),
    }
    if let Some(bytes) = maps.normal {
        material["normalTexture"] = texture("normal", bytes)?;
    }
    if let Some(bytes) = maps.occlusion {
        material["occlusionTexture"] = texture("occlusion", bytes)?;
    }
    if let Some(bytes) = maps.emission {
        material["emissiveTexture"] = texture("emission", bytes)?;
        material["emissiveFactor"] = json!([1, 1, 1]);
    }
    Ok(material)
}

/// The JSON chunk, and the length of the buffer that it describes.
fn document(
    mesh: &Mesh,
    name: &str,
    layout: &Layout,
    material: Value,
    images: &[Image],
) -> (Value, u64) {
    let (mut attributes, mut accessors, mut stride) = (json!({}), Vec::new(), 0);
    for &(attribute, kind, bytes) in &ATTRIBUTES[..3 + usize::from(layout.tangents)] {
        attributes[attribute] = accessors.len().into();
        accessors.push(json!({
            "bufferView": 0, "byteOffset": stride, "componentType": FLOAT,
            "count": mesh.vertex_count(), "type": kind,
        }));
        stride += bytes;
    }
    let [min, max] = mesh.bounds();
    accessors[0]["min"] = json!(min);
    accessors[0]["max"] = json!(max);
    let primitive = json!({ "attributes": attributes, "indices": accessors.len(), "material": 0 });
    let index_type = if layout.short_indices { UNSIGNED_SHORT } else { UNSIGNED_INT };
    accessors.push(json!({
        "bufferView": 1, "componentType": index_type,
        "count": 3 * mesh.triangle_count(), "type": "SCALAR",
    }));

    let geometry_lengths = [stride * mesh.vertex_count(), layout.index_bytes];
    let image_lengths = images.iter().map(|image| image.bytes.len() as u64);
    let (mut views, mut end) = (Vec::new(), 0);
    for length in geometry_lengths.into_iter().chain(image_lengths) {
        views.push(json!({ "buffer": 0, "byteOffset": end, "byteLength": length }));
        end += length.next_multiple_of(4);
    }
    views[0]["byteStride"] = stride.into();
    views[0]["target"] = ARRAY_BUFFER.into();
    views[1]["target"] = ELEMENT_ARRAY_BUFFER.into();

    let mut document = json!({
        "asset": { "version": "2.0", "generator": "texgraph" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "name": name, "mesh": 0 }],
        "meshes": [{ "name": name, "primitives": [primitive] }],
        "materials": [material],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{ "byteLength": end }],
    });
    // glTF forbids empty arrays.
    if !images.is_empty() {
        let wraps = mesh.frame.field.wraps.map(|wraps| if wraps { REPEAT } else { CLAMP_TO_EDGE });
        document["samplers"] = json!([{
            "magFilter": LINEAR, "minFilter": LINEAR_MIPMAP_LINEAR,
            "wrapS": wraps[0], "wrapT": wraps[1],
        }]);
        document["textures"] =
            (0..images.len()).map(|source| json!({ "sampler": 0, "source": source })).collect();
        document["images"] = (images.iter().zip(geometry_lengths.len()..))
            .map(|(image, view)| json!({ "bufferView": view, "mimeType": image.mime_type }))
            .collect();
    }
    (document, end)
}

fn write_geometry(out: &mut impl Write, mesh: &Mesh, layout: &Layout) -> io::Result<()> {
    mesh.vertices().try_for_each(|vertex| {
        write_floats(out, vertex.position)?;
        write_floats(out, vertex.normal)?;
        write_floats(out, vertex.uv)?;
        if layout.tangents { write_floats(out, mesh.frame.tangent(vertex.normal)) } else { Ok(()) }
    })?;
    mesh.triangles().try_for_each(|triangle| {
        if layout.short_indices {
            out.write_all(triangle.map(|index| (index as u16).to_le_bytes()).as_flattened())
        } else {
            out.write_all(triangle.map(u32::to_le_bytes).as_flattened())
        }
    })?;
    pad(out, layout.index_bytes)
}

/// Brings a part of this length up to a multiple of four bytes.
fn pad(out: &mut impl Write, length: u64) -> io::Result<()> {
    out.write_all(&[0; 3][..(length.next_multiple_of(4) - length) as usize])
}
