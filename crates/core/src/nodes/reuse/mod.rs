//! Other files as nodes.

pub(crate) mod library;
mod use_graph;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![use_graph::Use::declaration()]
}
