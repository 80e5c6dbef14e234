//! Image files, materials, meshes and golden tests.

use std::fs;
use std::path::{Path, PathBuf};

use texgraph::golden::{self, Difference, Failure, Outcome, Report, Suite, Test};
use texgraph::material::{Map, Material, MaterialError, Target};
use texgraph::mesh::{
    Detail, Export, ExportError, FieldError, Floor, Handedness, HeightEncoding, Heightmap, Maps,
    Mesh, MeshError, MeshFormat, Terrain, UpAxis, Vertex, WriteError, Written,
};
use texgraph::{
    Animation, Blocks, Compression, Depth, Disk, Encoding, Evaluator, FileFormat, Format, Graph,
    Loader, Options, Program, Rect, Render, Request, SaveError, Timing,
};

use super::frozen::{Fallible, hash, hash_numbers, hash_outputs, path};

fn program() -> Fallible<Program> {
    let graph = Graph::parse(
        r##"Graph(
            size: (13, 9),
            nodes: {"h": Fractal(scale: 2)},
            outputs: {
                "albedo": Colorize(input: "h", stops: [(0, "#123"), (1, "#fed")]),
                "normal": NormalMap(input: "h"), "roughness": Invert(input: "h"), "metallic": 0.25,
                "ao": Perlin(scale: 3), "height": "h", "emission": "#210",
            },
        )"##,
    )?;
    Ok(graph.compile(&Options::default())?)
}

fn maps() -> Fallible<Render> {
    let request =
        Map::ALL.iter().take(7).fold(Request::default(), |all, map| all.output(map.name()));
    Ok(Evaluator::default().render(&program()?, &request)?)
}

#[test]
fn saved_files_hold_the_same_samples() -> Fallible {
    let (render, folder) = (maps()?, tempfile::tempdir()?);
    let mut hashes = Vec::new();
    for (format, depth) in [
        (FileFormat::Png, Depth::Eight),
        (FileFormat::Png, Depth::Sixteen),
        (FileFormat::Tiff, Depth::ThirtyTwo),
        (FileFormat::Exr, Depth::Sixteen),
        (FileFormat::WebP, Depth::Eight),
        (FileFormat::Tga, Depth::Eight),
    ] {
        let file = folder.path().join("a").with_extension(format.extension());
        assert_eq!(
            (FileFormat::of(&file)?, FileFormat::named(format.extension())),
            (format, Some(format))
        );
        let encoding = Encoding::new(format).depth(depth)?.compression(Compression::Fast);
        encoding.check(Format::Rgb, 13, 9)?;
        encoding.save(render.main(), &file)?;
        hashes.push(hash([("", texgraph::load_image(&file, true)?.texture())]));
    }
    assert_eq!(
        hashes.join(" "),
        "846ab7717d 55a294d4e8 436ed16b62 ba740c058e 846ab7717d 846ab7717d"
    );

    let file = folder.path().join("plain.png");
    texgraph::save(render.main(), &file)?;
    let read = texgraph::load_image(&file, true)?;
    let image: texgraph::image::DynamicImage =
        texgraph::to_dynamic_image(render.main(), Depth::Eight)?;
    assert_eq!(&texgraph::from_dynamic_image(&image, true)?, read.texture());
    let mut bytes = vec![0; 13 * 9 * 4];
    texgraph::to_rgba8(render.main(), &mut bytes)?;
    assert_eq!(bytes, image.to_rgba8().into_raw());
    Ok(())
}

