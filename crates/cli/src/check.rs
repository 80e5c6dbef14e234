use std::path::PathBuf;

use anyhow::Result;

use crate::flags::GraphFlags;
use crate::{Status, console};

/// Find the errors in graphs without rendering them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  texgraph check graphs/*.ron")]
pub struct Check {
    /// Graph files; `-` is standard input
    #[arg(required = true, value_name = "GRAPH")]
    graphs: Vec<PathBuf>,
    #[command(flatten)]
    graph: GraphFlags,
}

impl Check {
    pub fn run(&self) -> Result<Status> {
        let mut status = Status::Success;
        for path in &self.graphs {
            match self.graph.compile(path) {
                Ok(_) => console::say(format_args!("{}: ok", path.display())),
                Err(error) => status = status.max(console::failure(&error)),
            }
        }
        Ok(status)
    }
}
