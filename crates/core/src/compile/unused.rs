//! Named nodes and parameters that make no difference.

use super::params::Params;
use crate::graph::Document;
use crate::{Diagnostic, Diagnostics, Location, Severity};

pub(super) fn find(document: &Document, params: &Params) -> Vec<Diagnostic> {
    let mut reached = vec![false; document.entries.len()];
    let mut pending: Vec<usize> = (document.named.len()..).take(document.outputs.len()).collect();
    while let Some(entry) = pending.pop() {
        if !std::mem::replace(&mut reached[entry], true) {
            pending.extend(&document.entries[entry].reads);
        }
    }
    let parameters = (document.parameters.iter())
        .filter(|parameter| !params.was_read(&parameter.name))
        .map(|parameter| {
            (
                format!("the parameter `{}` is never used", parameter.name),
                parameter.location.clone(),
            )
        });
    let nodes =
        document.named.iter().zip(reached).filter(|(_, reached)| !reached).map(|(name, _)| {
            (
                format!("the node {:?} is used by no output", name.text),
                Location::new(&document.file, &name.span),
            )
        });
    let warning = |(message, location)| Diagnostic {
        severity: Severity::Warning,
        ..Diagnostic::error(message).at(location)
    };
    parameters.chain(nodes).take(Diagnostics::MOST).map(warning).collect()
}
