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

mod atomic;
mod disk;
mod encode;
#[cfg(feature = "png")]
pub mod golden;
pub mod material;
#[cfg(feature = "mesh")]
pub mod mesh;

pub use atomic::write_atomically;
pub use disk::*;
pub use encode::*;
pub use texgraph_core::program::NodeInfo;
pub use texgraph_core::{
    Diagnostic, Diagnostics, FORMAT_VERSION, Format, Frame, Graph, LIBRARY, Limits, LoadedImage,
    Loader, Location, Options, OutOfMemory, Parameter, Program, Rect, Resolver, Severity, Simd,
    SourceFile, TestCase, Texture, TextureMut, declare, hint, prelude as node,
};
pub use texgraph_eval::{Cancel, Evaluator, NodeReport, Outcome, Render, RenderError, Request};
