//! `texgraph completions`.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Command, Status, console};

/// Print the script that lets a shell complete texgraph's commands and flags
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(texgraph completions bash)")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Result<Status> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Command::command(), "texgraph", &mut script);
        console::print(String::from_utf8(script)?)?;
        Ok(Status::Success)
    }
}
