//! What a file is, so that a picture given in place of a graph is named, and never parsed.

use std::io::{self, ErrorKind};
use std::path::Path;

use crate::SourceFile;

#[derive(Clone, Copy)]
pub(super) struct Kind {
    /// To follow "it is".
    pub name: &'static str,
    advice: &'static str,
}

const READ_IT: &str = ": a graph reads it with `Image(path: ..)`";
const SURVEY_IT: &str = ": a graph reads it with `Heightmap(path: ..)`";
const CONVERT_IT: &str = ": save it as PNG, TIFF or EXR to use it as an image";

const fn read(name: &'static str) -> Kind {
    Kind { name, advice: READ_IT }
}

const fn unread(name: &'static str) -> Kind {
    Kind { name, advice: CONVERT_IT }
}

const fn heights(name: &'static str) -> Kind {
    Kind { name, advice: SURVEY_IT }
}

const fn other(name: &'static str) -> Kind {
    Kind { name, advice: "" }
}

/// How files start, where `~` is any byte. No graph starts so.
const SIGNATURES: &[(&[&[u8]], Kind)] = &[
    (&[b"\x89PNG"], read("a PNG picture")),
    (&[b"\xff\xd8\xff"], read("a JPEG picture")),
    (&[b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"], read("a TIFF picture")),
    (&[b"v/1\x01"], read("an EXR picture")),
    (&[b"RIFF~~~~WEBP"], read("a WebP picture")),
    (&[b"BM~~~~\0\0\0\0"], read("a BMP picture")),
    (&[b"#?R"], read("an HDR picture")),
    (&[b"DDS |\0"], read("a DDS picture")),
    (&[b"GIF87a", b"GIF89a"], read("a GIF picture")),
    (&[b"\0\0~~ftypavi"], unread("an AVIF picture")),
    (&[b"\0\0~~ftyphe", b"\0\0~~ftypmif1", b"\0\0~~ftypmsf1"], unread("a HEIF picture")),
    (&[b"\xff\x0a", b"\0\0\0\x0cJXL "], unread("a JPEG XL picture")),
    (&[b"\0\0\0\x0cjP  ", b"\xff\x4f\xff\x51"], unread("a JPEG 2000 picture")),
    (&[b"II\xbc"], unread("a JPEG XR picture")),
    (&[b"8BPS"], unread("a Photoshop document")),
    (&[b"gimp xcf"], unread("a GIMP document")),
    (&[b"\xabKTX "], unread("a KTX texture")),
    (&[b"qoif\0"], unread("a QOI picture")),
    (&[b"\0\0\x01\0~\0"], unread("an icon")),
    (&[b"%PDF-", b"%!PS"], unread("a PDF or PostScript document")),
    (&[b"ncols ", b"NCOLS "], heights("an ESRI grid of heights")),
    (&[b"\0\0~~ftyp"], other("a video or a camera's raw file")),
    (&[b"PK\x03\x04", b"\x1f\x8b"], other("a compressed archive")),
    (&[b"glTF~\0"], other("a glTF model")),
];

/// Files that have no signature.
const EXTENSIONS: &[(&str, Kind)] = &[
    ("tga", read("a TGA picture")),
    ("r16", read("an R16 picture")),
    ("raw", heights("raw samples")),
    ("hgt", heights("an SRTM grid of heights")),
];

pub(super) fn of(start: &[u8]) -> Option<Kind> {
    let matches = |signature: &&[u8]| {
        let is_same = |(wanted, found): (&u8, &u8)| *wanted == b'~' || wanted == found;
        signature.len() <= start.len() && signature.iter().zip(start).all(is_same)
    };
    let known = SIGNATURES.iter().find(|(signatures, _)| signatures.iter().any(matches));
    known.map(|(_, kind)| *kind).or_else(|| match start {
        [b'P', b'1'..=b'7' | b'F' | b'f', b'\n' | b' ', b'0'..=b'9' | b'#' | b'W', ..] => {
            Some(unread("a Netpbm picture"))
        }
        _ => {
            let text = String::from_utf8_lossy(&start[..start.len().min(1024)]);
            let is_markup = text.trim_start_matches('\u{feff}').trim_start().starts_with('<');
            (is_markup && text.contains("<svg")).then_some(unread("an SVG drawing"))
        }
    })
}

#[cfg(feature = "png")]
pub(super) fn is_readable_picture(start: &[u8]) -> bool {
    of(start).is_some_and(|kind| kind.advice == READ_IT)
}

/// Fails, saying what the file is instead, if it is plainly no graph. Whatever might be a graph,
/// even one with mistakes, is left to the parser.
pub fn expect_graph(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let unsigned = || {
        let extension = path.extension().unwrap_or_default();
        let named = EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
        named.map_or(other("a binary file"), |(_, kind)| *kind)
    };
    match of(bytes).or_else(|| is_binary(bytes).then(unsigned)) {
        Some(Kind { name, advice }) => {
            let message = format!("it is {name}, not a graph{advice}");
            Err(io::Error::new(ErrorKind::InvalidData, message))
        }
        None => Ok(()),
    }
}

fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(512)];
    let is_utf8 = !str::from_utf8(start).is_err_and(|error| error.error_len().is_some());
    if is_utf8 && !start.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()) {
        return false;
    }
    // It may yet be UTF-16, and comments and strings may hold anything.
    let source = SourceFile::decode("", start);
    let text = source.text();
    let end = ["//", "/*"].iter().filter_map(|opening| text.find(opening)).min();
    let code = text[..end.unwrap_or(text.len())].split('"').step_by(2).flat_map(str::chars);
    let odd = code.clone().filter(|c| !c.is_ascii_graphic() && !c.is_whitespace()).count();
    odd >= 2 && 4 * odd >= code.count()
}
