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
mod disk_cache;
mod encode;
#[cfg(feature = "png")]
pub mod golden;
pub mod material;
mod memory;
#[cfg(feature = "mesh")]
pub mod mesh;

pub use atomic::{AtomicFile, write_atomically};
pub use disk::{Disk, load, load_image};
pub use disk_cache::DiskCache;
#[cfg(feature = "formats")]
pub use encode::{Animation, Timing};
pub use encode::{
    BandWriter, Blocks, Compression, Depth, Encoding, FileFormat, SaveError, Unseekable, save,
    to_rgba8,
};
#[cfg(feature = "image")]
pub use encode::{from_dynamic_image, to_dynamic_image};
pub use memory::Memory;
pub use texgraph_core::program::NodeInfo;
pub use texgraph_core::{
    Diagnostic, Diagnostics, FORMAT_VERSION, Format, Frame, Graph, LIBRARY, Limits, LoadedImage,
    Loader, Location, Options, OutOfMemory, Parameter, Program, Rect, Resolver, Severity, Simd,
    SourceFile, TestCase, Texture, TextureMut, declare, draft, hint, nodes, prelude as node,
};
pub use texgraph_eval::{Cancel, Evaluator, NodeReport, Outcome, Render, RenderError, Request};
