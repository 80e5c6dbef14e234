//! Lists the graphs, so that they are embedded by being there.

use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=.");
    let mut entries = Vec::new();
    for entry in fs::read_dir(".")? {
        let name = entry?.file_name().into_string().map_err(|name| format!("{name:?}"))?;
        // Editors keep locks and backups under names with a dot in front.
        if name.ends_with(".ron") && !name.starts_with('.') {
            let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/", {name:?})"#);
            entries.push(format!("({name:?}, include_str!({path}))"));
        }
    }
    if entries.is_empty() {
        return Err("the gallery has no graphs".into());
    }
    entries.sort();
    let list = format!("&[{}]", entries.join(", "));
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("graphs.rs"), list)?)
}
