//! Binary STL.

use std::io::Write;

use super::{WriteError, buffered, fit_u32, write_floats};
use crate::mesh::Mesh;
use crate::vector::{area_normal, normalize};

/// Must not begin with "solid", which marks the text form of STL.
const TITLE: &str = "texgraph terrain";

/// Writes binary STL: positions and face normals only. Slicers expect [`crate::UpAxis::Z`].
pub fn write_stl(mesh: &Mesh, out: impl Write) -> Result<(), WriteError> {
    let count = fit_u32("STL", "triangles", mesh.triangle_count())?;
    let mut out = buffered(out);
    write!(out, "{TITLE:80}")?;
    out.write_all(&count.to_le_bytes())?;
    mesh.triangles().try_for_each(|[a, b, c]| {
        let corners = [mesh.position(a), mesh.position(b), mesh.position(c)];
        let normal = normalize(area_normal(corners.map(|corner| corner.map(f64::from))));
        write_floats(&mut out, normal.map(|part| part as f32))?;
        for corner in corners {
            write_floats(&mut out, corner)?;
        }
        out.write_all(&[0; 2])
    })?;
    Ok(out.flush()?)
}
