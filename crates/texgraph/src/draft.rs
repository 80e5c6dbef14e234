//! Graphs written in Rust.
//!
//! Each of the [`nodes`](crate::nodes) has a builder with a method for each of its inputs and
//! settings. What is built is RON, so it is checked, and renders, just as a file does.
//!
//! ```
//! use texgraph::draft::GraphBuilder;
//! use texgraph::nodes::{Blur, Perlin};
//!
//! let soft = Blur::new().input(Perlin::new().scale(4)).sigma(0.02);
//! let graph = GraphBuilder::new().output("height", soft).build()?;
//! assert!(graph.source().text().contains("Blur(input: Perlin(scale: 4), sigma: 0.02)"));
//! # Ok::<(), texgraph::Diagnostics>(())
//! ```

use texgraph_node::declare::write_node;
pub use texgraph_node::declare::{
    Arg, Draft, Formula, Input, Integer, Literal, Map, Ron, Settled, Wrap, formula,
};

use crate::{Diagnostics, Graph};

/// A whole graph being written.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct GraphBuilder {
    size: Option<String>,
    seed: Option<String>,
    wrap: Option<String>,
    params: Map,
    presets: Map,
    graphs: Map,
    nodes: Map,
    material: Option<String>,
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

    /// Adds a node that others read by giving its name as their input, or `"name.port"`.
    pub fn node(self, name: impl Into<String>, node: impl Arg<Input>) -> Self {
        Self { nodes: self.nodes.with(name, node), ..self }
    }

    /// Adds an output. The first is the main one.
    pub fn output(self, name: impl Into<String>, node: impl Arg<Input>) -> Self {
        Self { outputs: self.outputs.with(name, node), ..self }
    }

    /// Makes the maps of a material the first outputs.
    pub fn material(self, material: impl Arg<Input>) -> Self {
        Self { material: Some(material.to_ron()), ..self }
    }

    /// Adds a preset: values for some of the parameters, under a name.
    pub fn preset(self, name: impl Into<String>, values: Map) -> Self {
        Self { presets: self.presets.with(name, values), ..self }
    }

    /// Adds a local graph, which `Use` and `Iterate` take by this name as their `graph`.
    pub fn graph(self, name: impl Into<String>, graph: GraphBuilder) -> Self {
        Self { graphs: self.graphs.with(name, Local(graph)), ..self }
    }

    /// The text of a graph file.
    pub fn to_ron(&self) -> String {
        let map = |map: &Map| (!map.is_empty()).then(|| map.to_ron());
        let fields = [
            ("size", &self.size),
            ("seed", &self.seed),
            ("wrap", &self.wrap),
            ("params", &map(&self.params)),
            ("presets", &map(&self.presets)),
            ("graphs", &map(&self.graphs)),
            ("nodes", &map(&self.nodes)),
            ("material", &self.material),
            ("outputs", &map(&self.outputs)),
        ];
        write_node("Graph", &fields) + "\n"
    }

    /// The graph. If it names files or nodes of your own, give [`to_ron`](Self::to_ron) to a
    /// [`Loader`](crate::Loader) instead.
    pub fn build(&self) -> Result<Graph, Diagnostics> {
        Graph::parse(&self.to_ron())
    }
}

/// A graph inside another.
struct Local(GraphBuilder);

impl Literal for Local {
    fn to_ron(&self) -> String {
        self.0.to_ron().trim_end().to_owned()
    }
}
