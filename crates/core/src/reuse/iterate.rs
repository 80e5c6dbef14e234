use std::path::PathBuf;

use crate::prelude::*;

node! {
    /// Runs a graph several times, each time on the result of the last.
    ///
    /// Each result takes the place of the graph's named node `"input"`, and `$index` counts the
    /// rounds from 0. A graph with a `material` hands on all its maps. Every round counts against
    /// the limit on nodes.
    Iterate {
        /// The graph file, relative to this one.
        path: Option<PathBuf>,
        /// In place of `path`: a name under `graphs`.
        graph: Option<String>,
        /// How many rounds there are.
        times: u32 => slider(0, 16),
        /// What the first round starts from. Without it, the graph's own `"input"` serves.
        input: Option<Signal> => with_ports(),
        /// One of the graph's `presets`.
        preset: Option<String>,
        /// Values for its parameters.
        params: Arguments = {},
        /// What takes the place of its other named nodes, in every round.
        inputs: Vec<(String, Signal)> = {},
        /// Picks another pattern for all its nodes at once.
        seed: Seed = 0,
    } => example(
        r#"Graph(
    graphs: {
        "stir": Graph(
            nodes: {"input": 0.5},
            outputs: {"out": Warp(input: "input", map: Perlin(scale: "3 + $index", seed: "$index"))},
        ),
    },
    outputs: {"out": Iterate(graph: "stir", times: 6, input: Tiling(scale: 6))},
)"#
    )
}

impl Node for Iterate {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.inputs.iter().any(|(name, _)| name == "input") {
            return Err(Problem::new("inputs", "each round's result takes the place of \"input\"")
                .help("give what the first round starts from as `input`"));
        }
        let mut call = Call::default();
        (call.path, call.graph) = (self.path.as_deref(), self.graph.as_deref());
        (call.preset, call.params, call.seed) =
            (self.preset.as_deref(), Some(self.params), Some(self.seed));
        let mut result = self.input;
        for index in 0..self.times {
            let handed_on = result.map(|result| ("input".to_owned(), result));
            (call.inputs, call.index) =
                (self.inputs.iter().cloned().chain(handed_on).collect(), Some(index));
            result = Some(builder.call(&call)?);
        }
        let result = result
            .ok_or_else(|| Problem::new("times", "0 rounds give nothing without an `input`"))?;
        builder.forward_ports(result);
        Ok(result)
    }
}
