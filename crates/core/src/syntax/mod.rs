//! RON as a tree that remembers where each value stands.
//!
//! The `ron` crate gives spans only through `RawValue`, which reads a subtree again at every
//! level and refuses more than about 60 levels whatever the options say. So the reading is done
//! here, and the tests hold it to that crate.

mod parser;
mod scanner;

pub(crate) use parser::parse;
pub(crate) use scanner::span_in_string;

use crate::source::Span;
use crate::{Diagnostic, Location, SourceFile};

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
    /// Never parsed: it takes the place of a nested or named node once that has an index.
    Link(usize),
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
            Self::Link(_) => "a node".into(),
        }
    }
}

/// Where the next token starts, past any space and comments, in text that has been parsed.
pub(crate) fn next_token(text: &str, at: usize) -> usize {
    let mut scanner = scanner::Scanner { text, at };
    scanner.skip_space().map_or(text.len(), |()| scanner.at)
}

/// A number as it would be typed.
pub(crate) fn show_number(number: f64) -> String {
    if number == 0.0 || (1e-6..1e16).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// An error at a span, before it is tied to a file.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(span: &Span, message: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into(), help: None }
    }

    /// Stands for a failure that follows from one already reported, and is not shown.
    pub fn consequence() -> Self {
        Self::new(&(0..0), "")
    }

    pub fn is_consequence(&self) -> bool {
        self.message.is_empty()
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Puts what the fault is about, such as a node and a setting, before its message.
    pub fn about(self, subject: impl std::fmt::Display) -> Self {
        if self.is_consequence() {
            return self;
        }
        Self { message: format!("{subject}: {}", self.message), ..self }
    }

    /// The error without a place, for text that is in no file.
    pub fn unplaced(self) -> Diagnostic {
        Diagnostic { help: self.help, ..Diagnostic::error(self.message) }
    }

    pub fn in_file(self, file: &std::sync::Arc<SourceFile>) -> Diagnostic {
        let location = Location::new(file, &self.span);
        self.unplaced().at(location)
    }
}
