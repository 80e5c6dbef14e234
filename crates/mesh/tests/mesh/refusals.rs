use texgraph_mesh::*;

use crate::support::*;

#[test]
fn bad_fields_are_refused() {
    let refusal = |samples: &[f32], w, h| HeightField::new(samples, w, h).unwrap_err();
    assert!(matches!(refusal(&[0.0; 5], 1, 5), FieldError::TooSmall { width: 1, height: 5, .. }));
    assert!(matches!(refusal(&[], 4, 0), FieldError::TooSmall { width: 4, height: 0, .. }));
    assert!(matches!(
        refusal(&[0.0; 5], 2, 2),
        FieldError::WrongLength { expected: 4, found: 5, .. }
    ));
    for side in [50_000, usize::MAX] {
        assert!(matches!(refusal(&[], side, side), FieldError::TooLarge { .. }));
    }
    let mut samples = [0.0; 16];
    samples[8] = f32::NAN;
    assert!(matches!(refusal(&samples, 8, 2), FieldError::NotFinite { x: 0, y: 1, .. }));
    let in_apron = HeightField::with_apron(&samples, 2, 2);
    assert!(matches!(in_apron, Err(FieldError::NotFinite { x: -1, y: 1, .. })));
}

#[test]
fn bad_options_are_refused_by_name() {
    let terrain = Terrain::from_fn(4, 4, |_, _| 10.0);
    let refusal = |options| grid_mesh(terrain.field(), &options).unwrap_err().to_string();
    let floored = |floor| {
        let mut options = MeshOptions::default();
        options.floor = Some(floor);
        refusal(options)
    };
    for bad in [0.0, -1.0, f32::NAN, f32::INFINITY, f32::MAX] {
        assert!(refusal(scaled(bad, 1.0)).contains("spacing"));
        assert!(refusal(scaled(1.0, bad)).contains("height"));
    }
    for bad in [Floor::Below(0.0), Floor::Below(1e-9), Floor::At(10.0), Floor::At(f32::NAN)] {
        assert!(floored(bad).contains("floor"));
    }
    for bad in [-0.1, f64::NAN, f64::INFINITY] {
        let mesh = adaptive_mesh(terrain.field(), &MeshOptions::default(), &detail(bad, false));
        assert!(mesh.unwrap_err().to_string().contains("maximum error"));
    }
}

#[test]
fn an_origin_that_would_merge_vertices_is_refused() {
    let terrain = Terrain::seeded(4, 4, 0);
    for far in [1 << 24, i64::MAX, i64::MIN] {
        let mesh = grid_mesh(terrain.field().with_origin(0, far), &MeshOptions::default());
        assert!(
            matches!(mesh, Err(MeshError::TooFar { origin, spacing: 1.0, .. }) if origin == far)
        );
    }
}

#[test]
fn writers_refuse_before_the_first_byte() {
    let mut file = Vec::new();
    // Untouched zeros take next to no memory.
    let samples = vec![0.0; 8000 * 8000];
    let field = HeightField::new(&samples, 8000, 8000).unwrap();
    let mesh = grid_mesh(field, &MeshOptions::default()).unwrap();
    let mut maps = GlbMaps::default();
    maps.normal = Some(b"\xff\xd8\xff");
    let result = write_glb(&mesh, "big", &maps, &mut file);
    assert!(matches!(result, Err(WriteError::TooBig { format: "GLB", .. })));

    maps.occlusion = Some(b"GIF89a");
    let result = write_glb(&mesh, "gif", &maps, &mut file);
    assert!(matches!(result, Err(WriteError::UnknownImage { map: "occlusion", .. })));

    for name in ["", "a\nv 0 0 0", "a\rb", " a", "a\\", "a #b"] {
        let mut maps = MtlMaps::default();
        maps.emission = Some(name);
        assert!(matches!(write_mtl("m", &maps, &mut file), Err(WriteError::BadFileName { .. })));
        let result = write_obj(&mesh, "m", Some(name), &mut file);
        assert!(matches!(result, Err(WriteError::BadFileName { .. })));
    }
    assert!(file.is_empty());
}

#[test]
fn a_full_destination_is_reported() {
    let terrain = Terrain::seeded(3, 3, 0);
    let mesh = grid_mesh(terrain.field(), &MeshOptions::default()).unwrap();
    for result in [
        write_stl(&mesh, &mut [0; 9][..]),
        write_obj(&mesh, "m", None, &mut [0; 9][..]),
        write_mtl("m", &MtlMaps::default(), &mut [0; 9][..]),
        write_glb(&mesh, "m", &GlbMaps::default(), &mut [0; 9][..]),
    ] {
        assert!(matches!(result, Err(WriteError::Io(_))));
    }
}
