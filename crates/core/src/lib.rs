//! The graph model of texgraph: reading and validating graph files, and every node with its
//! kernel. This crate starts no threads and opens no files.
//!
//! Text becomes a [`Graph`], which [compiles](Graph::compile) for one size, seed and set of
//! parameters to a [`Program`]: a list of steps that an evaluator runs.
//!
//! Depend on `texgraph` instead: only what that crate re-exports is kept compatible.

// A choice that is not exported could not be given to its node's builder.
#![warn(unnameable_types)]

pub mod color;
mod compile;
pub mod declare;
mod diagnostic;
pub mod draft;
pub mod edit;
mod formula;
mod geometry;
mod graph;
pub mod kernel;
mod limits;
mod loader;
pub mod math;
pub mod nodes;
pub mod program;
pub mod random;
mod samples;
mod simd;
mod source;
mod suggest;
mod syntax;
mod texture;

pub use compile::Options;
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use geometry::{Axis, Frame, Rect};
pub use graph::{Graph, Parameter, TestCase};
pub use limits::Limits;
pub use loader::{LoadedImage, Loader, Resolver};
pub use nodes::library::LIBRARY;
pub use program::Program;
pub use samples::Recycler;
pub use simd::Simd;
pub use source::{Location, SourceFile};
pub use suggest::hint;
pub use texture::{Format, OutOfMemory, Texture, TextureMut};

/// The newest version of the graph format that this release reads.
pub const FORMAT_VERSION: u32 = 1;

/// Differs between any two builds whose kernels might.
pub const BUILD: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("TEXGRAPH_SOURCE_HASH"));

/// Everything that a built-in node's source file needs. `texgraph::node` is a part of it.
pub mod prelude {
    pub use crate::color::Color;
    pub(crate) use crate::compile::Constant;
    pub use crate::compile::{Builder, Gray, Problem, Signal, StepBuilder};
    pub use crate::declare::{Declaration, Node, Scale, Seed};
    pub use crate::kernel::{Border, Edge, Planes, PlanesMut, Source, Tile, Whole, Window};
    pub use crate::math::{self, lerp, max, min, saturate};
    pub use crate::{Axis, Format, Frame, Rect, Simd, choice, node, per_pixel, random, vectorized};
}
