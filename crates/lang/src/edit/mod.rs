//! Small edits to the text of a graph, which keep its comments and layout.

mod layout;
mod outline;
mod shorthand;
mod template;
mod values;
mod wiring;

pub use outline::{Input, Node, Outline, Setting, Value};

use texgraph_node::Limits;
use texgraph_node::engine::NodeSet;

use crate::source::Span;
use crate::syntax::{self, Name, Shape, Syntax};

/// The way to a value: the names of the fields and map entries that hold it, outermost first, such
/// as `nodes`, `cracks`, `scale`. A bare tree stands at `outputs`, `out`.
pub type Place = Vec<String>;

/// The place with these steps.
pub fn place<const N: usize>(steps: [&str; N]) -> Place {
    steps.map(str::to_owned).into()
}

/// Why an edit was not made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// The graph, or a value given for it, is not RON.
    #[error("the text cannot be read: {0}")]
    Syntax(String),
    /// Nothing that the edit applies to is written there.
    #[error("there is no {what} at {}", .place.join(" > "))]
    #[non_exhaustive]
    Missing {
        /// What was looked for.
        what: &'static str,
        /// Where.
        place: Place,
    },
    /// The edit would break the graph.
    #[error("{0}")]
    Refused(String),
}

type Result<T> = std::result::Result<T, EditError>;

/// The text of a graph, being edited. It needs sound syntax, but the graph may have other errors.
/// An edit that fails leaves the text as it was.
#[derive(Clone)]
pub struct Editor {
    text: String,
    root: Syntax,
    catalogue: NodeSet,
}

impl Editor {
    /// Reads `text`, whose nodes are those of `catalogue`.
    pub fn new(text: &str, catalogue: &impl AsRef<NodeSet>) -> Result<Self> {
        Ok(Self {
            root: parse(text)?,
            text: text.to_owned(),
            catalogue: catalogue.as_ref().clone(),
        })
    }

    /// The text, with the edits so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn all_or_nothing<T>(&mut self, edit: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut draft = self.clone();
        let result = edit(&mut draft)?;
        *self = draft;
        Ok(result)
    }

    /// Makes replacements that do not overlap. New lines end as the others do.
    fn splice(&mut self, mut changes: Vec<(Span, String)>) -> Result<()> {
        let crlf = self.text.contains("\r\n");
        changes.extend(shorthand::expansions(&self.root, &self.text, &changes));
        changes.sort_by_key(|(span, _)| (span.start, span.end));
        for (span, new) in changes.into_iter().rev() {
            let new = if crlf { new.replace("\r\n", "\n").replace('\n', "\r\n") } else { new };
            self.text.replace_range(span, &new);
        }
        self.root = parse(&self.text)?;
        Ok(())
    }

    fn is_bare(&self) -> bool {
        !matches!(&self.root.shape, Shape::Struct(name, _) if name.as_ref().is_none_or(|name| name.text == "Graph"))
    }

    fn find(&self, place: &[String]) -> Option<&Syntax> {
        let steps = match place {
            _ if !self.is_bare() => place,
            [outputs, out, steps @ ..] if outputs == "outputs" && out == "out" => steps,
            _ => return None,
        };
        steps.iter().try_fold(&self.root, |syntax, step| match &syntax.shape {
            Shape::List(items) => items.get(step.parse::<usize>().ok()?),
            _ => member(syntax, step),
        })
    }

    fn get(&self, place: &[String]) -> Result<&Syntax> {
        self.find(place).ok_or_else(|| missing("value", place))
    }
}

impl std::fmt::Debug for Editor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Editor").field(&self.text).finish()
    }
}

fn parse(text: &str) -> Result<Syntax> {
    let root = syntax::parse(text, Limits::default().nesting);
    let mut root = root.map_err(|fault| EditError::Syntax(fault.message))?;
    shorthand::read_as_maps(&mut root);
    Ok(root)
}

fn missing(what: &'static str, place: &[String]) -> EditError {
    EditError::Missing { what, place: place.to_vec() }
}

/// The fields of a struct or the entries of a map.
fn members(syntax: &Syntax) -> &[(Name, Syntax)] {
    match &syntax.shape {
        Shape::Struct(_, members) | Shape::Map(members) => members,
        _ => &[],
    }
}

fn member<'a>(syntax: &'a Syntax, name: &str) -> Option<&'a Syntax> {
    members(syntax).iter().find(|(own, _)| own.text == name).map(|(_, value)| value)
}

/// The operation, if this is a node written out where an input is expected.
fn kind(syntax: &Syntax) -> Option<&str> {
    match &syntax.shape {
        Shape::Word(word) if !syntax.shape.is_none() => Some(word),
        Shape::Struct(Some(name), _) => Some(&name.text),
        _ => None,
    }
}

fn within(place: &[String], step: &str) -> Place {
    place.iter().map(String::as_str).chain([step]).map(str::to_owned).collect()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
