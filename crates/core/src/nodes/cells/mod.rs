//! The plane cut into cells, each the ground nearest to one site.

mod border;
mod paint;
mod search;
mod sites;
mod tiling;
mod voronoi;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![voronoi::Voronoi::declaration(), tiling::Tiling::declaration()]
}
