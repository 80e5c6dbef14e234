use texgraph_mesh::{Floor, Mesh, MeshOptions, UpAxis, adaptive_mesh, grid_mesh};

use crate::support::*;

fn check_solid(surface: &Mesh, solid: &Mesh, up: usize) {
    let all = faces(solid);
    assert_eq!(all.len() as u64, solid.triangle_count());
    assert_eq!(solid.vertices().count() as u64, solid.vertex_count());
    let bits = |face: &[[f32; 3]; 3]| face.map(|corner| corner.map(f32::to_bits));
    assert_closed(&all.iter().map(bits).collect::<Vec<_>>());

    let [low, high] = solid.bounds();
    for axis in 0..3 {
        let coordinates = || all.iter().flatten().map(|corner| corner[axis]);
        assert_eq!(coordinates().reduce(f32::min), Some(low[axis]));
        assert_eq!(coordinates().reduce(f32::max), Some(high[axis]));
    }

    let cone = |&face: &[[f32; 3]; 3]| dot(face_normal(face), widen(face[0])) / 6.0;
    let prism = |face: [[f32; 3]; 3]| {
        let depths = face.map(|corner| f64::from(corner[up]) - f64::from(low[up]));
        face_normal(face)[up] * depths.iter().sum::<f64>() / 6.0
    };
    let volume: f64 = all.iter().map(cone).sum();
    let expected: f64 = faces(surface).into_iter().map(prism).sum();
    assert!(volume > 0.0 && (volume / expected - 1.0).abs() < 1e-6, "{volume} for {expected}");

    let normals: Vec<_> = solid.vertices().map(|vertex| vertex.normal).collect();
    for (triangle, face) in solid.triangles().zip(all).skip(surface.triangle_count() as usize) {
        for index in triangle {
            assert_close(normals[index as usize], unit(face_normal(face)));
        }
    }
}

#[test]
fn solids_are_closed_and_hold_the_volume_under_their_surface() {
    for (index, terrain) in terrains().enumerate() {
        let open = every_orientation()[index / 8 % 4];
        let mut closed = open;
        closed.floor = Some([Floor::Auto, Floor::Below(0.5), Floor::At(-30.0)][index % 3]);
        let field = terrain.field().with_origin(-5, 9).wrapping(index % 5 == 0, index % 11 == 0);
        for detail in [None, Some(detail(0.05, false)), Some(detail(0.3, true))] {
            let [surface, solid] = [open, closed].map(|options| match detail {
                None => grid_mesh(field, &options).unwrap(),
                Some(detail) => adaptive_mesh(field, &options, &detail).unwrap(),
            });
            check_solid(&surface, &solid, if open.up == UpAxis::Y { 1 } else { 2 });
        }
    }
}

#[test]
fn the_floor_lies_where_asked() {
    let terrain = Terrain::from_fn(101, 3, |x, _| if x == 4 { -2.0 } else { 1.0 });
    for (floor, level) in [(Floor::Auto, -4.0), (Floor::Below(0.5), -2.5), (Floor::At(-9.0), -9.0)]
    {
        let mut options = MeshOptions::default();
        options.floor = Some(floor);
        assert_eq!(grid_mesh(terrain.field(), &options).unwrap().bounds()[0][1], level);
    }
}
