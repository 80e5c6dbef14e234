//! A program written against release 0.1.0, and the graphs stored with it in `tests/release`.
//!
//! It uses only what the documentation of `texgraph` shows. If it stops compiling or a hash differs,
//! mend the library: neither this code nor its hashes are ever brought up to date.

mod builders;
mod choices;
mod custom;
mod files;
mod frozen;
mod graphs;
mod loading;
mod rendering;
