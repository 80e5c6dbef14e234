//! Normal baking: what an adaptive mesh leaves out of the full grid goes into its normal map.

use crate::adaptive::{area, for_each_span};
use crate::grid;
use crate::mesh::Mesh;
use crate::vector::{Vector, ZERO, add, normalize};

/// Turns the tangent-space normals that would suit the full grid into those that shade `mesh` alike.
///
/// `normals` gives the vector at the index of a sample, with y towards the first row. `baked` is
/// given each sample's at least once, unless `mesh` is the full grid.
pub fn bake_normals(
    mesh: &Mesh,
    normals: impl Fn(usize) -> [f32; 3],
    mut baked: impl FnMut(usize, [f32; 3]),
) {
    let Some(network) = &mesh.network else { return };
    let [width, height] = mesh.frame.field.size();
    for triangle in &network.triangles {
        let corners @ [a, b, c] = triangle.map(|vertex| network.points[vertex as usize]);
        let corner_normals = triangle.map(|vertex| network.normals[vertex as usize]);
        let whole = area(a, b, c) as f64;
        // A wrapping mesh has one more row and column than there are samples.
        for_each_span(corners, |y, first, last| {
            for x in (first..=last.min(width - 1)).filter(|_| y < height) {
                let (point, index) = ([x, y], y as usize * width as usize + x as usize);
                let areas = [area(point, b, c), area(a, point, c), area(a, b, point)];
                let coarse =
                    normalize(combine(corner_normals, areas.map(|own| own as f64 / whole)));
                let fine = basis(grid::normal(&mesh.frame, point));
                let wanted = combine(fine, normals(index).map(f64::from));
                baked(index, basis(coarse).map(|axis| dot(axis, wanted) as f32));
            }
        });
    }
}

/// The tangent, the bitangent and the normal, as a GLB gives them.
fn basis(normal @ [east, south, up]: Vector) -> [Vector; 3] {
    let tangent @ [along, _, rise] = normalize([up, 0.0, -east]);
    [tangent, [-south * rise, east * rise - up * along, south * along], normal]
}

fn combine(vectors: [Vector; 3], weights: [f64; 3]) -> Vector {
    (0..3).map(|index| vectors[index].map(|part| part * weights[index])).fold(ZERO, add)
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
