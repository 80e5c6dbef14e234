//! The typed builders: each node with each of its methods, and whole graphs.

use std::path::Path;

use texgraph::draft::{
    Arg, Draft, Formula, GraphBuilder, Input, Integer, Literal, Map, Ron, Settled, Wrap, formula,
};
use texgraph::nodes::*;
use texgraph::{Graph, Options};

use super::frozen::{Fallible, hash_outputs};

/// Calls each method, and expects what is built to be read back as that node.
macro_rules! builders {
    ($($node:ident { $($field:ident: $value:expr),* })*) => {$(
        let draft: $node<Draft> = $node::new()$(.$field($value))*;
        assert_eq!(<$node<Settled>>::declaration().name, stringify!($node));
        assert_built(stringify!($node), &[$(stringify!($field)),*], draft);
    )*};
}

fn assert_built(name: &str, fields: &[&str], node: impl Arg<Input>) {
    let text = node.to_ron();
    assert!(text.starts_with(name) && fields.iter().all(|field| text.contains(field)), "{text}");
    GraphBuilder::new().node("a", 0.5).output("out", node).build().unwrap();
}

#[test]
fn every_node_has_its_builder() {
    builders! {
        White { seed: 1 }
        Perlin { scale: (2, 3), seed: 1, phase: 0.5 }
        Value { scale: (2, 3), seed: 1, phase: 0.5 }
        Simplex { scale: (2, 3), seed: 1, phase: 0.5 }
        Fractal { scale: (2, 3), octaves: 1, persistence: 0.5, lacunarity: 0.5,
            basis: Basis::Perlin, kind: FractalKind::Fbm, seed: 1, phase: 0.5 }
        Voronoi { scale: (2, 3), jitter: 0.5, output: VoronoiOutput::Distance,
            metric: Metric::Euclidean, points: [(0, 0.5)], colors: ["#123"],
            antialias: true, seed: 1, phase: 0.5 }
        Tiling { kind: TilingKind::Square, scale: (2, 3), output: TilingOutput::Color,
            colors: ["#123"], antialias: true, seed: 1 }
        Ramp { angle: 0.5, kind: RampKind::Linear, center: (0, 0.5), radius: 0.5 }
        Bricks { kind: BricksKind::Running, scale: (2, 3), ratio: 0.5,
            output: BricksOutput::Height, mortar: 0.5, bevel: 0.5,
            profile: BevelProfile::Linear, corner: 0.5, offset: 0.5, offset_jitter: 0.5,
            uneven: 0.5, uneven_rows: 0.5, shrink: 0.5, sink: 0.5, tilt: 0.5, seed: 1 }
        Weave { kind: WeaveKind::Plain, scale: (2, 3), output: WeaveOutput::Height,
            width: 0.5, uneven: 0.5, seed: 1 }
        Truchet { kind: TruchetKind::Arcs, scale: (2, 3), output: TruchetOutput::Mask,
            width: 0.5, turned: 0.5, seed: 1 }
        Waves { shift: "a", kind: WavesKind::Sine, scale: 0.5, angle: 0.5, width: 0.5,
            amount: 0.5, phase: 0.5 }
        Scratches { count: 0.5, length: 0.5, width: 0.5, angle: 0.5, vary_angle: 0.5,
            bend: 0.5, taper: 0.5, uneven: 0.5, seed: 1 }
        Anisotropic { scale: 0.5, stretch: 0.5, angle: 0.5, octaves: 1,
            persistence: 0.5, seed: 1 }
        Circle { center: (0, 0.5), radius: 0.5 }
        Rectangle { center: (0, 0.5), size: (0, 0.5), corner: 0.5, angle: 0.5 }
        Star { points: 1, center: (0, 0.5), radius: 0.5, inner: 0.5, angle: 0.5 }
        Polygon { sides: 1, center: (0, 0.5), radius: 0.5, angle: 0.5, points: [(0, 0.5)] }
        Segment { from: (0, 0.5), to: (0, 0.5), radius: 0.5 }
        Union { a: "a", b: "a", smooth: 0.5 }
        Intersection { a: "a", b: "a", smooth: 0.5 }
        Difference { a: "a", b: "a", smooth: 0.5 }
        Fill { input: "a", grow: 0.5, softness: 0.5 }
        Outline { input: "a", width: 0.5, softness: 0.5 }
        Contours { input: "a", spacing: 0.5, width: 0.5, zero_width: 0.5,
            side: ContoursSide::Both, softness: 0.5 }
        Mandelbrot { center: (0, 0.5), span: 0.5, iterations: 1, tone: EscapeTone::Linear,
            samples: 1 }
        Julia { c: (0, 0.5), center: (0, 0.5), span: 0.5, iterations: 1,
            tone: EscapeTone::Linear, samples: 1 }
        Add { a: "a", b: "a" }
        Subtract { a: "a", b: "a" }
        Multiply { a: "a", b: "a" }
        Divide { a: "a", b: "a" }
        Min { a: "a", b: "a" }
        Max { a: "a", b: "a" }
        Blend { base: "a", top: "a", mask: "a", mode: BlendMode::Normal, opacity: 0.5 }
        Mix { a: "a", b: "a", mask: "a" }
        HeightBlend { base: "a", top: "a", lift: "a", softness: 0.5,
            output: HeightBlendOutput::Height }
        Channel { input: "a", channel: ChannelName::Red }
        Combine { red: "a", green: "a", blue: "a", alpha: "a", color: true }
        Expr { inputs: Map::new(), code: "a", color: true, seed: 1 }
        Brightness { input: "a", amount: 0.5 }
        Contrast { input: "a", amount: 0.5 }
        Invert { input: "a" }
        Opacity { input: "a", amount: "a" }
        Grayscale { input: "a" }
        Colorize { input: "a", stops: [(0, "#123")], interpolation: Interpolation::Linear,
            space: ColorSpace::Srgb }
        Levels { input: "a", from: (0, 0.5), to: (0, 0.5), gamma: 0.5, clamp: true }
        Curve { input: "a", points: [(0, 0.5)], smooth: true }
        Threshold { input: "a", level: 0.5 }
        Smoothstep { input: "a", from: 0.5, to: 0.5 }
        Quantize { input: "a", levels: 1 }
        Normalize { input: "a" }
        Hsv { input: "a", hue: "a", saturation: "a", value: "a" }
        SrgbToLinear { input: "a" }
        LinearToSrgb { input: "a" }
        Translate { input: "a", offset: (0, 0.5), edge: Edge::Auto }
        Transform { input: "a", offset: (0, 0.5), angle: 0.5, scale: (2, 3), shear: (0, 0.5),
            center: (0, 0.5), edge: Edge::Auto }
        Repeat { input: "a", count: (2, 3), mirror: true }
        Mirror { input: "a", axis: MirrorAxis::X, center: (0, 0.5), flip: true }
        Kaleidoscope { input: "a", segments: 1, center: (0, 0.5), angle: 0.5,
            edge: Edge::Auto }
        Polar { input: "a", direction: PolarDirection::ToRings, center: (0, 0.5),
            radius: 0.5, angle: 0.5, edge: Edge::Auto }
        Warp { input: "a", map: "a", amount: 0.5, limit: 0.5, edge: Edge::Auto }
        DirectionalWarp { input: "a", map: "a", angle_map: "a", amount: 0.5, angle: 0.5,
            middle: 0.5, edge: Edge::Auto }
        Displace { input: "a", x: "a", y: "a", amount: (2, 3), middle: 0.5,
            edge: Edge::Auto }
        Sample { input: "a", uv: "a", id: "a", span: (2, 3), angle: 0.5, vary_offset: 0.5,
            vary_angle: 0.5, angle_step: 0.5, edge: Edge::Auto, seed: 1 }
        Scatter { input: "a", mask: "a", density: "a", size_map: "a", angle_map: "a",
            scale: (2, 3), jitter: 0.5, stagger: 0.5, count: 1, size: (2, 3), angle: 0.5,
            vary_size: 0.5, vary_angle: 0.5, vary_value: 0.5, blend: ScatterBlend::Max,
            output: ScatterOutput::Value, seed: 1 }
        MakeSeamless { input: "a", border: 0.5, softness: 0.5 }
        DirectionalBlur { input: "a", length: 0.5, angle: 0.5,
            profile: BlurProfile::Even, edge: Edge::Auto }
        SlopeBlur { input: "a", map: "a", amount: 0.5, mode: SlopeBlurMode::Blur,
            samples: 1, limit: 0.5, edge: Edge::Auto }
        Blur { input: "a", sigma: 0.5, edge: Edge::Auto }
        Sharpen { input: "a", amount: 0.5, sigma: 0.5, edge: Edge::Auto }
        EdgeDetect { input: "a", sigma: 0.5, amount: 0.5, edge: Edge::Auto }
        Emboss { input: "a", angle: 0.5, sigma: 0.5, amount: 0.5, edge: Edge::Auto }
        Convolve { input: "a", kernel: [[1]], normalize: true, edge: Edge::Auto }
        Dilate { input: "a", radius: 0.5, edge: Edge::Auto }
        Erode { input: "a", radius: 0.5, edge: Edge::Auto }
        Distance { input: "a", signed: true, threshold: 0.5, limit: 0.5 }
        Bevel { input: "a", width: 0.5, profile: BevelProfile::Linear,
            side: BevelSide::Inside, softness: 0.5, threshold: 0.5, edge: Edge::Auto }
        FloodFill { input: "a", output: FloodFillOutput::Id, fill_gaps: true,
            threshold: 0.5, seed: 1 }
        NormalMap { input: "a", height: 0.5, convention: Convention::OpenGl,
            edge: Edge::Auto }
        NormalBlend { base: "a", detail: "a", mask: "a", amount: 0.5 }
        AmbientOcclusion { input: "a", height: 0.5, radius: 0.5, amount: 0.5,
            edge: Edge::Auto }
        Curvature { input: "a", height: 0.5, radius: 0.5, output: CurvatureOutput::Both,
            edge: Edge::Auto }
        Diffuse { input: "a", alpha: 0.5, layers: 1, kernel: [[1]], edge: Edge::Auto }
        DiffusionNoise { alpha: 0.5, layers: 1, octaves: 1, kernel: [[1]],
            curve: ReliefCurve::Exp, gain: 0.5, seed: 1 }
        Relief { input: "a", curve: ReliefCurve::Exp, gain: 0.5 }
        Terraces { input: "a", steps: 1, riser: 0.5, amount: 0.5 }
        HydraulicErosion { input: "a", amount: 0.5, scale: 1, detail: 0.5,
            deposition: 0.5, roughness: 0.5, angle: 0.5, height: 0.5, sea_level: 0.5,
            seed: 1, output: ErosionOutput::Height }
        ThermalErosion { input: "a", angle: 0.5, distance: 0.5, height: 0.5,
            output: ErosionOutput::Height }
        Slope { input: "a", height: 0.5, edge: Edge::Auto }
        Hillshade { input: "a", height: 0.5, angle: 0.5, elevation: 0.5,
            edge: Edge::Auto }
        Image { path: "a", kind: ImageKind::Color, filter: ImageFilter::Linear,
            edge: Edge::Auto }
        Use { inputs: Map::new(), path: "a", params: Map::new(), output: "a", seed: 1 }
    }
}

