//! Parts of a file that make no difference.

use std::collections::HashSet;
use std::sync::Arc;

use super::params::Params;
use crate::fault::Fault;
use crate::resolve::Document;
use crate::{Diagnostic, Diagnostics};

/// `called` holds the address of each document that was used.
pub(super) fn find(
    document: &Document,
    params: &Params,
    called: &HashSet<usize>,
) -> Vec<Diagnostic> {
    let parameters =
        document.parameters.iter().filter(|parameter| !params.was_read(&parameter.name));
    let parameters = parameters.map(|parameter| {
        Fault::new(
            &parameter.location.span,
            format!("the parameter `{}` is never used", parameter.name),
        )
    });
    let faults = parameters.chain(nodes(document)).chain(graphs(document, called));
    faults.take(Diagnostics::MOST).map(|fault| fault.warning_in(&document.file)).collect()
}

fn nodes(document: &Document) -> impl Iterator<Item = Fault> {
    let mut reached = vec![false; document.entries.len()];
    let outputs = (document.named.len()..).take(document.outputs.len());
    let mut pending: Vec<usize> = outputs.chain(document.material_entry()).collect();
    while let Some(entry) = pending.pop() {
        if !std::mem::replace(&mut reached[entry], true) {
            pending.extend(&document.entries[entry].reads);
        }
    }
    let unreached = document.named.iter().zip(reached).filter(|(_, reached)| !reached);
    unreached.map(|(name, _)| {
        Fault::new(&name.span, format!("the node {:?} is used by no output", name.text))
    })
}

fn graphs(document: &Document, called: &HashSet<usize>) -> Vec<Fault> {
    let (mut faults, mut pending) = (Vec::new(), vec![document]);
    while let Some(document) = pending.pop() {
        for (name, graph) in &document.graphs {
            let Some(graph) = graph else { continue };
            if !called.contains(&Arc::as_ptr(graph).addr()) {
                faults.push(Fault::new(
                    &name.span,
                    format!("the graph {:?} is never used", name.text),
                ));
                continue;
            }
            for setting in graph.size.iter().chain(&graph.wrap) {
                let message =
                    "a local graph has the size and the wrapping of the graph that uses it";
                faults.push(Fault::new(&setting.span, message));
            }
            pending.push(graph);
        }
    }
    faults
}
