//! The library as a program uses it.

use std::sync::atomic::{AtomicUsize, Ordering};

use texgraph::draft::{GraphBuilder, Literal, Map, Ron, Wrap, formula};
use texgraph::node::{Builder, Edge, Gray, Node, Problem, Signal, node};
use texgraph::nodes::{
    Blend, BlendMode, Blur, Colorize, Convolve, Expr, Use, Voronoi, VoronoiOutput, White,
};
use texgraph::{
    Evaluator, Format, Limits, LoadedImage, Loader, Memory, Options, Rect, Request, SourceFile,
};
use texgraph_eval::EvaluatorExt;

use crate::support::*;

#[test]
fn a_typed_graph_is_the_same_as_its_text() {
    let typed = GraphBuilder::new()
        .seed(3)
        .wrap(Wrap::X)
        .param("cells", 4)
        .node(
            "a \"name\"\n",
            Voronoi::new()
                .scale((formula("$cells"), 6))
                .jitter(0.7_f32)
                .output(VoronoiOutput::Edges),
        )
        .output(
            "out",
            Blend::new()
                .base(Colorize::new().input("a \"name\"\n").stops([(0.0, "#123"), (0.5, "#fed")]))
                .top(
                    Expr::new()
                        .code("a * b")
                        .inputs(Map::new().with("a", White::new()).with("b", 0.5)),
                )
                .mask(
                    Convolve::new()
                        .input(Use::new().path("std:grunge").params(Map::new().with("scale", 2)))
                        .kernel([[0.5, 0.0, 0.5]]),
                )
                .mode(BlendMode::Screen),
        );
    let text = r##"Graph(seed: 3, wrap: X, outputs: {"out": Blend(
        base: Colorize(input: Voronoi(scale: (4, 6), jitter: 0.7, output: Edges), stops: [(0, "#123"), (0.5, "#fed")]),
        top: Multiply(a: White, b: 0.5), mode: Screen,
        mask: Convolve(input: Use(path: "std:grunge", params: {"scale": 2}), kernel: [[0.5, 0, 0.5]]),
    )})"##;
    let built = typed.build().unwrap().compile(&Options::default().size(24, 24)).unwrap();
    assert_eq!(run(&built, &Request::default()), render(text, 24, 24));
    assert_eq!(render(&typed.to_ron(), 24, 24), render(text, 24, 24));
}

#[test]
fn typed_graphs_can_be_built_in_a_loop_and_are_still_checked() {
    let twice = (0..2).fold(Ron::of(White::new()), |input, _| Ron::of(Blur::new().input(input)));
    assert_eq!(twice.to_ron(), "Blur(input: Blur(input: White))");
    assert!(
        GraphBuilder::new()
            .output("out", Blur::new())
            .build()
            .unwrap_err()
            .to_string()
            .contains("`input` is missing")
    );
    assert!(errors(&Blur::new().input(0).sigma(f64::NAN).to_ron()).contains("`sigma` takes"));
}

