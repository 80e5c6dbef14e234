//! The plane cut into cells, each the ground nearest to one site.

mod border;
mod leaf;
mod paint;
mod pixels;
mod search;
mod sites;
mod tiling;
mod voronoi;

pub use sites::Metric;
pub use tiling::Output as TilingOutput;
pub use tiling::Shape as TilingKind;
pub use voronoi::Output as VoronoiOutput;

family! {
    voronoi::Voronoi,
    tiling::Tiling,
}
