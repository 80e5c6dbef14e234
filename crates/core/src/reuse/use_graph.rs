use std::path::PathBuf;

use crate::prelude::*;

node! {
    /// Another graph as a node.
    ///
    /// It is built at this graph's size and wrapping. Its outputs and then its named nodes are
    /// ports, and if its outputs have the usual names it is a material.
    Use {
        /// The graph file, relative to this one. `std:` starts the name of a built-in graph.
        path: Option<PathBuf>,
        /// In place of `path`: a name under `graphs`.
        graph: Option<String>,
        /// One of its `presets`.
        preset: Option<String>,
        /// Values for its parameters. They win over those of `preset`.
        params: Arguments = {},
        /// Textures or materials that take the place of its named nodes.
        inputs: Vec<(String, Signal)> = {},
        /// Which of its outputs to take, if not the main one.
        output: Option<String>,
        /// Picks another pattern for all its nodes at once.
        seed: Seed = 0,
    } => example(r#"Use(path: "std:grunge")"#)
}

impl Node for Use {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let mut call = Call::default();
        (call.path, call.graph) = (self.path.as_deref(), self.graph.as_deref());
        (call.preset, call.params) = (self.preset.as_deref(), Some(self.params));
        (call.inputs, call.output, call.seed) =
            (self.inputs, self.output.as_deref(), Some(self.seed));
        let result = builder.call(&call)?;
        builder.forward_ports(result);
        Ok(result)
    }
}
