//! Files as people save and type them.

use texgraph::{Diagnostics, Loader, Options, Request, SourceFile, Texture};

use crate::support::*;

const CLEAN: &str = r##"// Café wall
Graph(
    params: {"größe": 4},
    nodes: {"石 one": Blur(input: Perlin(scale: "$größe"), sigma: 0.001)}, // naïve
    outputs: {"out": Blend(base: "石 one", top: "#b5651d", opacity: 0.5)}
)
"##;

fn read(bytes: &[u8]) -> Result<Texture, Diagnostics> {
    let graph = Loader::default().parse(SourceFile::decode("graph.ron", bytes))?;
    Ok(run(&graph.compile(&Options::default().size(16, 16))?, &Request::default()))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_pixels() {
    let marked = format!("\u{feff}{CLEAN}");
    let retyped = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("    ", "\t"),
        (": ", ":\u{a0}"),
        (")}", ",),}"),
        ("0.5", ".5"),
        ("0.001", "1e-3"),
        ("b5651d", "B5651D"),
    ];
    let mut files: Vec<Vec<u8>> =
        retyped.map(|(from, to)| CLEAN.replace(from, to).into_bytes()).into();
    files.extend(
        [marked.as_str(), CLEAN]
            .iter()
            .flat_map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]),
    );
    files.extend([
        marked.into_bytes(),
        windows_1252(&CLEAN.replace("größe", "size").replace('石', "stone")),
    ]);
    for (index, file) in files.iter().enumerate() {
        assert_eq!(read(file).unwrap(), read(CLEAN.as_bytes()).unwrap(), "variant {index}");
    }
}

#[test]
fn lines_are_counted_whatever_ends_them() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("\u{feff}// one{end}Perlin({end}\tscale: 0)");
        assert!(
            read(&utf16(&text, u16::to_le_bytes))
                .unwrap_err()
                .to_string()
                .contains("graph.ron:3:9")
        );
    }
}

#[test]
fn a_legacy_encoding_is_refused_outside_comments() {
    for text in [r#"Graph(outputs: {"café": 1})"#, "Perlin(échelle: 1)"] {
        assert!(
            read(&windows_1252(text)).unwrap_err().to_string().contains("save the file as UTF-8"),
            "{text}"
        );
    }
}

#[test]
fn each_common_slip_is_named_with_its_mend() {
    for (text, fragment) in [
        ("perlin", "did you mean `Perlin`?"),
        ("graph(outputs: {})", "did you mean `Graph`?"),
        (r##"Tiling(colours: ["#000"])"##, "did you mean `colors`?"),
        ("Voronoi(output: Colour)", "did you mean `Color`?"),
        ("Perlin(scale = 4)", "write `:`"),
        ("Circle(radius: 0,25)", "decimal comma"),
        ("Circle(center: (0,5, 0,25))", "decimal comma"),
        (r#"Circle(radius: "0,25")"#, "with a point"),
        ("Invert(input: “#fff”)", "curly quotes"),
        ("Invert(input: '#fff')", "double quotes"),
        ("Invert(input: #fff)", "colours stand in quotes"),
        ("# noise\nPerlin", "comments start with `//`"),
        (r#"{"type": "Perlin", "scale": 4}"#, "JSON"),
        ("", "empty"),
        (" // nothing yet\n", "empty"),
        ("Perlin(scale: 4, scale: 8)", "`scale` is given twice"),
        (r#"Graph(nodes: {"a": 1, "a": 2}, outputs: {"o": "a"})"#, "`a` is given twice"),
        (r#"Graph(params: {"a": 1, "a": 2}, outputs: {"o": 1, "o": 2})"#, "`o` is given twice"),
        (r#"Use(path: "std:grunge", params: {"scale": 1, "scale": 2})"#, "`scale` is given twice"),
        (r#"Graph(outputs: {out: Perlin})"#, "needs quotes"),
        ("Fill(Circle)", "always named"),
        ("Perlin(scale: $n)", "stand in quotes"),
        ("Circle(radius: 20px)", "have no unit"),
        ("Blur(input: Perlin", "never closed"),
    ] {
        let printed = errors(text);
        assert!(printed.contains(fragment), "{text}: {printed}");
    }
}