/// A value with a spelling of its own.
struct Dozen;

impl Literal for Dozen {
    fn to_ron(&self) -> String {
        "12".to_owned()
    }
}

impl Arg<Integer> for Dozen {}

#[test]
fn a_typed_graph_keeps_its_bits() -> Fallible {
    let cells: Formula = formula("$cells * 2");
    let soft = (0..2).fold(Ron::of(White::default()), |input, _| Ron::of(Blur::new().input(input)));
    let sum =
        Expr::new().code(String::from("a + b")).inputs(Map::new().with("a", "soft").with("b", 0.5));
    let grunge = Use::new().path(Path::new("std:grunge")).params(Map::new().with("scale", 2_u8));
    let draft = GraphBuilder::new()
        .size(37, 23)
        .seed(3)
        .wrap(Wrap::X)
        .param("cells", 2_usize)
        .param("tint", "#c84")
        .node("soft", soft)
        .node("a.b", Voronoi::new().scale((cells, 6_i64)).jitter(0.7_f32).seed(Dozen))
        .output("mixed", Blend::new().base("a.b").top("$tint").mask(sum).mode(BlendMode::Screen))
        .output("tinted", Colorize::new().input(grunge).stops(vec![(0.0, "#123"), (0.5, "#fed")]))
        .output("flat", formula("$cells / 8"));
    for graph in [draft.build()?, Graph::parse(&draft.to_ron())?] {
        assert_eq!(hash_outputs(&graph.compile(&Options::default())?)?, "941aa59b1a");
    }
    Ok(())
}
