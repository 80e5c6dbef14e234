use texgraph::Format;
use texgraph::draft::{GraphBuilder, Map, formula};
use texgraph::nodes::{Bricks, Expr, Layer, Material, Use};

use super::*;

#[test]
fn a_material_has_its_maps_as_ports_and_the_first_as_its_picture() {
    let nodes =
        r##""m": Material(height: Bricks, roughness: Perlin, emission: "#f80", relief: 0.03)"##;
    assert_same(&with_nodes(nodes, r#""m""#), "Perlin");
    assert_same(&with_nodes(nodes, r#""m.height""#), "Bricks");
    assert_same(&with_nodes(nodes, r#""m.normal""#), "NormalMap(input: Bricks, height: 0.03)");
    assert_same(&with_nodes(nodes, r#""m.ao""#), "AmbientOcclusion(input: Bricks, height: 0.03)");
    let near = with_nodes(r#""m": Material(height: Bricks, ao_radius: 0.1)"#, r#""m.ao""#);
    assert_same(&near, "AmbientOcclusion(input: Bricks, height: 0.02, radius: 0.1)");
    assert_says(&with_nodes(nodes, r#""m.albedo""#), &["no port `albedo`", "`roughness`"]);
}

#[test]
fn the_material_of_a_graph_comes_before_its_outputs() {
    let program = small(
        r##"Graph(outputs: {"extra": White}, material: Material(albedo: "#abc", height: Perlin))"##,
    );
    assert_eq!(output_names(&program), ["albedo", "normal", "ao", "height", "extra"]);
    assert_eq!((program.relief(), program.has_material()), (Some(0.02), true));
    assert!(program.unused().is_empty() && program.warnings().is_empty());

    let bare = small("Material(height: Perlin, relief: 0.3)");
    assert_eq!((output_names(&bare), bare.relief()), (vec!["height", "normal", "ao"], Some(0.3)));
}

#[test]
fn data_maps_are_data_however_they_were_made() {
    let render = all_outputs(&small(r##"Material(normal: "#8080ff", roughness: "#808080")"##));
    assert_eq!(render.get("normal").unwrap().format(), Format::Xyz);
    assert_eq!(render.get("roughness").unwrap().format(), Format::Gray);
}

#[test]
fn a_graph_with_the_usual_outputs_is_a_material_with_the_relief_of_its_normals() {
    let old = r##"Graph(nodes: {"h": Perlin, "metallic": 1}, outputs: {"albedo": "#abc", "normal": NormalMap(input: "h", height: 0.07), "height": "h", "other": White})"##;
    assert_eq!((small(old).relief(), small(old).has_material()), (Some(0.07), false));
    let using = small(&format!(r#"Graph(graphs: {{"old": {old}}}, material: Use(graph: "old"))"#));
    assert_eq!(
        (output_names(&using), using.relief()),
        (vec!["albedo", "normal", "height"], Some(0.07))
    );
    assert_eq!(small(r#"Graph(outputs: {"height": Perlin})"#).relief(), None);
}

#[test]
fn materials_and_pictures_in_each_others_places_are_told_so() {
    let nodes = r##""m": Material(albedo: "#abc", height: Perlin)"##;
    assert_says("Graph(material: Perlin)", &["`material`", "takes a material", "Material(albedo"]);
    assert_says(
        &with_nodes(nodes, r##"Layer(base: "m", top: "#fff")"##),
        &["`top`", "takes a material"],
    );
    assert_says(
        &with_nodes(nodes, r#"NormalMap(input: "m")"#),
        &["a material cannot go here", "`height`"],
    );
    assert_says(&with_nodes(nodes, r#"Material(height: "m")"#), &["a material cannot go here"]);
    assert_says(&with_nodes(nodes, r#"Perlin(scale: "m")"#), &["`scale` is a setting"]);
    for reader in [r#"Blur(input: "m")"#, r#"Expr(code: "m * 2")"#, r#""m""#] {
        let said = warnings(&with_nodes(nodes, reader));
        assert!(said.contains("only the `albedo` of this material counts"), "{reader}: {said}");
    }
    assert_eq!(warnings(&with_nodes(nodes, r#"Expr(code: "m.albedo * m.height")"#)), "");

    assert_says(
        r#"Graph(material: {"albedo": Perlin})"#,
        &["not a map", "`material: Material(albedo"],
    );
    assert_says("Material", &["at least one map"]);
    assert_says("Material(normal: Perlin)", &["it is gray"]);
    assert_says(
        r#"Graph(material: Material(height: 1), outputs: {"ao": 1})"#,
        &["gives the output \"ao\" already"],
    );
}

#[test]
fn the_builders_write_every_new_form() {
    let paint =
        GraphBuilder::new().material(Material::new().albedo(formula("$paint")).roughness(0.3));
    let draft = GraphBuilder::new()
        .param("paint", "#fff")
        .preset("red", Map::new().with("paint", "#f00"))
        .graph("paint", paint)
        .node("wall", Bricks::new())
        .material(
            Layer::new()
                .base(Material::new().albedo("#444").height("wall"))
                .top(Use::new().graph("paint"))
                .mask(Expr::new().code("wall.id > 0.5")),
        );
    let options = texgraph::Options::default().size(SIZE.0, SIZE.1).preset("red");
    let render = all_outputs(&draft.build().unwrap().compile(&options).unwrap());
    let ids = picture("Bricks(output: Id)");
    let painted = |x, y| if gray(&ids, x, y) > 0.5 { [1.0, 0.0, 0.0] } else { [68.0 / 255.0; 3] };
    assert_matches("albedo", render.main(), 1e-6, painted);
}
