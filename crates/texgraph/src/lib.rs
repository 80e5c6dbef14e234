//! Procedural textures from plain-text graphs: seamless, fast, and the same bits everywhere.
//!
//! ```
//! use texgraph::{Evaluator, Graph, Options, Request};
//!
//! let graph = Graph::parse(r##"Colorize(input: Fractal, stops: [(0, "#123"), (1, "#fed")])"##)?;
//! let program = graph.compile(&Options::default().size(256, 256).seed(7))?;
//! let render = Evaluator::default().render(&program, &Request::default())?;
//! let [red, green, blue, alpha] = render.main().pixel(10, 20);
//! assert!(red > 0.0 && alpha == 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Loader`] reads a [`Graph`], which compiles with [`Options`] to a [`Program`]. An
//! [`Evaluator`] renders what a [`Request`] asks of that, as [`Texture`]s.
//!
//! # Compatibility
//!
//! What these pages show keeps working in later releases. What they hide may change in any, and so
//! may the `texgraph-*` crates. The only types from other crates are those of `rayon` 1 and `image`
//! 0.25, which are both re-exported.

#![warn(unnameable_types)]

mod atomic;
mod disk;
mod disk_cache;
mod encode;
#[cfg(feature = "png")]
pub mod golden;
#[doc(hidden)]
pub mod internal;
pub mod material;
mod memory;
#[cfg(feature = "mesh")]
pub mod mesh;
mod stamp;

use atomic::write_atomically;
pub use disk::{Disk, load, load_image};
pub use disk_cache::DiskCache;
#[cfg(feature = "formats")]
pub use encode::{Animation, Timing};
pub use encode::{Blocks, Compression, Depth, Encoding, FileFormat, SaveError, save, to_rgba8};
#[cfg(feature = "image")]
pub use encode::{from_dynamic_image, to_dynamic_image};
#[cfg(feature = "image")]
pub use image;
pub use memory::Memory;
pub use rayon;
pub use texgraph_core::kernel::{Planes, PlanesMut};
pub use texgraph_core::program::NodeInfo;
pub use texgraph_core::{
    Axis, Diagnostic, Diagnostics, FORMAT_VERSION, Format, Frame, Graph, Limits, LoadedImage,
    Loader, Location, Options, OutOfMemory, Parameter, Program, Rect, Resolver, Severity, Simd,
    SourceFile, Texture, TextureMut, nodes,
};
pub use texgraph_eval::{Cancel, Evaluator, NodeReport, Outcome, Render, RenderError, Request};

// The modules below name each item, so that nothing added to an inner crate is promised by accident.

/// What is known about each node: its name, documentation, inputs and settings.
pub mod declare {
    pub use texgraph_core::declare::{Catalogue, Choice, Declaration, Field, FieldType, Kind};
}

/// Graphs written in Rust.
///
/// Each of the [`nodes`] has a builder with a method for each of its inputs and settings. What is
/// built is RON, so it is checked, and renders, just as a file does.
///
/// ```
/// use texgraph::draft::GraphBuilder;
/// use texgraph::nodes::{Blur, Perlin};
///
/// let soft = Blur::new().input(Perlin::new().scale(4)).sigma(0.02);
/// let graph = GraphBuilder::new().output("height", soft).build()?;
/// assert!(graph.source().text().contains("Blur(input: Perlin(scale: 4), sigma: 0.02)"));
/// # Ok::<(), texgraph::Diagnostics>(())
/// ```
pub mod draft {
    pub use texgraph_core::draft::{
        Arg, Draft, Formula, GraphBuilder, Input, Integer, Literal, Map, Ron, Settled, Wrap,
        formula,
    };
}

/// All that a node of your own needs. Start with [`node!`](node::node).
pub mod node {
    pub use texgraph_core::prelude::{
        Axis, Builder, Color, Edge, Format, Frame, Gray, Node, Planes, PlanesMut, Problem, Rect,
        Scale, Seed, Signal, StepBuilder, Tile, Whole, Window, choice, node, per_pixel, vectorized,
    };

    /// Arithmetic that vectorises and gives the same bits everywhere, as the platform's `sin`,
    /// `exp` and `pow` do not. It is accurate to a few units in the last place.
    pub mod math {
        pub use texgraph_core::math::{
            atan2, clamp, direction, divide, exp2, fade, length, lerp, log2, max, min, pow,
            saturate, sin_cos_turns, smoothstep,
        };
    }

    /// Randomness as a pure function of seeds and position. [`Builder::random`] gives the stream.
    pub mod random {
        pub use texgraph_core::random::{Key, RowKey, Stream, derive, unit};
    }
}
