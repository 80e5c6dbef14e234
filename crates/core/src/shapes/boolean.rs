//! Distance fields combined as sets.

use crate::prelude::*;

macro_rules! boolean_node {
    ($(#[doc = $doc:expr])+ $name:ident, $example:expr, $signs:expr) => {
        node! {
            $(#[doc = $doc])+
            $name {
                /// A signed distance.
                a: Gray,
                /// Another.
                b: Gray,
                /// Rounds the joint, wherever the two distances differ by less than this.
                smooth: f32 = 0 => range(0, 1000).slider(0, 0.3),
            } => example($example)
        }

        impl Node for $name {
            fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
                Ok(combine(builder, self.a, self.b, self.smooth, $signs))
            }
        }
    };
}

boolean_node! {
    /// The ground inside either of two shapes.
    Union, "Contours(input: Union(a: Circle(radius: 0.2), b: Segment(from: (0.15, 0.5), to: (0.85, 0.5)), smooth: 0.1))", [1.0, 1.0]
}

boolean_node! {
    /// The ground inside both of two shapes.
    Intersection, "Contours(input: Intersection(a: Circle, b: Star(radius: 0.45)))", [-1.0, -1.0]
}

boolean_node! {
    /// The ground inside `a` and outside `b`.
    Difference, "Contours(input: Difference(a: Circle, b: Circle(center: (0.65, 0.4))))", [-1.0, 1.0]
}

/// Each operation is a union, with shapes turned inside out by their `signs` and back by the first.
fn combine(builder: &mut Builder, a: Gray, b: Gray, smooth: f32, signs: [f32; 2]) -> Signal {
    let inverse = if smooth > 1e-20 { 1.0 / smooth } else { 0.0 };
    let combined = builder.each_channel([*a, *b], move |[a, b]| {
        let (a, b) = (a * signs[0], b * signs[1]);
        let overlap = max(smooth - (a - b).abs(), 0.0);
        (min(a, b) - overlap * overlap * inverse * 0.25) * signs[0]
    });
    combined.with_slope(a.slope().filter(|_| a.slope() == b.slope()))
}
