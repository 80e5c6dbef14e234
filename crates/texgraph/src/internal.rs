//! What the command, the viewer and the tests share with the library. Any release may change it.

pub use texgraph_lang::edit;
#[cfg(feature = "mesh")]
pub use texgraph_mesh::{HeightField, MeshOptions};
pub use texgraph_node::api::hint;

pub use crate::atomic::{AtomicFile, write_atomically};
pub use crate::encode::{BandWriter, Unseekable};
pub use crate::library::LIBRARY;
#[cfg(feature = "formats")]
pub use crate::material::layout::{Layout, LayoutError, Picture, material_extension};
pub use crate::stamp::Stamp;

/// Whether `name`, put in a file's name, leaves the file in its folder on every system.
pub fn fits_in_file_name(name: &str) -> bool {
    !name.contains(|c: char| c.is_control() || "/\\:".contains(c))
}
