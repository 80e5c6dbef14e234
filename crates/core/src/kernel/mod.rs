//! What a kernel sees while it runs.

mod edge;
mod planes;
mod stored;
mod tile;
mod whole;

pub use edge::{Border, Edge};
pub use planes::{Planes, PlanesMut};
pub use stored::{Patch, Source, Window};
pub use tile::{Tile, TileInput};
pub use whole::{Whole, Workers};
