//! The public API against naive references. One binary, so that it links once.

mod adaptive;
mod formats;
mod grid;
mod refusals;
mod solid;
mod support;
mod tiles;
