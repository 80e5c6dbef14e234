//! A node is declared once, beside its kernel. Parsing, validation, cache keys and the reference
//! all follow from that declaration.

mod edge;
mod field;
mod heights;
mod kind;
mod literal;
mod macros;
mod other_space;
mod scale;
mod stage;
mod value;

pub use edge::Edge;
pub use field::Field;
pub use heights::{HeightEncoding, HeightReading, RawSample};
pub use kind::{Choice, Kind, show_number};
pub use literal::{Arg, Formula, Input, Integer, Literal, Map, Ron, formula};
pub use other_space::OtherSpace;
pub use scale::Scale;
pub use stage::{Draft, Settled, Stage, Wrap, write_node};
pub use value::{Arguments, Deferred, FieldType, Purpose, Seed, Value};

/// Joins the lines of a doc comment into paragraphs.
pub(crate) fn paragraphs(comment: &str) -> String {
    let join = |paragraph: &str| paragraph.split_whitespace().collect::<Vec<_>>().join(" ");
    comment.split("\n\n").map(join).collect::<Vec<_>>().join("\n\n")
}
