//! The graphs that are built into the program.

macro_rules! graphs {
    ($($name:literal),* $(,)?) => {
        &[$((concat!("std:", $name), include_str!(concat!("../library/", $name, ".ron")))),*]
    };
}

/// Each graph's path, as `Use` takes it, and its text.
pub const LIBRARY: &[(&str, &str)] =
    graphs!["cracks", "dirt", "edge_wear", "grunge", "rust", "speckles", "streaks", "wood_grain"];
