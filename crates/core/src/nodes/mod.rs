//! Every built-in node: a folder a family, a file an operation, and a line in the family's list.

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
