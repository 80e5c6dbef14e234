//! Loaders, resolvers, diagnostics, programs and the catalogue.

use std::io;
use std::path::{Path, PathBuf};

use texgraph::declare::{Catalogue, Choice, Declaration, Field, Kind};
use texgraph::{
    Axis, Diagnostic, Diagnostics, Disk, FORMAT_VERSION, Format, Frame, Graph, Limits, LoadedImage,
    Loader, Location, Memory, NodeInfo, Options, Parameter, Program, Rect, Resolver, Severity,
    SourceFile, Texture, TextureMut,
};

use super::frozen::{Fallible, hash_outputs, path};

fn steps() -> Texture {
    let mut texture = TextureMut::new(Format::Rgb, 5, 3).unwrap();
    for (index, sample) in texture.planes().samples().iter_mut().enumerate() {
        *sample = index as f32 / 64.0;
    }
    texture.finish()
}

/// Implements only what a resolver must.
struct Archive;

impl Resolver for Archive {
    fn graph(&self, path: &Path, _limit: usize) -> io::Result<Vec<u8>> {
        match path.to_str() {
            Some("main.ron") => Ok(br#"Use(path: "part.ron")"#.to_vec()),
            Some("part.ron") => Ok(br#"Invert(input: Image(path: "steps"))"#.to_vec()),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn image(&self, _path: &Path, _color: bool) -> io::Result<LoadedImage> {
        Ok(LoadedImage::new(steps()).warning("from the archive"))
    }
}

/// Implements all that a resolver may.
struct Lowercase;

impl Resolver for Lowercase {
    fn graph(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        Archive.graph(&self.identify(path), limit)
    }

    fn main_graph(&self, _path: &Path, _limit: usize) -> io::Result<Vec<u8>> {
        Ok(br#"Use(path: "PART.RON")"#.to_vec())
    }

    fn image(&self, path: &Path, color: bool) -> io::Result<LoadedImage> {
        Archive.image(path, color)
    }

    fn identify(&self, path: &Path) -> PathBuf {
        path.to_string_lossy().to_lowercase().into()
    }
}

#[test]
fn resolvers_serve_graphs_and_images() -> Fallible {
    let memory = Memory::default()
        .graph("main.ron", r#"Use(path: "parts/../part.ron")"#)
        .graph("part.ron", r#"Invert(input: Image(path: "steps"))"#)
        .image("steps", steps());
    let loader = Loader::default;
    for loader in [
        loader().resolver(Archive),
        loader().resolver(Lowercase),
        loader().resolver(memory),
        loader().resolver(Memory::default().or(Archive)),
    ] {
        let program = loader.clone().load("main.ron")?.compile(&Options::default())?;
        assert_eq!(hash_outputs(&program)?, "a334ac105b");
    }
    let program = loader().resolver(Archive).load("main.ron")?.compile(&Options::default())?;
    let warning: &Diagnostic = &program.warnings()[0];
    assert!(warning.severity == Severity::Warning && warning.message.contains("from the archive"));
    let image = Archive.image(Path::new("steps"), true)?;
    assert!(image.texture() == &steps() && image.warnings().eq(["from the archive"]));
    Ok(())
}

#[test]
fn the_disk_and_the_limits_confine_a_graph() -> Fallible {
    let (file, options) = (path("files/parts/nested.ron"), Options::default());
    let program = texgraph::load(&file)?.compile(&options)?;
    let files: &[PathBuf] = program.files();
    assert!(["part.ron", "rgb.png"].iter().all(|name| files.iter().any(|f| f.ends_with(name))));
    let with = |disk: Disk| Loader::default().resolver(disk).load(&file)?.compile(&options);
    assert!(with(Disk::within(path("files"))?).is_ok());
    assert!(with(Disk::within(path("files/parts"))?).is_err());
    assert!(with(Disk::default().pixel_limit(10)).is_err());
    assert!(Loader::default().load(&file).is_err());

    let mut limits = Limits::default();
    let Limits { file_bytes, nesting, nodes, use_depth, formula_bytes, .. } = limits;
    let Limits { side, octaves, iterations, layers, .. } = limits;
    let found: [usize; 9] =
        [file_bytes, nesting, nodes, use_depth, formula_bytes, side, octaves, iterations, layers];
    let released = [64 << 20, 512, 250_000, 32, 64 << 10, 65_536, 32, 1_000_000, 4096];
    assert!(found.iter().zip(released).all(|(&found, released)| found >= released));
    limits.octaves = 2;
    let source = SourceFile::new("a.ron", "Fractal(octaves: 3)");
    let graph = Loader::default().limits(limits).parse(source);
    assert!(graph.and_then(|graph| graph.compile(&options)).is_err());
    Ok(())
}

#[test]
fn files_may_be_saved_in_several_ways() -> Fallible {
    let text = "\u{feff}// é\r\nPerlin(\r\tscale:\u{a0}3)\r\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let latin1 = b"// \xe9\nPerlin(scale: 3)".to_vec();
    let options = Options::default().size(9, 7);
    let expected = hash_outputs(&Graph::parse("Perlin(scale: 3)")?.compile(&options)?)?;
    for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1] {
        let graph = Loader::default().parse(SourceFile::decode("a.ron", &bytes))?;
        assert_eq!(hash_outputs(&graph.compile(&options)?)?, expected);
    }
    Ok(())
}

#[test]
fn a_mistake_has_a_place() {
    let graph = Loader::default().parse(SourceFile::new("bad.ron", "Blur(\n  input: Perlim)"));
    let errors: Diagnostics = graph.unwrap_err();
    let all: std::slice::Iter<'_, Diagnostic> = errors.iter();
    let first = &all.as_slice()[0];
    let Diagnostic { severity, message, help, location, .. } = first.clone();
    let (help, location): (Option<String>, Location) = (help, location.unwrap());
    assert!(severity == Severity::Error && help.is_some());
    assert_eq!((location.line(), location.column(), location.span()), (2, 10, 15..21));
    assert_eq!(location.file().path(), Path::new("bad.ron"));
    assert_eq!(location.to_string(), "bad.ron:2:10");
    let alone = Diagnostics::from(first.clone());
    for text in [first.render(false), first.to_string(), errors.render(false), alone.to_string()] {
        assert!(text.contains(&message));
    }
    let newer = format!(r#"Graph(version: {}, outputs: {{"a": 0}})"#, FORMAT_VERSION + 1);
    assert!(Graph::parse(&newer).is_err());
}

#[test]
fn a_program_describes_its_nodes() -> Fallible {
    let text = r#"Graph(
        size: (12, 6), seed: 4, wrap: X,
        params: {"k": Param(default: 0.5, min: 0, max: 2, doc: "Gain"), "idle": 1},
        nodes: {"lean": Ramp, "dirt": Use(path: "std:grunge")},
        outputs: {"a": Contrast(input: "lean", amount: "$k"), "b": NormalMap(input: "dirt")},
    )"#;
    let graph: Graph = Graph::parse(text)?.clone();
    assert_eq!(graph.source().text(), text);
    let parameter: &Parameter = &graph.parameters()[0];
    let Parameter { name, doc, min, max, location, .. } = parameter;
    assert_eq!((name.as_str(), doc.as_deref()), ("k", Some("Gain")));
    assert_eq!((*min, *max, location.line()), (Some(0.0), Some(2.0), 3));
    assert_eq!(parameter.default_text(), "0.5");
    assert!(graph.compile(&Options::default().set("k", 3)).is_err());

    let program: Program = graph.compile(&Options::default().time(0.5).set("k", 1.5))?;
    let frame: Frame = program.frame();
    assert_eq!((frame.width, frame.height, frame.wrap, program.seed()), (12, 6, [true, false], 4));
    assert_eq!((frame.rect(), frame.aspect()), (Rect::new(0, 0, 12, 6), 0.5));
    assert_eq!(
        Axis::BOTH.map(|axis| (frame.size(axis), frame.wraps(axis))),
        [(12, true), (6, false)]
    );
    assert_eq!((frame.pixels(0.5), frame.lengths((1.0, 1.0))), (6.0, [1.0, 0.5]));
    assert_eq!(frame.center(1), 0.125);
    assert_eq!((program.warnings().len(), program.unused().len()), (0, 1));

    let [outputs, named]: [&[(String, usize)]; 2] = [program.outputs(), program.named()];
    let find = |name: &str| named.iter().find(|named| named.0 == name).unwrap().1;
    assert!(outputs.iter().map(|(name, _)| name).eq(["a", "b"]));
    assert_eq!([0, 1].map(|at| program.format(outputs[at].1)), [Format::Gray, Format::Xyz]);
    let nodes: &[NodeInfo] = program.nodes();
    let NodeInfo { kind, name, location, parent, inputs, seams, .. } = nodes[outputs[0].1].clone();
    let kind: &'static str = kind;
    assert_eq!((kind, name, location.line(), parent), ("Contrast", None, 5, None));
    assert_eq!((inputs, seams[0]), (vec![find("lean")], Some(find("lean"))));
    assert!(nodes[find("lean")].to_string().contains("Ramp"));
    assert_eq!(
        (nodes[find("dirt")].kind, nodes[find("dirt")].name.as_deref()),
        ("Use", Some("dirt"))
    );
    assert!(nodes.iter().any(|node| node.parent == Some(find("dirt"))));
    Ok(())
}

#[test]
fn the_catalogue_describes_nodes() {
    let catalogue: &'static Catalogue = Catalogue::built_in();
    assert_eq!(Loader::default().catalogue().iter().count(), catalogue.iter().count());
    let voronoi: &Declaration = catalogue.get("Voronoi").unwrap();
    let [name, family, example]: [&'static str; 3] =
        [voronoi.name, voronoi.family, voronoi.example];
    assert!(example.contains(name) && !family.is_empty());
    assert!(voronoi.doc().starts_with(&voronoi.summary()));
    let field = |node: &str, name: &str| -> Field {
        catalogue.get(node).unwrap().fields.iter().find(|field| field.name == name).unwrap().clone()
    };
    let output = field("Voronoi", "output");
    assert_eq!((output.default, output.optional), (Some("Distance"), false));
    assert!(output.allowed().contains("Edges") && !output.doc().is_empty());
    let Kind::Choice(choices) = output.kind else { panic!("{}", output.kind) };
    assert!(choices.iter().any(|&Choice { name, doc, .. }| name == "Edges" && !doc.is_empty()));
    let stops = Kind::List(Box::new(Kind::Tuple(vec![Kind::Number, Kind::Color])));
    for (node, name, kind) in [
        ("Blur", "input", Kind::Input),
        ("Colorize", "input", Kind::GrayInput),
        ("Colorize", "stops", stops),
        ("Expr", "inputs", Kind::Inputs),
        ("Expr", "code", Kind::Text),
        ("Expr", "color", Kind::Bool),
        ("Fractal", "octaves", Kind::Integer),
        ("Fractal", "scale", Kind::Scale),
        ("Use", "path", Kind::Path),
        ("Use", "params", Kind::Arguments),
    ] {
        assert_eq!(field(node, name).kind, kind);
    }
    assert!(Kind::Inputs.is_input() && Kind::Scale.has_numbers());
}

#[test]
fn types_keep_their_traits() {
    use std::fmt::Debug;
    use std::hash::Hash;
    use texgraph::{Cancel, Evaluator, OutOfMemory, Render, RenderError, Request, SaveError};

    fn shared<T: Send + Sync + Debug + 'static>() {}
    fn cloned<T: Send + Sync + Debug + Clone + 'static>() {}
    fn key<T: Copy + Eq + Hash + Debug>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    let _ = [shared::<Program>, shared::<Evaluator>, shared::<SourceFile>];
    let _ = [cloned::<Graph>, cloned::<Loader>, cloned::<Options>, cloned::<Request>];
    let _ = [cloned::<Render>, cloned::<Texture>, cloned::<Cancel>, cloned::<Catalogue>];
    let _ = [cloned::<Disk>, cloned::<Memory>, cloned::<Limits>, cloned::<LoadedImage>];
    let _ = [key::<Rect>, key::<Frame>, key::<Format>, key::<Axis>];
    let _ = [error::<Diagnostics>, error::<RenderError>, error::<SaveError>, error::<OutOfMemory>];
}
