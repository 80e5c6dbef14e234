use std::collections::BTreeSet;

use texgraph_mesh::{Detail, HeightField, Mesh, adaptive_mesh, grid_mesh};

use crate::support::*;

const SPACING: f32 = 0.3;
const DETAILS: [Option<f64>; 4] = [None, Some(0.0), Some(0.02), Some(0.3)];

fn build(field: HeightField, detail: Option<Detail>) -> Mesh {
    let options = scaled(SPACING, 7.0);
    match detail {
        None => grid_mesh(field, &options).unwrap(),
        Some(detail) => adaptive_mesh(field, &options, &detail).unwrap(),
    }
}

/// The bits of each vertex's position and normal.
fn vertex_bits(mesh: &Mesh) -> BTreeSet<[[u32; 3]; 2]> {
    mesh.vertices().map(|v| [v.position, v.normal].map(|vector| vector.map(f32::to_bits))).collect()
}

#[track_caller]
fn assert_joined(before: &Mesh, after: &Mesh, axis: usize) {
    let seam = before.bounds()[1][axis].to_bits();
    let [ours, theirs] = [before, after].map(|mesh| {
        vertex_bits(mesh).into_iter().filter(|vertex| vertex[0][axis] == seam).collect::<Vec<_>>()
    });
    assert!(ours.len() >= 2);
    assert_eq!(ours, theirs);
}

#[test]
fn neighbouring_regions_share_their_border_vertices() {
    let (width, height) = (21, 16);
    for seed in 0..14 {
        let world = Terrain::seeded(2 * width + 1, 2 * height + 1, seed);
        let [left, top] = [[-20, -7], [100_003, -70_001]][seed as usize % 2];
        let inner = HeightField::with_apron(&world.samples, 2 * width - 1, 2 * height - 1).unwrap();
        let whole = vertex_bits(&build(inner.with_origin(left, top), None));
        let crops = [(0, 0), (width - 1, 0), (0, height - 1)].map(|(x0, y0)| {
            (Terrain::from_fn(width + 2, height + 2, |x, y| world.at(x0 + x, y0 + y)), x0, y0)
        });
        for max_error in DETAILS {
            let [home, east, south] = crops.each_ref().map(|(crop, x, y)| {
                let field = HeightField::with_apron(&crop.samples, width, height).unwrap();
                let field = field.with_origin(left + *x as i64, top + *y as i64);
                build(field, max_error.map(|max_error| detail(max_error, true)))
            });
            assert_joined(&home, &east, 0);
            assert_joined(&home, &south, 2);
            assert!(max_error.is_some() || vertex_bits(&east).is_subset(&whole));
        }
    }
}

#[test]
fn an_apron_gives_the_normals_of_a_larger_mesh() {
    let world = Terrain::seeded(9, 8, 1);
    let inner = HeightField::with_apron(&world.samples, 7, 6).unwrap().with_origin(1, 1);
    let inner = vertex_bits(&build(inner, None));
    assert_eq!(inner.len(), 7 * 6);
    assert!(inner.is_subset(&vertex_bits(&build(world.field(), None))));
}

#[test]
fn a_wrapping_field_meets_its_own_copies() {
    for terrain in terrains().take(56) {
        let (width, height) = (terrain.width as i64, terrain.height as i64);
        for max_error in DETAILS {
            let detail = max_error.map(|max_error| detail(max_error, true));
            for (across, down) in [(true, true), (true, false), (false, true)] {
                let field = terrain.field().wrapping(across, down);
                let copy = |x, y| build(field.with_origin(x, y), detail);
                if across {
                    assert_joined(&copy(0, 0), &copy(width, 0), 0);
                }
                if down {
                    assert_joined(&copy(0, 0), &copy(0, height), 2);
                }
            }
        }
    }
}

#[test]
fn wrapping_equals_an_apron_of_repeats() {
    let tile = Terrain::seeded(12, 9, 1);
    let repeats = Terrain::from_fn(15, 12, |x, y| tile.at((x + 11) % 12, (y + 8) % 9));
    let unrolled = HeightField::with_apron(&repeats.samples, 13, 10).unwrap();
    for detail in [None, Some(detail(0.2, true))] {
        let wrapped = build(tile.field().wrapping(true, true), detail);
        assert_eq!(vertex_bits(&wrapped), vertex_bits(&build(unrolled, detail)));
    }
}
