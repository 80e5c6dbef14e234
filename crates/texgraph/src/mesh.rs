//! Height fields as triangle meshes.

pub use texgraph_mesh::*;
