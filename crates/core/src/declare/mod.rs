//! A node is declared once, beside its kernel. Parsing, validation, cache keys and the reference
//! all follow from that declaration.

mod catalogue;
mod field;
mod kind;
mod macros;
mod scale;

pub use catalogue::Catalogue;
pub use field::Field;
pub(crate) use kind::Argument;
pub use kind::{Arguments, Choice, FieldType, Kind, Seed, Value};
pub use scale::Scale;

use crate::compile::{Builder, Problem, Signal};

/// What a node does. Implement it for a struct made by [`node!`](crate::node).
pub trait Node {
    /// Adds the steps that compute the node, and gives the last of them.
    ///
    /// This runs at every compile, cached or not, so heavy tables are better made lazily.
    fn build(self, builder: &mut Builder<'_>) -> Result<Signal, Problem>;
}

pub(crate) type Build = fn(Vec<Value>, &mut Builder<'_>) -> Result<Signal, Problem>;

/// A node's name, documentation, inputs and settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// The name used in graphs.
    pub name: &'static str,
    /// The heading it is listed under.
    pub family: &'static str,
    /// Its inputs and settings.
    pub fields: Vec<Field>,
    /// A graph that shows what it does.
    pub example: &'static str,
    // The next three tell the property tests what to expect of the node.
    /// The range of its samples, as long as its inputs lie in 0..1.
    #[doc(hidden)]
    pub bounds: Option<(f32, f32)>,
    /// Whether moving its inputs does more than move its result.
    #[doc(hidden)]
    pub positional: bool,
    /// Whether it counts in pixels, so that its look changes with the size.
    #[doc(hidden)]
    pub counts_pixels: bool,
    doc: &'static str,
    pub(crate) build: Build,
}

impl Declaration {
    #[doc(hidden)]
    pub fn new(name: &'static str, doc: &'static str, fields: Vec<Field>, build: Build) -> Self {
        Self {
            name,
            family: "",
            fields,
            example: name,
            bounds: None,
            positional: false,
            counts_pixels: false,
            doc,
            build,
        }
    }

    /// Sets [`example`](Self#structfield.example), which is otherwise the bare name.
    pub fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    /// Sets [`bounds`](Self#structfield.bounds).
    #[doc(hidden)]
    pub fn within(self, low: f32, high: f32) -> Self {
        Self { bounds: Some((low, high)), ..self }
    }

    /// Sets [`positional`](Self#structfield.positional).
    #[doc(hidden)]
    pub fn positional(self) -> Self {
        Self { positional: true, ..self }
    }

    /// Sets [`counts_pixels`](Self#structfield.counts_pixels).
    #[doc(hidden)]
    pub fn counts_pixels(self) -> Self {
        Self { counts_pixels: true, ..self }
    }

    /// The documentation, as Markdown with a line a paragraph.
    pub fn doc(&self) -> String {
        paragraphs(self.doc)
    }

    /// The first paragraph of the documentation.
    pub fn summary(&self) -> String {
        self.doc().lines().next().unwrap_or_default().to_owned()
    }
}

/// Joins the lines of a doc comment into paragraphs.
fn paragraphs(comment: &str) -> String {
    let join = |paragraph: &str| paragraph.split_whitespace().collect::<Vec<_>>().join(" ");
    comment.split("\n\n").map(join).collect::<Vec<_>>().join("\n\n")
}
