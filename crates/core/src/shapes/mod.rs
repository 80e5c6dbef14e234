//! Signed distance fields, and the nodes that combine and draw them.

mod boolean;
mod draw;
mod field;
mod polygon;
mod primitives;

pub use draw::Side as ContoursSide;

family! {
    primitives::Circle,
    primitives::Rectangle,
    polygon::Star,
    polygon::Polygon,
    primitives::Segment,
    boolean::Union,
    boolean::Intersection,
    boolean::Difference,
    draw::Fill,
    draw::Outline,
    draw::Contours,
}
