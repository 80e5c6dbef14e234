//! Other files as nodes.

mod image;
pub(crate) mod library;
mod use_graph;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![image::Image::declaration(), use_graph::Use::declaration()]
}
