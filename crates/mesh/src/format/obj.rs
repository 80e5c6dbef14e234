//! Wavefront OBJ and its material library, MTL.

use std::io::{self, Write};

use super::{Alpha, WriteError, buffered};
use crate::mesh::Mesh;

/// Any rougher, and a Phong highlight would wash out the whole surface.
const PLAIN_ROUGHNESS: f32 = 0.9;

/// The image files of an MTL material, relative to the MTL file.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct MtlMaps<'a> {
    /// Written as `map_Kd`.
    pub base_color: Option<&'a str>,
    /// That of `base_color`, which is `map_d` too unless it is opaque.
    pub alpha: Alpha,
    /// A tangent-space normal map, written as `norm`. Blender skips that, and would read a
    /// `map_Bump` as sRGB.
    pub normal: Option<&'a str>,
    /// Written as `map_Pr`.
    pub roughness: Option<&'a str>,
    /// The mean of `roughness`, for readers that know only the exponent `Ns`.
    pub mean_roughness: Option<f32>,
    /// Written as `map_Pm`.
    pub metallic: Option<&'a str>,
    /// Written as `map_Ka`.
    pub occlusion: Option<&'a str>,
    /// Written as `map_Ke`.
    pub emission: Option<&'a str>,
}

/// Writes OBJ with UVs and normals. Numbers read back to the same `f32`, and a solid's faces share
/// their positions, so it is closed without welding.
///
/// With `mtl_file`, the mesh uses the material that [`write_mtl`] writes for the same `name`. In
/// `name`, white space, control characters, `#` and `\` become `_`.
pub fn write_obj(
    mesh: &Mesh,
    name: &str,
    mtl_file: Option<&str>,
    out: impl Write,
) -> Result<(), WriteError> {
    let name = one_word(name);
    let head = match mtl_file.map(file_name).transpose()? {
        Some(file) => format!("mtllib {file}\no {name}\nusemtl {name}\n"),
        None => format!("o {name}\n"),
    };
    let mut out = buffered(out);
    out.write_all(head.as_bytes())?;

    let originals = mesh.original_count() as usize;
    mesh.vertices().enumerate().try_for_each(|(index, vertex)| {
        if index < originals {
            write_numbers(&mut out, "v", &vertex.position)?;
            // OBJ counts v from the bottom of the image.
            write_numbers(&mut out, "vt", &[vertex.uv[0], 1.0 - vertex.uv[1]])?;
        }
        write_numbers(&mut out, "vn", &vertex.normal)
    })?;
    mesh.triangles().try_for_each(|triangle| write_face(&mut out, mesh, triangle))?;
    Ok(out.flush()?)
}

/// Writes a library of one material, for an OBJ file written with the same `name`.
pub fn write_mtl(name: &str, maps: &MtlMaps, mut out: impl Write) -> Result<(), WriteError> {
    // Blender reads these as the reflectance of a plain dielectric, and this roughness.
    let gloss = 1.0 - maps.mean_roughness.unwrap_or(PLAIN_ROUGHNESS).clamp(0.0, PLAIN_ROUGHNESS);
    let (name, exponent) = (one_word(name), (1000.0 * gloss * gloss).round());
    let mut text =
        format!("newmtl {name}\nKa 1 1 1\nKd 1 1 1\nKs 0.5 0.5 0.5\nNs {exponent}\nillum 2\n");
    if maps.emission.is_some() {
        // Readers multiply the map by this colour, which is black if left out.
        text += "Ke 1 1 1\n";
    }
    for (keyword, file) in [
        ("map_Kd", maps.base_color),
        ("map_d", maps.base_color.filter(|_| maps.alpha != Alpha::Opaque)),
        ("norm", maps.normal),
        ("map_Pr", maps.roughness),
        ("map_Pm", maps.metallic),
        ("map_Ka", maps.occlusion),
        ("map_Ke", maps.emission),
    ] {
        if let Some(file) = file {
            text += &format!("{keyword} {}\n", file_name(file)?);
        }
    }
    out.write_all(text.as_bytes())?;
    Ok(out.flush()?)
}

fn write_numbers(out: &mut impl Write, keyword: &str, numbers: &[f32]) -> io::Result<()> {
    let mut digits = ryu::Buffer::new();
    out.write_all(keyword.as_bytes())?;
    for &number in numbers {
        let text = digits.format_finite(number);
        out.write_all(b" ")?;
        out.write_all(text.strip_suffix(".0").unwrap_or(text).as_bytes())?;
    }
    out.write_all(b"\n")
}

fn write_face(out: &mut impl Write, mesh: &Mesh, triangle: [u32; 3]) -> io::Result<()> {
    let (mut digits, mut normal_digits) = (itoa::Buffer::new(), itoa::Buffer::new());
    out.write_all(b"f")?;
    for vertex in triangle {
        let original = mesh.original(vertex);
        let place = digits.format(original + 1);
        let normal = if original == vertex { place } else { normal_digits.format(vertex + 1) };
        for part in [" ", place, "/", place, "/", normal] {
            out.write_all(part.as_bytes())?;
        }
    }
    out.write_all(b"\n")
}

fn one_word(name: &str) -> String {
    if name.is_empty() {
        return "_".to_owned();
    }
    name.replace(|c: char| c.is_whitespace() || c.is_control() || c == '#' || c == '\\', "_")
}

/// Unlike a label, a file name cannot be altered to fit, so one that does not is refused.
fn file_name(name: &str) -> Result<String, WriteError> {
    let reason = if name.is_empty() {
        "is empty"
    } else if name.contains(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')) {
        "holds a line break or control character"
    } else if name.trim() != name {
        "begins or ends with white space"
    } else if name.ends_with('\\') {
        "ends with a backslash, which joins lines"
    } else if name.contains(" #") {
        "has a word that would start a comment"
    } else {
        // These would begin an option and a comment.
        let folder = if name.starts_with(['-', '#']) { "./" } else { "" };
        return Ok(format!("{folder}{name}"));
    };
    Err(WriteError::BadFileName { name: name.to_owned(), reason })
}
