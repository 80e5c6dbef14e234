//! Runs the Rust samples of the manual as documentation tests.
#![cfg(doctest)]
#![doc = include_str!("../README.md")]
#![doc = include_str!("../docs/architecture.md")]
#![doc = include_str!("../docs/embedding.md")]
#![doc = include_str!("../docs/golden-tests.md")]
#![doc = include_str!("../docs/meshes.md")]
