use anyhow::{Result, bail};

use crate::Status;

/// Not available yet
#[derive(clap::Args)]
pub struct Preview {}

impl Preview {
    pub fn run(&self) -> Result<Status> {
        bail!("`preview` is not available yet")
    }
}
