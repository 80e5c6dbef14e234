//! RON as a lossless tree that recovers from errors.
//!
//! One pass over the tokens gives both how they nest, as a [`Tree`], and the values that they
//! stand for, with a fault for each mistake and a note of what those have put in doubt.
//!
//! The `ron` crate stops at the first error, drops comments and refuses more than about 60 levels.
//! So the reading is done here, and the tests hold it to that crate.

mod brackets;
mod cursor;
mod items;
mod lexer;
mod literal;
mod parser;
mod tree;

use crate::damage::Damage;
pub(crate) use literal::{places_in_string, span_in_string};
pub use tree::{Bracket, Branch, BranchKind, Child, Token, TokenKind, Tree};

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
    /// `Name(a, b)`, as `ron` writes a tuple struct or a newtype.
    Tuple(Name, Vec<Syntax>),
    /// What a mistake has left unreadable.
    Broken,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub span: Span,
    pub text: String,
}

impl Syntax {
    /// The value without the names of its tuple structs and newtypes, for where no node goes.
    pub fn plain(self) -> Self {
        let all = |items: Vec<Self>| items.into_iter().map(Self::plain).collect();
        let named = |members: Vec<(Name, Self)>| {
            members.into_iter().map(|(name, value)| (name, value.plain())).collect()
        };
        let shape = match self.shape {
            Shape::Tuple(_, mut items) if items.len() == 1 => return items.remove(0).plain(),
            Shape::Tuple(_, items) | Shape::List(items) => Shape::List(all(items)),
            Shape::Struct(name, fields) => Shape::Struct(name, named(fields)),
            Shape::Map(entries) => Shape::Map(named(entries)),
            other => other,
        };
        Self { span: self.span, shape }
    }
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
            Self::Struct(Some(name), _) | Self::Tuple(name, _) => format!("`{}(..)`", name.text),
            Self::Struct(None, _) => "brackets without a name".into(),
            Self::List(items) if items.len() == 1 => "a list of 1 value".into(),
            Self::List(items) => format!("a list of {} values", items.len()),
            Self::Map(_) => "a map".into(),
            Self::Broken => "what cannot be read".into(),
        }
    }
}

/// Reads a plain value from text that has to be sound.
pub(crate) fn parse(text: &str, nesting: usize) -> Result<Syntax, Fault> {
    let tree = Tree::parse(text, nesting, &|_| false);
    tree.faults.into_iter().next().map_or(Ok(tree.root), Err)
}
