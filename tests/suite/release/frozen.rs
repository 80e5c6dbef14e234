//! Reading the lists in `tests/release`, and the hash that they hold.

use std::path::{Path, PathBuf};

use texgraph::{Disk, Evaluator, Format, Loader, Options, Program, Request, SourceFile, Texture};

pub type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("release").join(name)
}

/// Holds every line of a list to `check`, and reports all that fail. The count tells of lost lines.
pub fn each_line(list: &str, count: usize, check: impl Fn(&str) -> Fallible) {
    let text = std::fs::read_to_string(path(list)).unwrap();
    let lines = (1..).zip(text.lines());
    let cases: Vec<_> =
        lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#')).collect();
    let failure = |&(number, line): &(usize, &str)| {
        check(line).err().map(|error| format!("tests/release/{list}:{number}: {line}\n  {error}"))
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}\n{} cases differ", failures.join("\n"), failures.len());
    assert_eq!(cases.len(), count, "cases in {list}");
}

fn short(hash: blake3::Hash) -> String {
    hash.to_hex()[..10].to_owned()
}

/// A hash of the bits of some numbers.
pub fn hash_numbers(numbers: impl IntoIterator<Item = f32>) -> String {
    short(blake3::hash(&numbers.into_iter().flat_map(f32::to_le_bytes).collect::<Vec<u8>>()))
}

/// A hash of the name, format, size and samples of each texture.
pub fn hash<'a>(textures: impl IntoIterator<Item = (&'a str, &'a Texture)>) -> String {
    const FORMATS: [Format; 5] =
        [Format::Gray, Format::Rgb, Format::Rgba, Format::Xyz, Format::Xyzw];
    let mut bytes = Vec::new();
    for (name, texture) in textures {
        let format = FORMATS.iter().position(|&format| format == texture.format());
        bytes.extend(
            format!("{name} {format:?} {} {}\n", texture.width(), texture.height()).bytes(),
        );
        bytes.extend(texture.samples().iter().flat_map(|sample| sample.to_le_bytes()));
    }
    short(blake3::hash(&bytes))
}

/// The hash of every output.
pub fn hash_outputs(program: &Program) -> Fallible<String> {
    let names = program.outputs().iter().map(|(name, _)| name);
    let request = names.fold(Request::default(), |request, name| request.output(name));
    let render = Evaluator::default().render(program, &request)?;
    Ok(hash(render.textures.iter().map(|(name, texture)| (name.as_str(), texture))))
}

/// The hash of a `.ron` file in `tests/release`, or of a graph's text, with options such as
/// `size=37x23 seed=2 time=0.5 cells=6`.
pub fn hash_graph(options: &str, graph: &str) -> Fallible<String> {
    let mut given = Options::default();
    for option in options.split_whitespace() {
        given = match option.split_once('=').ok_or("an option has no `=`")? {
            ("size", size) => {
                let (width, height) = size.split_once('x').ok_or("a size has no `x`")?;
                given.size(width.parse()?, height.parse()?)
            }
            ("seed", seed) => given.seed(seed.parse()?),
            ("time", time) => given.time(time.parse()?),
            (name, value) => given.set(name, value),
        };
    }
    let loader = Loader::default().resolver(Disk::default());
    let graph = if graph.ends_with(".ron") {
        loader.load(path(graph))?
    } else {
        loader.parse(SourceFile::new(path("case.ron"), graph))?
    };
    hash_outputs(&graph.compile(&given)?)
}

/// The hash of one tree of `nodes.txt`, amid the named nodes that it may read.
pub fn hash_tree(wrap: &str, tree: &str) -> Fallible<String> {
    const INPUTS: &str = r##"
        "g1": Simplex(scale: 3, seed: 1), "g2": Perlin(scale: 4, seed: 2),
        "g3": Value(scale: 5, seed: 3), "g4": Simplex(scale: 2, seed: 4),
        "c1": Colorize(input: "g1", stops: [(0.1, "#d02010"), (0.5, "#20c040"), (0.9, "#3040f0")]),
        "c2": Combine(red: "g2", green: "g3", blue: "g4"),
        "a1": Colorize(input: "g3", stops: [(0.1, "#f0a01020"), (0.9, "#1060f0")]),
        "a2": Colorize(input: "g2", stops: [(0.3, "#20e080"), (0.7, "#c0209000")]),
        "n1": NormalMap(input: "g1"), "n2": NormalMap(input: "g2"),
    "##;
    let graph = format!(r#"Graph(wrap: {wrap}, nodes: {{{INPUTS}}}, outputs: {{"out": {tree}}})"#);
    hash_graph("size=37x23", &graph)
}
