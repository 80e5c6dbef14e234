use anyhow::{Result, bail};

use crate::Status;

/// Not available yet
#[derive(clap::Args)]
pub struct Sheet {}

impl Sheet {
    pub fn run(&self) -> Result<Status> {
        bail!("`sheet` is not available yet")
    }
}
