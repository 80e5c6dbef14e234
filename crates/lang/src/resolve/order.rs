//! The order in which entries can be built, and the cycles that prevent it.

use std::collections::HashSet;

use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use super::Document;
use crate::Diagnostics;
use crate::fault::Fault;

/// The most names of a cycle worth printing.
const SHOWN: usize = 24;

pub(super) fn sort(document: &Document, errors: &mut Diagnostics) -> Vec<usize> {
    let mut reads = DiGraph::<(), (), usize>::default();
    for _ in &document.entries {
        reads.add_node(());
    }
    for (index, entry) in document.entries.iter().enumerate() {
        reads.extend_with_edges(entry.reads.iter().map(|&input| (index, input)));
    }
    let mut order = Vec::with_capacity(document.entries.len());
    // Components come with inputs first, and finding them takes no recursion.
    for component in kosaraju_scc(&reads) {
        match component[..] {
            [only] if !reads.contains_edge(only, only) => order.push(only.index()),
            _ if errors.is_full() => {}
            _ => errors.report(&document.file, cycle(document, &reads, &component)),
        }
    }
    order
}

fn cycle(
    document: &Document,
    reads: &DiGraph<(), (), usize>,
    component: &[NodeIndex<usize>],
) -> Fault {
    // Named nodes come first, and only a name can close a cycle.
    let start = component.iter().copied().min().unwrap_or_default();
    let members: HashSet<_> = component.iter().copied().collect();
    let inside = EdgeFiltered::from_fn(reads, |edge| members.contains(&edge.target()));
    let closes = |node| reads.contains_edge(node, start);
    let path = astar(&inside, start, closes, |_| 1, |_| 0).map_or(Vec::new(), |(_, path)| path);
    let mut names: Vec<String> = (path.iter().chain([&start]))
        .filter_map(|entry| document.named.get(entry.index()))
        .map(|name| format!("{:?}", name.text))
        .collect();
    if names.len() > SHOWN {
        let hidden = SHOWN - 2..names.len() - 2;
        names.splice(hidden.clone(), [format!("({} more)", hidden.len())]);
    }
    let message = format!("the nodes form a cycle: {}", names.join(" -> "));
    Fault::new(&document.named[start.index()].span, message)
        .help("a node cannot read its own result")
}
