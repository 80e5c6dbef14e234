//! What a kernel sees while it runs.

mod aligned;
mod edge;
mod planes;
mod rows;
mod stored;
mod tile;
mod whole;

pub use aligned::Aligned;
pub use edge::{Border, Edge};
pub use planes::{Planes, PlanesMut};
pub use rows::copy_rows;
pub use stored::{Patch, Source, Window};
pub use tile::{Tile, TileInput};
pub use whole::{Whole, Workers};
