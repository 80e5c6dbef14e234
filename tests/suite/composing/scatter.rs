//! `Scatter` with the ports of its input.

use super::*;

const BLENDS: [&str; 4] = ["Max", "Add", "Screen", "Over"];
const STREWN: &str = "count: 9, size: (0.4, 0.25), vary_size: 0.5, vary_angle: 360";
const DOME: &str = "Invert(input: Ramp(kind: Radial, radius: 0.5))";
const DISC: &str = r#"Expr(code: "clamp(d * 8, 0, 1)", inputs: {"d": Invert(input: Ramp(kind: Radial, radius: 0.5))})"#;

/// The named ports of a `Scatter`, at a size that shows its rims.
fn ports<const N: usize>(input: &str, settings: &str, names: [&str; N]) -> [Texture; N] {
    let outputs = names.map(|name| format!(r#""{name}": "pile.{name}""#)).join(", ");
    let text = format!(
        r#"Graph(nodes: {{"pile": Scatter(input: {input}, {settings})}}, outputs: {{{outputs}}})"#
    );
    let render = all_outputs(&compile(&text, 128, 128));
    names.map(|name| render.get(name).unwrap().clone())
}

fn alone(input: &str, settings: &str) -> Texture {
    render(&format!("Scatter(input: {input}, {settings})"), 128, 128)
}

fn leaf(maps: &str) -> String {
    format!("Material({maps}, opacity: {DISC})")
}

#[test]
fn without_an_opacity_each_port_is_that_map_strewn_alone() {
    let material =
        format!("Material(albedo: Tiling(scale: 3), roughness: Simplex, height: {DOME})");
    for blend in BLENDS {
        let settings = format!("{STREWN}, vary_value: 0.5, blend: {blend}");
        let found =
            ports(&material, &format!("{settings}, output: Uv"), ["albedo", "roughness", "height"]);
        assert!(found == ["Tiling(scale: 3)", "Simplex", DOME].map(|map| alone(map, &settings)));
        let [edges, id] = ports("Voronoi", &settings, ["edges", "id"]);
        assert!(edges == alone("Voronoi(output: Edges)", &settings), "{blend}");
        assert!(id == alone("Voronoi", &format!("{settings}, output: Id")), "its own port wins");
    }
}

#[test]
fn an_opacity_outlines_every_map_and_rims_keep_their_value() {
    let leaf = leaf(r##"albedo: "#ffffff", roughness: 0.7, metallic: 0, height: 0.4"##);
    for blend in BLENDS {
        let settings = format!("{STREWN}, blend: {blend}, mask: Ramp");
        let [opacity, mask, roughness, albedo] =
            ports(&leaf, &settings, ["opacity", "mask", "roughness", "albedo"]);
        let outline = format!("Multiply(a: {DISC}, b: Ramp)");
        let plain = format!("{STREWN}, blend: {blend}, mask: {outline}");
        assert!(opacity == mask && mask == alone("1", &format!("{plain}, output: Mask")));
        assert!(albedo == alone(r##""#ffffff""##, &plain), "{blend}");
        let rims = pixels(&mask).filter(|&(x, y)| (0.01..0.2).contains(&gray(&mask, x, y)));
        assert!(rims.count() > 100);
        if matches!(blend, "Max" | "Over") {
            for (x, y) in pixels(&mask).filter(|&(x, y)| gray(&mask, x, y) > 1e-3) {
                assert!((gray(&roughness, x, y) - 0.7).abs() < 1e-3, "{blend}: ({x}, {y})");
            }
        }
    }
}

#[test]
fn over_puts_the_same_copy_on_top_in_every_map_and_darkens_only_some() {
    let leaf = leaf("albedo: Ramp, roughness: Ramp, metallic: 1, height: 1, emission: 1");
    let settings = format!("{STREWN}, blend: Over, vary_value: 0.8");
    let [albedo, roughness, metallic, height, emission, uv, opacity] = ports(
        &leaf,
        &settings,
        ["albedo", "roughness", "metallic", "height", "emission", "uv", "opacity"],
    );
    assert!(height == emission);
    let covered: Vec<_> = pixels(&uv).filter(|&(x, y)| gray(&opacity, x, y) > 0.01).collect();
    let share = |holds: &dyn Fn(usize, usize) -> bool| {
        covered.iter().filter(|&&(x, y)| holds(x, y)).count() as f64 / covered.len() as f64
    };
    assert_eq!(share(&|x, y| (gray(&metallic, x, y) - 1.0).abs() < 1e-4), 1.0);
    assert!(share(&|x, y| gray(&height, x, y) < 0.9) > 0.5);
    // They differ only where the rim of one copy mixes with another.
    assert!(share(&|x, y| (gray(&roughness, x, y) - gray(&uv, x, y)).abs() < 0.03) > 0.85);
    let darkened = |x, y| gray(&roughness, x, y) * gray(&height, x, y);
    assert!(share(&|x, y| (gray(&albedo, x, y) - darkened(x, y)).abs() < 0.01) > 0.85);
}

#[test]
fn only_a_declared_material_cuts_out_its_main_picture() {
    let settings = format!("{STREWN}, blend: Over");
    let graph = |leaf: &str, output: &str| {
        let pile = format!(r#"Scatter(input: Use(graph: "leaf"), {settings})"#);
        let text = format!(
            r#"Graph(graphs: {{"leaf": Graph({leaf})}}, nodes: {{"pile": {pile}}}, outputs: {{"out": "{output}"}})"#
        );
        render(&text, 128, 128)
    };
    let [whole, cut] = [settings.clone(), format!("{settings}, mask: {DISC}")]
        .map(|settings| alone("Tiling", &settings));
    let outputs = format!(r#"outputs: {{"albedo": Tiling, "opacity": {DISC}}}"#);
    assert!(whole != cut && graph(&outputs, "pile") == whole);
    assert!(graph(&outputs, "pile.albedo") == cut);
    assert!(graph(&format!("material: {}", leaf("albedo: Tiling")), "pile") == cut);
}

#[test]
fn normals_agree_with_the_strewn_heights_and_are_flat_between_copies() {
    let bare = format!("Material(height: {DOME}, relief: 0.2)");
    for material in [bare, leaf(&format!("height: {DOME}, relief: 0.2"))] {
        for blend in BLENDS {
            let settings = format!("count: 9, size: 0.4, vary_angle: 360, blend: {blend}");
            let [normal, mask] = ports(&material, &settings, ["normal", "mask"]);
            // Adding heights makes slopes that no one copy has.
            let ranked = settings.replace("Add", "Max").replace("Screen", "Max");
            let heights = format!("Scatter(input: {DOME}, {ranked})");
            let expected = render(&format!("NormalMap(input: {heights}, height: 0.08)"), 128, 128);
            let (mut covered, mut agreeing) = (0, 0);
            for (x, y) in pixels(&normal) {
                let (found, expected) = (rgba(&normal, x, y), rgba(&expected, x, y));
                let squared: f64 = found[..3].iter().map(|v| (2.0 * v - 1.0).powi(2)).sum();
                assert!((squared - 1.0).abs() < 1e-4 && found[2] > 0.5, "{blend}: {found:?}");
                if gray(&mask, x, y) == 0.0 {
                    assert_eq!(found[..3], [0.5, 0.5, 1.0]);
                } else if gray(&mask, x, y) > 0.999 {
                    covered += 1;
                    agreeing += usize::from((0..3).all(|c| (found[c] - expected[c]).abs() < 0.03));
                }
            }
            assert!(
                covered > 5000 && agreeing * 4 > covered * 3,
                "{blend}: {agreeing} of {covered}"
            );
        }
    }
}

#[test]
fn the_relief_shrinks_with_the_copies() {
    let program = small("Scatter(input: Material(height: Perlin, relief: 0.1), size: 0.25)");
    assert!((program.relief().unwrap() - 0.025).abs() < 1e-9);
}
