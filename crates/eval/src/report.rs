//! What a render gives.

use std::time::Duration;

use texgraph_core::{Program, Texture};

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
    for (step, &time) in program.steps().iter().zip(step_times) {
        times[step.node] = times[step.node].map(|sum| sum + time);
    }
    let report = |(node, time): (usize, Option<Duration>)| {
        let info = &program.nodes()[node];
        let outcome = match plan.fates[info.step] {
            Fate::Unneeded | Fate::Cached(_) => Outcome::Reused,
            _ if info.duplicate => Outcome::Shared,
            _ => Outcome::Ran,
        };
        Some(NodeReport { node, outcome, time: time? })
    };
    times.into_iter().enumerate().filter_map(report).collect()
}