#[test]
fn encodings_write_to_any_writer() -> Fallible {
    let render = maps()?;
    let write = |encoding: Encoding, name: &str| {
        let mut bytes = Vec::new();
        encoding.write(render.get(name).unwrap(), &mut bytes).map(|()| bytes)
    };
    let png = Encoding::new(FileFormat::Png).compression(Compression::Small);
    assert!(write(png, "albedo")?.starts_with(b"\x89PNG") && png.format() == FileFormat::Png);
    assert!(
        write(Encoding::new(FileFormat::Jpeg).quality(80)?, "albedo")?.starts_with(b"\xff\xd8")
    );
    assert_eq!(write(Encoding::new(FileFormat::R16), "height")?.len(), 13 * 9 * 2);
    let dds = Encoding::new(FileFormat::Dds).mipmaps(false)?;
    for (blocks, name, block_bytes) in [
        (Blocks::Bc1, "albedo", 8),
        (Blocks::Bc3, "albedo", 16),
        (Blocks::Bc4, "height", 8),
        (Blocks::Bc5, "normal", 16),
        (Blocks::Bc7, "albedo", 16),
    ] {
        let bytes = write(dds.blocks(blocks)?.normals(name == "normal"), name)?;
        assert_eq!(bytes.len(), 148 + 12 * block_bytes);
    }
    for (format, start) in [(FileFormat::Gif, b"GIF8"), (FileFormat::Apng, b"\x89PNG")] {
        assert!(format.is_animated() && FileFormat::ALL.contains(&format));
        let (timing, mut bytes) = (Timing::new(2).fps(10), Vec::new());
        timing.check(format)?;
        let mut animation = Animation::new(Encoding::new(format), timing, &mut bytes)?;
        animation.frame(render.main())?;
        animation.frame(render.main())?;
        animation.finish()?;
        assert!(bytes.starts_with(start), "{format}");
    }
    assert!(matches!(FileFormat::of(Path::new("a.none")), Err(SaveError::UnknownFormat(_))));
    assert!(matches!(png.depth(Depth::ThirtyTwo), Err(SaveError::Unsupported(_))));
    assert!(matches!(png.write(render.main(), &mut [0; 4][..]), Err(SaveError::Io(_))));
    Ok(())
}

