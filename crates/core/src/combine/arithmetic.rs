//! Two textures combined channel by channel.

use crate::prelude::*;

macro_rules! arithmetic_node {
    ($(#[doc = $doc:expr])+ $name:ident, $example:expr, $formula:expr) => {
        node! {
            $(#[doc = $doc])+
            ///
            /// It works on each colour channel, and does not clamp. Alpha is that of `a`, or else
            /// of `b`.
            $name {
                /// The first operand.
                a: Signal,
                /// The second.
                b: Signal,
            } => example($example)
        }

        impl Node for $name {
            fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
                Ok(builder.each_channel([self.a, self.b], $formula))
            }
        }
    };
}

arithmetic_node! {
    /// `a + b`.
    Add, "Add(a: Perlin, b: Circle(radius: 0.35))", |[a, b]| a + b
}

arithmetic_node! {
    /// `a - b`.
    Subtract, "Subtract(a: Voronoi(output: Second), b: Voronoi)", |[a, b]| a - b
}

arithmetic_node! {
    /// `a * b`.
    Multiply, "Multiply(a: Tiling(scale: 4), b: Simplex)", |[a, b]| a * b
}

arithmetic_node! {
    /// `a / b`, or 0 where `b` is 0.
    Divide, "Divide(a: Voronoi, b: Voronoi(output: Second))", |[a, b]| math::divide(a, b)
}

arithmetic_node! {
    /// The smaller of `a` and `b`.
    Min, "Min(a: Simplex(scale: 4), b: Simplex(scale: 4, seed: 1))", |[a, b]| min(a, b)
}

arithmetic_node! {
    /// The larger of `a` and `b`.
    Max, "Max(a: Simplex(scale: 4), b: Simplex(scale: 4, seed: 1))", |[a, b]| max(a, b)
}
