use anyhow::{Result, bail};

use crate::Status;

/// Not available yet
#[derive(clap::Args)]
pub struct Mesh {}

impl Mesh {
    pub fn run(&self) -> Result<Status> {
        bail!("`mesh` is not available yet")
    }
}
