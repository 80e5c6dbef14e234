//! Images and other graphs as nodes.

mod heightmap;
mod image;
mod iterate;
mod resolution;
mod use_graph;

pub use image::Content as ImageKind;
pub use image::Filter as ImageFilter;

family! {
    image::Image,
    heightmap::Heightmap,
    use_graph::Use,
    iterate::Iterate,
    resolution::Resolution,
}