#[test]
fn materials_pack_for_each_engine() -> Fallible {
    let render = maps()?;
    let material = Material::new(&render);
    for map in [
        Map::Albedo,
        Map::Normal,
        Map::Roughness,
        Map::Metallic,
        Map::Ao,
        Map::Height,
        Map::Emission,
    ] {
        assert_eq!(Map::named(map.name()), Some(map));
        assert_eq!(material.get(map), Some(render.get(map.name()).unwrap()));
    }
    let mut hashes = Vec::new();
    for target in [Target::Gltf, Target::Godot, Target::Unity, Target::Unreal] {
        let packed: Vec<(&'static str, _)> = material.pack(target)?;
        hashes.push(hash(packed.iter().map(|(name, texture)| (*name, texture))));
    }
    assert_eq!(hashes.join(" "), "830d053087 830d053087 4d6e726a93 40e3a564ba");
    let gray =
        Graph::parse(r#"Graph(size: 2, outputs: {"normal": 0.5})"#)?.compile(&Options::default())?;
    let gray = Material::new(&Evaluator::default().render(&gray, &Request::default())?);
    assert!(matches!(gray.pack(Target::Gltf), Err(MaterialError::GrayNormal)));
    Ok(())
}

fn hash_mesh(mesh: &Mesh<'_>) -> String {
    let numbers = |Vertex { position, normal, uv, .. }| [&position[..], &normal, &uv].concat();
    let corners = mesh.triangles().flatten().map(|index: u32| index as f32);
    hash_numbers(mesh.vertices().flat_map(numbers).chain(corners))
}

#[test]
fn terrains_become_the_same_meshes() -> Fallible {
    let (program, evaluator, folder) = (program()?, Evaluator::default(), tempfile::tempdir()?);
    let mut grid = Export::new(MeshFormat::Obj, "land");
    (grid.tile, grid.maps, grid.up, grid.handedness) =
        (true, Maps::All, UpAxis::Y, Handedness::Right);
    let mut solid = Export::new(MeshFormat::Stl, "land");
    (solid.spacing, solid.height, solid.floor) = (0.5, Some(4.0), Some(Floor::Below(1.0)));
    (solid.up, solid.handedness, solid.maps) = (UpAxis::Z, Handedness::Left, Maps::None);
    (solid.output, solid.region) = (Some("ao".into()), Some(Rect::new(1, 1, 8, 6)));
    let (mut coarse, mut detail) = (Export::new(MeshFormat::Glb, "land"), Detail::default());
    (detail.max_error, detail.max_triangles) = (0.05, Some(100));
    (coarse.detail, coarse.maps, coarse.request) = (Some(detail), Maps::Color, Request::default());
    coarse.texture = Some(path("files/rgb.png"));

    let mut hashes = Vec::new();
    for export in [grid, solid, coarse] {
        let file = folder.path().join(&export.name).with_extension(export.format.extension());
        assert_eq!(MeshFormat::of(&file)?, export.format);
        let terrain = Terrain::render(&evaluator, &program, export.clone())?;
        let mesh = terrain.mesh()?;
        hashes.push(hash_mesh(&mesh));
        let Written { vertices, triangles, bounds, height, error, .. } = terrain.save(&file)?;
        assert_eq!((vertices, triangles), (mesh.vertex_count(), mesh.triangle_count()));
        assert!(bounds == mesh.bounds() && error == mesh.error() && height > 0.0);
        assert!(terrain.paths(&file).iter().all(|path| path.is_file()));
        assert_eq!(terrain.write(Vec::new())?.triangles, triangles);
    }
    for encoding in [HeightEncoding::Gray, HeightEncoding::TerrainRgb, HeightEncoding::Terrarium] {
        let map = Heightmap::load(path("files/rgb.png"), encoding, None)?;
        assert_eq!(map.holds_lengths(), encoding != HeightEncoding::Gray);
        let _: &[String] = map.warnings();
        let mut export = Export::new(MeshFormat::Stl, "map");
        export.floor = Some(Floor::Auto);
        hashes.push(hash_outputs(map.program())?);
        hashes.push(hash_mesh(&Terrain::from_heightmap(&evaluator, &map, export)?.mesh()?));
    }
    assert_eq!(
        hashes.join(" "),
        "ee04dffa22 96dcf79598 a71c06f438 3ca561c2cd 2895b53a09 78ced19ef5 \
         1185841a1c 7c8ca98040 f4c70ca8cf"
    );
    Ok(())
}

#[test]
fn a_refused_mesh_has_a_typed_error() -> Fallible {
    let program = program()?;
    let refusal = |change: fn(&mut Export)| {
        let mut export = Export::new(MeshFormat::Stl, "land");
        change(&mut export);
        let terrain = Terrain::render(&Evaluator::default(), &program, export);
        terrain.and_then(|terrain| terrain.write(Vec::new())).unwrap_err()
    };
    let high = refusal(|export| export.floor = Some(Floor::At(1e3)));
    assert!(matches!(high, ExportError::Mesh(MeshError::FloorTooHigh { .. })));
    let thin = refusal(|export| export.region = Some(Rect::new(0, 0, 1, 1)));
    assert!(matches!(thin, ExportError::Field(FieldError::TooSmall { width: 1, height: 1 })));
    assert!(matches!(MeshFormat::of(Path::new("a.none")), Err(ExportError::UnknownFormat(_))));
    let _: fn(WriteError) -> ExportError = ExportError::Format;
    Ok(())
}

#[test]
fn a_golden_test_finds_a_change_from_stored_fingerprints() -> Fallible {
    golden::check(path("golden_set"))?;
    let folder = tempfile::tempdir()?;
    fs::create_dir(folder.path().join("golden"))?;
    for entry in fs::read_dir(path("golden_set/golden"))? {
        let entry = entry?;
        fs::copy(entry.path(), folder.path().join("golden").join(entry.file_name()))?;
    }
    let text = fs::read_to_string(path("golden_set/tile.ron"))?;
    fs::write(folder.path().join("tile.ron"), text.replace("sigma: 0.05", "sigma: 0.1"))?;
    let suite = || {
        let loader = Loader::default().resolver(Disk::default());
        Suite::default().loader(loader).evaluator(Evaluator::default()).options(Options::default())
    };

    let report: Report = suite().run([folder.path()]);
    let errors: &Vec<(PathBuf, String)> = &report.errors;
    assert!(errors.is_empty() && report.failures().count() == 2, "{report}");
    let (Test { graph, name, golden, outcome, .. }, failure) = report.failures().next().unwrap();
    assert!(graph.ends_with("tile.ron") && name == "albedo" && golden.ends_with("tile.albedo.png"));
    assert!(matches!(outcome, Outcome::Failed(_)));
    let Failure { message, actual, expected, difference, first_changed, .. } = failure.clone();
    assert!(failure.to_string().contains(&message) && first_changed.unwrap().contains("Blur"));
    let Difference { pixels, worst, place, channel, map, .. } = difference.unwrap();
    assert!(pixels > 0 && worst > 0.0 && place.0 < 13 && channel < 4);
    assert_eq!([actual.width(), expected.unwrap().width(), map.width()], [13; 3]);

    assert!(suite().tolerance(255.0).run([folder.path()]).passed());
    let updated = suite().update(true).run([folder.path()]);
    assert!(matches!(updated.tests[0].outcome, Outcome::Updated));
    assert!(matches!(updated.tests[1].outcome, Outcome::Passed));
    Ok(())
}
