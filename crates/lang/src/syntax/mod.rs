//! RON as a tree that remembers where each value stands.
//!
//! The `ron` crate gives spans only through `RawValue`, which reads a subtree again at every
//! level and refuses more than about 60 levels whatever the options say. So the reading is done
//! here, and the tests hold it to that crate.

mod parser;
mod scanner;

pub(crate) use parser::parse;
pub(crate) use scanner::span_in_string;

use texgraph_node::declare::show_number;

use crate::fault::Fault;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Syntax {
    pub span: Span,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Number(f64),
    Bool(bool),
    Text(String),
    /// A bare identifier.
    Word(String),
    /// `Name(field: value)`. The name is optional, and so are the fields.
    Struct(Option<Name>, Vec<(Name, Syntax)>),
    /// `(a, b)` or `[a, b]`, which mean the same in a graph.
    List(Vec<Syntax>),
    Map(Vec<(Name, Syntax)>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub span: Span,
    pub text: String,
}

impl Shape {
    /// Whether this is the `None` that leaves an optional field out.
    pub fn is_none(&self) -> bool {
        matches!(self, Self::Word(word) if word == "None")
    }

    /// Where inputs are expected, `["a", "b"]` is short for `{"a": "a", "b": "b"}`.
    pub fn names_as_map(self) -> Self {
        let Self::List(items) = &self else { return self };
        let pair = |item: &Syntax| match &item.shape {
            Self::Text(text) => {
                Some((Name { span: item.span.clone(), text: text.clone() }, item.clone()))
            }
            _ => None,
        };
        items.iter().map(pair).collect::<Option<_>>().map_or(self, Self::Map)
    }

    /// The value as an error message mentions it.
    pub fn describe(&self) -> String {
        match self {
            Self::Number(number) => format!("the number {}", show_number(*number)),
            Self::Bool(flag) => format!("`{flag}`"),
            Self::Text(text) => format!("{:?}", text.chars().take(60).collect::<String>()),
            Self::Word(word) => format!("`{word}`"),
            Self::Struct(Some(name), _) => format!("`{}(..)`", name.text),
            Self::Struct(None, _) => "brackets without a name".into(),
            Self::List(items) if items.len() == 1 => "a list of 1 value".into(),
            Self::List(items) => format!("a list of {} values", items.len()),
            Self::Map(_) => "a map".into(),
        }
    }
}

/// Where the next token starts, past any space and comments, in text that has been parsed.
pub(crate) fn next_token(text: &str, at: usize) -> usize {
    let mut scanner = scanner::Scanner { text, at };
    scanner.skip_space().map_or(text.len(), |()| scanner.at)
}
