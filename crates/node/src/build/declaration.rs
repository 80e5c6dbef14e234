//! What is known of a node before it is built.

use super::Builder;
use crate::declare::{Choice, Field, Kind, Value, paragraphs};
use crate::problem::Problem;
use crate::signal::Signal;

/// What a node does. Implement it for a struct made by [`node!`](crate::node).
pub trait Node {
    /// Adds the steps that compute the node, and gives the last of them.
    ///
    /// This runs at every compile, cached or not, so heavy tables are better made lazily. A node
    /// with a choice called `output` has a port for each value, and is built again for each one read.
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
    /// The range of its samples, as long as its inputs lie in 0..1.
    pub bounds: Option<(f32, f32)>,
    /// Whether moving its inputs does more than move its result.
    pub positional: bool,
    /// Whether it counts in pixels, so that its look changes with the size.
    pub counts_pixels: bool,
    /// The input whose ports it passes on, if it only moves pixels.
    pub moved: Option<&'static str>,
    pub(super) added_ports: Vec<Choice>,
    pub(super) doc: &'static str,
    pub(crate) build: Build,
}

impl Declaration {
    /// What [`node!`](crate::node) expands to.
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
            moved: None,
            added_ports: Vec::new(),
            doc,
            build,
        }
    }

    /// Sets [`example`](Self#structfield.example), which is otherwise the bare name.
    pub fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    /// Sets [`bounds`](Self#structfield.bounds).
    pub fn within(self, low: f32, high: f32) -> Self {
        Self { bounds: Some((low, high)), ..self }
    }

    /// Sets [`positional`](Self#structfield.positional).
    pub fn positional(self) -> Self {
        Self { positional: true, ..self }
    }

    /// Sets [`counts_pixels`](Self#structfield.counts_pixels).
    pub fn counts_pixels(self) -> Self {
        Self { counts_pixels: true, ..self }
    }

    /// Passes on every port of the input called `field`. For each one that is read, the node is built
    /// again with that port in place of the input; [`Builder::passed`] then tells which it is.
    pub fn moves(self, field: &'static str) -> Self {
        Self { moved: Some(field), ..self }
    }

    /// Documents a port that the node adds with [`Builder::port`].
    pub fn port(mut self, name: &'static str, doc: &'static str) -> Self {
        self.added_ports.push(Choice::new(name, doc));
        self
    }

    /// The ports that it always has, each with what it shows.
    pub fn ports(&self) -> Vec<(String, &'static str)> {
        let choices = self.output_ports().into_iter().map(|(name, choice)| (name, choice.doc));
        choices
            .chain(self.added_ports.iter().map(|port| (port.name.to_owned(), port.doc)))
            .collect()
    }

    /// The choices of its `output` setting, each with the name of the port that gives it.
    pub(crate) fn output_ports(&self) -> Vec<(String, &'static Choice)> {
        match self.fields.iter().find(|field| field.name == "output").map(|field| &field.kind) {
            Some(Kind::Choice(choices)) => {
                choices.iter().map(|choice| (snake_case(choice.name), choice)).collect()
            }
            _ => Vec::new(),
        }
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

/// `NormalMap` as `normal_map`.
pub fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for c in name.chars() {
        snake.extend((c.is_uppercase() && !snake.is_empty()).then_some('_'));
        snake.extend(c.to_lowercase());
    }
    snake
}
