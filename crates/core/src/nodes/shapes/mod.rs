//! Signed distance fields, and the nodes that combine and draw them.

mod boolean;
mod draw;
mod field;
mod polygon;
mod primitives;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        primitives::Circle::declaration(),
        primitives::Rectangle::declaration(),
        polygon::Star::declaration(),
        polygon::Polygon::declaration(),
        primitives::Segment::declaration(),
        boolean::Union::declaration(),
        boolean::Intersection::declaration(),
        boolean::Difference::declaration(),
        draw::Fill::declaration(),
        draw::Outline::declaration(),
        draw::Contours::declaration(),
    ]
}
