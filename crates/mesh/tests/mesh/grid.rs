use texgraph_mesh::{adaptive_mesh, grid_mesh};

use crate::support::*;

#[test]
fn every_sample_is_a_vertex_at_its_own_texel() {
    for terrain in terrains() {
        let Terrain { width, height, .. } = terrain;
        let mesh = grid_mesh(terrain.field().with_origin(-3, 10), &scaled(0.5, 7.0)).unwrap();
        let triangles = 2 * (width - 1) * (height - 1);
        assert_eq!(
            (mesh.vertices().count(), mesh.triangles().count()),
            (width * height, triangles)
        );
        assert_eq!(mesh.vertex_count(), (width * height) as u64);
        assert_eq!(mesh.triangle_count(), triangles as u64);
        for (index, vertex) in mesh.vertices().enumerate() {
            let (x, y) = ((index % width) as f32, (index / width) as f32);
            let level = terrain.samples[index] * 7.0;
            assert_eq!(vertex.position, [(x - 3.0) * 0.5, level, (y + 10.0) * 0.5]);
            assert_eq!(vertex.uv, [(x + 0.5) / width as f32, (y + 0.5) / height as f32]);
        }
    }
}

#[test]
fn normals_are_the_sums_of_their_faces() {
    for (terrain, mut options) in terrains().zip(every_orientation().into_iter().cycle()) {
        // Powers of two keep the positions that the reference reads exact.
        (options.spacing, options.height) = (0.5, 4.0);
        for by_area in [false, true] {
            let mesh = match by_area {
                false => grid_mesh(terrain.field(), &options).unwrap(),
                true => adaptive_mesh(terrain.field(), &options, &detail(0.05, false)).unwrap(),
            };
            let mut sums = vec![[0.0; 3]; mesh.vertex_count() as usize];
            for (triangle, face) in mesh.triangles().zip(faces(&mesh)) {
                let normal = if by_area { face_normal(face) } else { unit(face_normal(face)) };
                for index in triangle.map(|index| index as usize) {
                    sums[index] = [0, 1, 2].map(|axis| sums[index][axis] + normal[axis]);
                }
            }
            mesh.vertices()
                .zip(sums)
                .for_each(|(vertex, sum)| assert_close(vertex.normal, unit(sum)));
        }
    }
}

#[test]
fn the_field_is_upright_from_above_in_every_orientation() {
    let terrain = Terrain::from_fn(3, 3, |_, _| 1.0);
    let ups_and_signs = [(1, 1.0), (1, -1.0), (2, 1.0), (2, -1.0)];
    for (options, (up, sign)) in every_orientation().into_iter().zip(ups_and_signs) {
        let mesh = grid_mesh(terrain.field(), &options).unwrap();
        let at: Vec<_> = mesh.vertices().map(|vertex| widen(vertex.position)).collect();
        assert_eq!(at[0][up], 7.0);
        let (rightwards, topwards) = (unit(minus(at[1], at[0])), unit(minus(at[0], at[3])));
        assert_eq!(rightwards, [1.0, 0.0, 0.0]);
        // On an unmirrored page, right x top points at the reader by the rule of that hand.
        assert_eq!(cross(rightwards, topwards)[up], sign);
        assert!(faces(&mesh).into_iter().all(|face| face_normal(face)[up] > 0.0));
    }
}
