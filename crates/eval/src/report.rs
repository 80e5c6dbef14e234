//! What a render gives.

use std::time::Duration;

use texgraph_lang::{Compiled, Program};
use texgraph_node::Texture;

use crate::plan::{Fate, Plan};

/// The textures asked for, and how they came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Render {
    /// Each texture with its name, in the order asked for. There is at least one.
    pub textures: Vec<(String, Texture)>,
    /// Each node that the textures depend on.
    pub nodes: Vec<NodeReport>,
    /// The most bytes of stored results that the render held at once.
    pub peak_bytes: usize,
}

impl Render {
    /// The first texture.
    pub fn main(&self) -> &Texture {
        &self.textures[0].1
    }

    /// The texture with this name.
    pub fn get(&self, name: &str) -> Option<&Texture> {
        self.textures.iter().find(|(own, _)| own == name).map(|(_, texture)| texture)
    }

    /// The number of nodes with this outcome.
    pub fn count(&self, outcome: Outcome) -> usize {
        self.nodes.iter().filter(|node| node.outcome == outcome).count()
    }
}

/// What became of one node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeReport {
    /// Its index in [`Program::nodes`].
    pub node: usize,
    /// Whether it ran.
    pub outcome: Outcome,
    /// The time in its kernels, summed over the threads.
    pub time: Duration,
}

/// Whether a node ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It ran.
    Ran,
    /// An equal node ran, and served for both.
    Shared,
    /// The cache held its result, or that of everything that needed it.
    Reused,
}

pub(crate) fn nodes(
    program: &Program,
    plan: &Plan,
    targets: impl Iterator<Item = usize>,
    step_times: &[Duration],
) -> Vec<NodeReport> {
    let mut times = vec![None; program.nodes().len()];
    let mut pending: Vec<usize> = targets.collect();
    while let Some(node) = pending.pop() {
        if times[node].replace(Duration::ZERO).is_none() {
            pending.extend(&program.nodes()[node].inputs);
        }
    }
    // A step that a node shares with its ports counts for the first of them that is needed.
    let mut stands_for: Vec<usize> = (0..times.len()).collect();
    for (node, info) in
        program.nodes().iter().enumerate().rev().filter(|&(node, _)| times[node].is_some())
    {
        if let Some(port) = info.port.as_ref().filter(|port| times[port.node].is_none()) {
            stands_for[port.node] = node;
        }
    }
    // Under `Resolution` a node runs in steps that come after that of its result.
    let mut ran = vec![false; times.len()];
    for (index, (step, &time)) in program.steps().iter().zip(step_times).enumerate() {
        let node = stands_for[step.node];
        times[node] = times[node].map(|sum| sum + time);
        ran[node] |=
            index > program.result(step.node).step && matches!(plan.fates[index], Fate::In(_));
    }
    let report = |(node, time): (usize, Option<Duration>)| {
        let result = program.result(node);
        let outcome = match plan.fates[result.step] {
            _ if ran[node] => Outcome::Ran,
            Fate::Unneeded | Fate::Cached(_) => Outcome::Reused,
            _ if result.duplicate => Outcome::Shared,
            _ => Outcome::Ran,
        };
        Some(NodeReport { node, outcome, time: time? })
    };
    times.into_iter().enumerate().filter_map(report).collect()
}
