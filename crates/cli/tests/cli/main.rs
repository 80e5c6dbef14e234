//! The `texgraph` binary, run as users run it.

mod inspect;
mod render;
mod support;
