//! Other files as nodes.

mod image;
pub(crate) mod library;
mod use_graph;

pub use image::Content as ImageKind;
pub use image::Filter as ImageFilter;

family! {
    image::Image,
    use_graph::Use,
}
