use anyhow::{Result, bail};

use crate::Status;

/// Not available yet
#[derive(clap::Args)]
pub struct View {}

impl View {
    pub fn run(&self) -> Result<Status> {
        bail!("`view` is not available yet")
    }
}
