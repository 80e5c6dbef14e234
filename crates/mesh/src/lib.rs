//! Height fields to triangle meshes.
