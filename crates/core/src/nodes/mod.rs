//! Every built-in node, with the enums of its choices. `new()` starts a [builder](crate::draft::GraphBuilder).

/// Exports a family's nodes, and lists them for the catalogue in this order.
macro_rules! family {
    ($($file:ident::$node:ident,)*) => {
        $(pub use $file::$node;)*

        pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
            vec![$($node::declaration()),*]
        }
    };
}

mod cells;
mod combine;
mod fractals;
mod geometry;
mod neighbourhood;
mod noise;
mod patterns;
mod reuse;
mod shapes;
mod shared;
mod terrain;
mod tone;

pub use crate::kernel::Edge;
pub use cells::*;
pub use combine::*;
pub use fractals::*;
pub use geometry::*;
pub use neighbourhood::*;
pub use noise::*;
pub use patterns::*;
pub use reuse::*;
pub use shapes::*;
pub use terrain::*;
pub use tone::*;

pub(crate) use reuse::library;

use crate::declare::Declaration;

pub(crate) fn families() -> Vec<(&'static str, Vec<Declaration>)> {
    vec![
        ("Noise", noise::nodes()),
        ("Cells", cells::nodes()),
        ("Patterns", patterns::nodes()),
        ("Shapes", shapes::nodes()),
        ("Fractals", fractals::nodes()),
        ("Combine", combine::nodes()),
        ("Tone", tone::nodes()),
        ("Geometry", geometry::nodes()),
        ("Neighbourhood", neighbourhood::nodes()),
        ("Terrain", terrain::nodes()),
        ("Files", reuse::nodes()),
    ]
}
