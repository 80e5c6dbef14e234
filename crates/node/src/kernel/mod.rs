//! What a kernel sees while it runs.

mod aligned;
mod border;
mod finite;
mod rows;
mod sibling;
mod stored;
mod tile;
mod whole;

pub use aligned::Aligned;
pub use border::Border;
pub use finite::make_finite;
pub use rows::{copy_rows, prefetch, prefetch_all};
pub use sibling::Sibling;
pub use stored::{Patch, Source, Window};
pub use tile::{Tile, TileInput};
pub use whole::{Whole, Workers};
