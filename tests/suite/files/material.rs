use texgraph::material::{Map, Material, Target, is_terrain};
use texgraph::{Evaluator, Request};

use super::*;
use crate::support::*;

/// Holds each packed map to a name, a format and one colour.
#[track_caller]
fn assert_packs(outputs: &str, target: Target, expected: &[(&str, Format, [f64; 4])]) {
    let program = compile(&format!("Graph(outputs: {{{outputs}}})"), 3, 2);
    let render = Evaluator::default().render(&program, &Request::default()).unwrap();
    let maps = Material::new(&render).pack(target).unwrap();
    let layout: Vec<_> = expected.iter().map(|&(name, format, _)| (name, format)).collect();
    assert_eq!(maps.iter().map(|(name, map)| (*name, map.format())).collect::<Vec<_>>(), layout);
    for ((name, map), (_, _, color)) in maps.iter().zip(expected) {
        assert_matches(name, map, 1e-6, |_, _| *color);
    }
}

#[test]
fn each_engine_gets_its_channels() {
    let outputs = r##""normal": "#93f", "ao": 0.9, "roughness": 0.3, "metallic": 0.1, "extra": 1"##;
    let normal = |green| ("normal", Format::Xyz, [0.6, green, 1.0, 1.0]);
    let orm = ("orm", Format::Xyz, [0.9, 0.3, 0.1, 1.0]);
    assert_packs(outputs, Target::Gltf, &[normal(0.2), orm]);
    assert_packs(outputs, Target::Godot, &[normal(0.2), orm]);
    assert_packs(outputs, Target::Unreal, &[normal(0.8), orm]);
    assert_packs(
        outputs,
        Target::Unity,
        &[normal(0.2), ("mask", Format::Xyzw, [0.1, 0.9, 1.0, 0.7])],
    );
}

#[test]
fn maps_take_the_format_that_engines_expect() {
    assert_packs(
        r##""albedo": 0.4, "roughness": "#0f0", "height": "#666", "emission": "#f003""##,
        Target::Gltf,
        &[
            ("albedo", Format::Rgb, [0.4, 0.4, 0.4, 1.0]),
            ("orm", Format::Xyz, [1.0, 0.7152, 0.0, 1.0]),
            ("height", Format::Gray, [0.4, 0.4, 0.4, 1.0]),
            ("emission", Format::Rgb, [0.2, 0.0, 0.0, 1.0]),
        ],
    );
    assert_packs(r#""extra": 1"#, Target::Unity, &[]);
    let gray = compile(r#"Graph(outputs: {"normal": 0.5})"#, 3, 2);
    let render = Evaluator::default().render(&gray, &Request::default()).unwrap();
    assert!(Material::new(&render).pack(Target::Gltf).is_err());
}

#[test]
fn a_terrain_has_heights_and_no_finish() {
    let holds = |maps: &[Map]| is_terrain(|map| maps.contains(&map));
    assert!(holds(&[Map::Height]) && holds(&[Map::Height, Map::Albedo, Map::Ao, Map::Emission]));
    assert!(!holds(&[Map::Albedo]));
    for finish in [Map::Normal, Map::Roughness, Map::Metallic] {
        assert!(!holds(&[Map::Height, finish]));
    }
}
