use std::collections::HashSet;

use texgraph_mesh::{Floor, Mesh, MeshError, MeshOptions, adaptive_mesh};

use crate::support::*;

fn twice_area(a: Vector, b: Vector, c: Vector) -> f64 {
    cross(minus(b, a), minus(c, a))[1]
}

/// Tries every sample in each face's bounding box, and checks that the faces tile the field.
fn measured_error(terrain: &Terrain, mesh: &Mesh) -> f64 {
    let (mut worst, mut total_area) = (0.0, 0.0);
    let (mut covered, mut edges) = (HashSet::new(), HashSet::new());
    for [a, b, c] in faces(mesh).into_iter().map(|face| face.map(widen)) {
        let area = twice_area(a, b, c);
        assert!(area > 0.0, "a face is flipped or empty");
        total_area += area / 2.0;
        for (from, to) in [(a, b), (b, c), (c, a)] {
            assert!(edges.insert([from[0], from[2], to[0], to[2]].map(|at| at as usize)));
        }
        let span = |i: usize| a[i].min(b[i]).min(c[i]) as usize..=a[i].max(b[i]).max(c[i]) as usize;
        for (x, y) in span(2).flat_map(|y| span(0).map(move |x| (x, y))) {
            let p = [x as f64, terrain.at(x, y).into(), y as f64];
            let weights = [twice_area(p, b, c), twice_area(a, p, c), twice_area(a, b, p)];
            if weights.iter().all(|&weight| weight >= 0.0) {
                let gap = dot(weights, [a[1] - p[1], b[1] - p[1], c[1] - p[1]]) / area;
                worst = gap.abs().max(worst);
                covered.insert((x, y));
            }
        }
    }
    let (right, bottom) = (terrain.width - 1, terrain.height - 1);
    for &[x0, y0, x1, y1] in &edges {
        let on_border = (x0 == x1 && x0 % right == 0) || (y0 == y1 && y0 % bottom == 0);
        assert!(on_border || edges.contains(&[x1, y1, x0, y0]), "the surface has a crack");
    }
    assert_eq!((covered.len(), total_area), (terrain.samples.len(), (right * bottom) as f64));
    worst
}

#[test]
fn the_error_is_within_its_bound_and_as_reported() {
    for terrain in terrains().chain([0, 5].map(|seed| Terrain::seeded(150, 131, seed))) {
        for (max_error, seamless) in
            [0.0, 0.01, 0.3].into_iter().flat_map(|e| [(e, false), (e, true)])
        {
            let detail = detail(max_error, seamless);
            let mesh = adaptive_mesh(terrain.field(), &MeshOptions::default(), &detail).unwrap();
            assert!(mesh.error() <= max_error);
            assert!((measured_error(&terrain, &mesh) - mesh.error()).abs() < 1e-12);
        }
    }
}

#[test]
fn the_bound_holds_for_huge_and_tiny_heights() {
    for scale in [1e-41, 1e-30, 1e24, 1e30, 3e38] {
        let hills = Terrain::seeded(30, 20, 0);
        let terrain = Terrain::from_fn(30, 20, |x, y| (2.0 * hills.at(x, y) - 1.0) * scale);
        let detail = detail(0.05 * f64::from(scale), false);
        let mesh = adaptive_mesh(terrain.field(), &MeshOptions::default(), &detail).unwrap();
        assert!(mesh.error() <= detail.max_error);
        assert!((measured_error(&terrain, &mesh) / mesh.error() - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_triangle_limit_is_used_up_but_never_passed() {
    let terrain = Terrain::seeded(40, 27, 5);
    for limit in [2, 3, 10, 101, 500] {
        let mut detail = detail(0.0, false);
        detail.max_triangles = Some(limit);
        let mesh = adaptive_mesh(terrain.field(), &MeshOptions::default(), &detail).unwrap();
        assert!((limit - 1..=limit).contains(&mesh.triangle_count()));
        assert!((measured_error(&terrain, &mesh) - mesh.error()).abs() < 1e-12);
    }
}

#[test]
fn a_triangle_limit_counts_the_seams_walls_and_floor() {
    let terrain = Terrain::seeded(40, 27, 0);
    let mut options = MeshOptions::default();
    options.floor = Some(Floor::Auto);
    for seamless in [false, true] {
        let count = |limit| {
            let mut detail = detail(0.01, seamless);
            detail.max_triangles = Some(limit);
            adaptive_mesh(terrain.field(), &options, &detail).map(|mesh| mesh.triangle_count())
        };
        let Err(MeshError::TooFewTriangles { allowed: 5, needed, .. }) = count(5) else {
            panic!("five triangles cannot close a box");
        };
        assert_eq!(count(needed), Ok(needed));
        for limit in needed..needed + 60 {
            assert!((limit - 3..=limit).contains(&count(limit).unwrap()));
        }
    }
}

#[test]
fn sweeping_costs_few_triangles_over_strict_order() {
    let terrain = Terrain::seeded(200, 200, 0);
    let [swept, strict] = [None, Some(u64::MAX)].map(|limit| {
        let mut detail = detail(0.02, false);
        detail.max_triangles = limit;
        adaptive_mesh(terrain.field(), &MeshOptions::default(), &detail).unwrap().triangle_count()
    });
    assert!(swept * 100 <= strict * 105, "{swept} against {strict}");
}

#[test]
fn a_plane_takes_two_triangles() {
    let ramp = Terrain::from_fn(50, 31, |x, y| (3 * x + 7 * y) as f32);
    for terrain in [ramp, Terrain::from_fn(50, 31, |_, _| 0.1)] {
        for detail in [detail(0.0, false), detail(0.0, true)] {
            let mesh = adaptive_mesh(terrain.field(), &MeshOptions::default(), &detail).unwrap();
            assert_eq!((mesh.triangle_count(), mesh.error()), (2, 0.0));
        }
    }
}

#[test]
fn no_vertex_lies_inside_a_circumcircle() {
    for (terrain, seamless) in terrains().take(56).zip([true, true, false].into_iter().cycle()) {
        let detail = detail(0.1, seamless);
        let mesh = adaptive_mesh(terrain.field(), &MeshOptions::default(), &detail).unwrap();
        // On this paraboloid, the points inside a circle lie under its plane.
        let lift = |[x, _, z]: [f32; 3]| [x, x * x + z * z, z];
        let lifted: Vec<_> = mesh.vertices().map(|vertex| widen(lift(vertex.position))).collect();
        for face in faces(&mesh).into_iter().map(|face| face.map(lift)) {
            let (normal, corner) = (face_normal(face), widen(face[0]));
            assert!(lifted.iter().all(|&point| dot(normal, minus(point, corner)) >= 0.0));
        }
    }
}

#[test]
fn the_worst_sample_is_found_where_f32_can_barely_tell_heights_apart() {
    for seed in 0..200 {
        let relief = Terrain::seeded(24, 17, seed);
        let terrain = Terrain::from_fn(24, 17, |x, y| 1e7 + 8.0 * relief.at(x, y));
        for limit in [2, 6, 20] {
            let mut detail = detail(0.0, false);
            detail.max_triangles = Some(limit);
            let mesh = adaptive_mesh(terrain.field(), &MeshOptions::default(), &detail).unwrap();
            assert!((measured_error(&terrain, &mesh) - mesh.error()).abs() < 1e-12);
        }
    }
}
