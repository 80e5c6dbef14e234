use std::path::PathBuf;

use crate::compile::Call;
use crate::declare::Arguments;
use crate::prelude::*;

node! {
    /// Another graph as a node.
    ///
    /// It is built at this graph's size and wrapping. A path that starts with `std:` names a graph
    /// of the built-in library.
    Use {
        /// The graph file, relative to this one.
        path: PathBuf,
        /// Values for its parameters.
        params: Arguments = {},
        /// Textures that take the place of its named nodes.
        inputs: Vec<(String, Signal)> = {},
        /// Which of its outputs to take, if not the main one.
        output: Option<String>,
        /// Picks another pattern for all its nodes at once.
        seed: Seed = 0,
    } => example(r#"Use(path: "std:grunge")"#)
}

impl Node for Use {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { path, params, inputs, output, seed } = &self;
        builder.call(&Call { path, params, inputs, output: output.as_deref(), seed: *seed })
    }
}
