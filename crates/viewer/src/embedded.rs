//! The files that are built into the binary, each with its path.

pub const PAGE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/page.rs"));
