//! Terrain nodes.
