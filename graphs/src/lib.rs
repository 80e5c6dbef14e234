//! The gallery of texgraph. It depends on nothing, so an edit to a graph rebuilds only the front
//! ends that show it.

/// The file name and the text of each graph, sorted by name.
pub const GRAPHS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/graphs.rs"));
