//! Graphs written in Rust.
//!
//! Each node has a builder with a method for each of its inputs and settings. What is built is
//! RON, so it is checked, and renders, just as a file does.

mod literal;

pub use literal::{Arg, Formula, Input, Integer, Literal, Map, Ron, formula};

use crate::{Diagnostics, Graph};

crate::choice! {
    /// The axes along which a graph tiles.
    pub enum Wrap {
        /// Both.
        Both,
        /// Across only.
        X,
        /// Down only.
        Y,
        /// Neither.
        None,
    }
}

/// What the fields of a node's struct hold.
#[doc(hidden)]
pub trait Stage {
    type Field<T>;
}

/// A node as its `build` gets it: each field has its value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settled;

/// A node being written: each field has what was given for it, if anything.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Draft;

impl Stage for Settled {
    type Field<T> = T;
}

impl Stage for Draft {
    type Field<T> = Option<String>;
}

/// A whole graph being written.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct GraphBuilder {
    size: Option<String>,
    seed: Option<String>,
    wrap: Option<String>,
    params: Map,
    nodes: Map,
    outputs: Map,
}

impl GraphBuilder {
    /// A graph with nothing in it yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets its own size.
    pub fn size(self, width: usize, height: usize) -> Self {
        Self { size: Some((width, height).to_ron()), ..self }
    }

    /// Sets its own seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed.to_ron()), ..self }
    }

    /// Sets the axes along which it tiles.
    pub fn wrap(self, wrap: Wrap) -> Self {
        Self { wrap: Some(wrap.to_ron()), ..self }
    }

    /// Adds a parameter, which a [`formula`] can then use.
    pub fn param(self, name: impl Into<String>, default: impl Literal) -> Self {
        Self { params: self.params.with(name, default), ..self }
    }

    /// Adds a node that others read by giving its name as their input.
    pub fn node(self, name: impl Into<String>, node: impl Arg<Input>) -> Self {
        Self { nodes: self.nodes.with(name, node), ..self }
    }

    /// Adds an output. The first is the main one.
    pub fn output(self, name: impl Into<String>, node: impl Arg<Input>) -> Self {
        Self { outputs: self.outputs.with(name, node), ..self }
    }

    /// The text of a graph file.
    pub fn to_ron(&self) -> String {
        let map = |map: &Map| (!map.is_empty()).then(|| map.to_ron());
        let (params, nodes, outputs) = (map(&self.params), map(&self.nodes), map(&self.outputs));
        let settings = [("size", &self.size), ("seed", &self.seed), ("wrap", &self.wrap)];
        node(
            "Graph",
            &[&settings[..], &[("params", &params), ("nodes", &nodes), ("outputs", &outputs)]]
                .concat(),
        ) + "\n"
    }

    /// The graph. If it names files or nodes of your own, give [`to_ron`](Self::to_ron) to a
    /// [`Loader`](crate::Loader) instead.
    pub fn build(&self) -> Result<Graph, Diagnostics> {
        Graph::parse(&self.to_ron())
    }
}

/// A node with the fields that were given.
#[doc(hidden)]
pub fn node(name: &str, fields: &[(&str, &Option<String>)]) -> String {
    let given: Vec<String> = fields
        .iter()
        .filter_map(|(field, value)| Some(format!("{field}: {}", value.as_ref()?)))
        .collect();
    if given.is_empty() {
        name.to_owned()
    } else {
        literal::enclose(&format!("{name}("), &given, ")")
    }
}
