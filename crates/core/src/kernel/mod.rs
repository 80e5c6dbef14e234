//! What a kernel sees while it runs.

mod aligned;
mod edge;
mod finite;
mod planes;
mod rows;
mod stored;
mod tile;
mod whole;

pub use aligned::Aligned;
pub use edge::{Border, Edge};
pub use finite::make_finite;
pub use planes::{Planes, PlanesMut};
pub use rows::copy_rows;
pub(crate) use rows::{prefetch, prefetch_all};
pub use stored::{Patch, Source, Window};
pub use tile::{Tile, TileInput};
pub use whole::{Whole, Workers};
