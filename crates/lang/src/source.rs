//! Graph text, and places in it.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::damage::Damage;

/// A range of bytes in a source file.
pub(crate) type Span = Range<usize>;

/// The text of a graph, and the path it is known by.
#[derive(Debug)]
pub struct SourceFile {
    path: PathBuf,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
    /// Set once the text has been found to have mistakes of syntax.
    pub(crate) damage: Option<Box<Damage>>,
}

impl SourceFile {
    /// Paths in the graph are relative to the folder of `path`, which need not exist.
    pub fn new(path: impl Into<PathBuf>, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut lines = String::with_capacity(text.len());
        // A lone carriage return ends a line too. Swapping it keeps every byte offset.
        for (index, c) in text.char_indices() {
            lines.push(if c == '\r' && !text[index + 1..].starts_with('\n') { '\n' } else { c });
        }
        Self::verbatim(path.into(), lines)
    }

    /// One whose offsets are those of `text`.
    pub(crate) fn verbatim(path: PathBuf, text: String) -> Self {
        Self { path, text, line_starts: OnceLock::new(), damage: None }
    }

    /// Whether an error at `span` may follow from a mistake of syntax.
    pub(crate) fn is_in_doubt(&self, span: &Span) -> bool {
        self.damage.as_ref().is_some_and(|damage| damage.explains(&self.text, span))
    }

    /// Decodes a file saved as UTF-8 or UTF-16. Bytes of any other encoding pass in comments; the
    /// parser refuses them anywhere else.
    pub fn decode(path: impl Into<PathBuf>, bytes: &[u8]) -> Self {
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            let (pairs, odd) = bytes.as_chunks();
            let cut_off = odd.iter().map(|_| char::REPLACEMENT_CHARACTER as u16);
            let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).chain(cut_off).collect();
            String::from_utf16_lossy(&units)
        };
        // A graph starts with an ASCII character, so a zero byte gives UTF-16 away without a mark.
        match bytes {
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Self::new(path, &utf16(u16::from_le_bytes)),
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Self::new(path, &utf16(u16::from_be_bytes)),
            _ => Self::new(path, &String::from_utf8_lossy(bytes)),
        }
    }

    /// The path given when it was made.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(index, _)| index + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }
}

/// A stretch of a graph file. It prints as `file:line:column`.
#[derive(Clone)]
pub struct Location {
    pub(crate) file: Arc<SourceFile>,
    pub(crate) span: Span,
}

impl Location {
    pub(crate) fn new(file: &Arc<SourceFile>, span: &Span) -> Self {
        Self { file: file.clone(), span: span.clone() }
    }

    /// The file.
    pub fn file(&self) -> &SourceFile {
        &self.file
    }

    /// The bytes of [`SourceFile::text`] that are meant.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.file.line_starts().partition_point(|&start| start <= self.span.start)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.file.text[self.line_span().start..self.span.start].chars().count() + 1
    }

    /// The whole line that the location starts on, with its line end.
    pub(crate) fn line_span(&self) -> Span {
        let (starts, line) = (self.file.line_starts(), self.line());
        starts[line - 1]..starts.get(line).copied().unwrap_or(self.file.text.len())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file.path.display(), self.line(), self.column())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
