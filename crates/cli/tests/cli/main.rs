//! The `texgraph` binary, run as users run it.

mod files;
mod inspect;
mod mesh;
mod preview;
mod render;
mod support;
#[cfg(feature = "viewer")]
mod view;