#[test]
fn memory_serves_graphs_and_images_in_folders() {
    let picture = render("Tiling", 12, 8);
    let files = Memory::default()
        .graph("art/main.ron", r#"Use(path: "../parts/./a.ron")"#)
        .graph("parts/a.ron", r#"Image(path: "tiles")"#)
        .image("parts/tiles", picture.clone());
    let loader = Loader::default().resolver(files);
    let program = loader.load("art/main.ron").unwrap().compile(&Options::default()).unwrap();
    assert_eq!(run(&program, &Request::default()), picture);
    assert!(loader.load("art/other.ron").unwrap_err().to_string().contains("nothing in memory"));
}

static PIXELS_COMPUTED: AtomicUsize = AtomicUsize::new(0);

node! {
    /// The pixel some way to the right.
    Ahead {
        /// What to read.
        input: Gray,
        /// How many pixels.
        by: usize = 1 => range(0, 9),
    }
}

impl Node for Ahead {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let by = self.by as i64;
        Ok(builder
            .step(Format::Gray)
            .around(self.input, Edge::Auto, move |rect| rect.shift(by, 0))
            .tiles(|tile, out| {
                PIXELS_COMPUTED.fetch_add(tile.rect.area(), Ordering::Relaxed);
                let window = tile.window(0, 0);
                for (index, (_, row)) in tile.rows(out.gray()).enumerate() {
                    row.copy_from_slice(window.row(index));
                }
            }))
    }
}

#[test]
fn a_node_of_one_s_own_parses_validates_tiles_and_caches() {
    let loader = Loader::default().node(Ahead::declaration());
    let compile = |text: &str| {
        loader.parse(SourceFile::new("own.ron", text))?.compile(&Options::default().size(16, 16))
    };
    assert!(
        compile("Ahead(input: White, by: 10)").unwrap_err().to_string().contains("from 0 to 9")
    );
    assert!(compile("Ahaed(input: White)").unwrap_err().to_string().contains("`Ahead`?"));
    let (program, evaluator) = (
        compile(&Ahead::new().input(White::new()).by(4).to_ron()).unwrap(),
        Evaluator::default().tile_size(5, 3),
    );
    for _ in 0..2 {
        assert_eq!(
            run_on(&evaluator, &program),
            region(&crate::support::compile("White", 16, 16), Rect::new(4, 0, 16, 16))
        );
    }
    assert_eq!(PIXELS_COMPUTED.load(Ordering::Relaxed), 256);
}

#[test]
fn a_node_of_one_s_own_leaves_the_built_in_library_alone() {
    node! {
        /// No noise at all.
        Fractal {
            /// What it gives instead.
            level: f32 = 0,
        }
    }
    impl Node for Fractal {
        fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
            Ok(builder.constant(self.level))
        }
    }
    let loader = Loader::default().node(Fractal::declaration());
    let own = |text: &str| {
        let graph = loader.parse(SourceFile::new("own.ron", text)).unwrap();
        run(&graph.compile(&Options::default().size(8, 8)).unwrap(), &Request::default())
    };
    assert_eq!(own("Fractal(level: 2)").samples(), [2.0; 64]);
    assert_eq!(own(r#"Use(path: "std:grunge")"#), render(r#"Use(path: "std:grunge")"#, 8, 8));
}

#[test]
fn a_low_limit_on_size_still_lets_an_image_set_it() {
    let mut limits = Limits::default();
    limits.side = 100;
    let files = Memory::default().image("small", render("White", 12, 8));
    let loader = Loader::default().resolver(files).limits(limits);
    let compile = |text| loader.parse(SourceFile::new("g.ron", text))?.compile(&Options::default());
    assert_eq!(compile(r#"Image(path: "small")"#).unwrap().frame().rect(), Rect::new(0, 0, 12, 8));
    assert!(compile("White").unwrap_err().to_string().contains("1024x1024"));
}

#[test]
fn a_time_must_be_finite() {
    let program = parse(r#"Expr(code: "$time")"#).compile(&Options::default().time(f64::NAN));
    assert!(program.unwrap_err().to_string().contains("time must be finite"));
}

#[test]
fn an_image_keeps_each_of_its_warnings() {
    let image = LoadedImage::new(render("White", 1, 1)).warning("one").warning("two");
    assert!(image.warnings().eq(["one", "two"]));
}

#[test]
fn threads_share_one_evaluator() {
    let evaluator = Evaluator::default().threads(2).unwrap().cache_budget(100_000);
    let programs = [0, 1, 2].map(|seed| {
        compile(&format!("Add(a: Blur(input: Fractal), b: Voronoi(seed: {seed}))"), 64, 64)
    });
    let expected = programs.each_ref().map(|program| run(program, &Request::default()));
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let (evaluator, programs, expected) = (&evaluator, &programs, &expected);
            scope.spawn(move || {
                for index in (thread..thread + 30).map(|step| step % 3) {
                    assert_eq!(run_on(evaluator, &programs[index]), expected[index]);
                }
            });
        }
    });
}

#[test]
fn a_heightmap_in_memory_has_its_voids_filled() {
    let mut heights = texgraph::TextureMut::new(Format::Gray, 5, 1).unwrap();
    heights.planes().gray().copy_from_slice(&[100.0, f32::NAN, 200.0, -1.0, 300.0]);
    let loader = Loader::default().resolver(Memory::default().image("land", heights.finish()));
    let source = SourceFile::new("g.ron", r#"Heightmap(path: "land", nodata: -1)"#);
    let program = loader.parse(source).unwrap().compile(&Options::default()).unwrap();
    assert!(program.warnings()[0].message.contains("2 voids"));
    let render = Evaluator::default().render(&program, &Request::default()).unwrap();
    for (found, expected) in render.main().samples().iter().zip([0.0, 0.25, 0.5, 0.75, 1.0]) {
        assert!((found - expected).abs() < 1e-5, "{found} is not {expected}");
    }
}
