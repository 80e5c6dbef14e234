//! What the targets that read text do with it.

use texgraph::{Loader, Options, SourceFile};

/// Loads and compiles a graph, and prints its errors to nowhere. Nothing may panic or hang.
pub fn load(bytes: &[u8]) {
    let graph = Loader::default().parse(SourceFile::decode("fuzz.ron", bytes));
    match graph.and_then(|graph| graph.compile(&Options::default().size(24, 16))) {
        Ok(program) => program.unused().iter().for_each(|warning| drop(warning.to_string())),
        Err(errors) => assert!(!errors.to_string().is_empty(), "a refusal must give its reason"),
    }
}
