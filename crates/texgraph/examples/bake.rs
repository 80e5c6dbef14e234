//! A build script: bakes every output of a graph to PNG when the graph, or a file that it reads,
//! has changed.
//!
//! Copy it to `build.rs`, add texgraph under `[build-dependencies]`, and take a map in with
//! `include_bytes!(concat!(env!("OUT_DIR"), "/albedo.png"))`. Cargo does not optimise build
//! scripts unless told to, so set `opt-level = 2` under `[profile.dev.build-override]` and
//! `[profile.release.build-override]`.

use std::path::PathBuf;

use texgraph::{Evaluator, Options, Request};

const GRAPH: &str = "examples/assets/stone.ron";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let graph = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(GRAPH);
    // Cargo sets it for a build script, but not for an example.
    let out = std::env::var_os("OUT_DIR")
        .map_or_else(|| std::env::temp_dir().join("texgraph-bake"), PathBuf::from);

    let program = texgraph::load(&graph)?.compile(&Options::default().size(256, 256))?;
    for file in program.files().iter().chain([&graph]) {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    for (name, texture) in Evaluator::default().render(&program, &Request::default())?.textures {
        texgraph::save(&texture, out.join(format!("{name}.png")))?;
    }
    Ok(())
}
