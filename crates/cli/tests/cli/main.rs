//! The `texgraph` binary, run as users run it.

mod files;
mod golden;
mod inspect;
mod mesh;
mod preview;
mod render;
mod support;
#[cfg(feature = "viewer")]
mod view;
