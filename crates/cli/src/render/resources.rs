//! The flags that bound memory and keep results on disk.

use std::path::PathBuf;

use anyhow::{Context, Result};
use texgraph::{DiskCache, Evaluator};

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
pub struct ResourceFlags {
    /// The budget for pictures held at once, such as 500M or 2G [default: 16G]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    memory: Option<u64>,
    /// Keep costly results in this folder between runs
    #[arg(long, value_name = "DIR")]
    cache_dir: Option<PathBuf>,
    /// The most that folder may hold
    #[arg(long, value_name = "SIZE", value_parser = bytes, default_value = "4G", requires = "cache_dir")]
    cache_size: u64,
}

/// An evaluator within the flags' bounds.
pub struct Resources {
    pub evaluator: Evaluator,
    /// The budget in bytes, if one was given.
    pub memory: Option<usize>,
    pub disk_cache: Option<DiskCache>,
}

impl ResourceFlags {
    /// With `reuses`, anything is rendered after the first picture, so that a cache can be of use.
    pub fn apply(&self, mut evaluator: Evaluator, reuses: bool) -> Result<Resources> {
        let memory = self.memory.map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX));
        if let Some(memory) = memory {
            let cache = if reuses { memory / 4 } else { 0 };
            evaluator = evaluator.cache_budget(cache).memory_limit(memory - cache);
        } else if !reuses {
            evaluator = evaluator.cache_budget(0);
        }
        let open = |folder: &PathBuf| {
            DiskCache::open(folder, self.cache_size)
                .with_context(|| format!("--cache-dir {}", folder.display()))
        };
        let disk_cache = self.cache_dir.as_ref().map(open).transpose()?;
        Ok(Resources {
            evaluator: disk_cache
                .iter()
                .fold(evaluator, |evaluator, cache| cache.attach(evaluator)),
            memory,
            disk_cache,
        })
    }
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let (number, unit) =
        text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let is_unit =
        |letter: &&str| ["", "B", "IB"].iter().any(|rest| unit == format!("{letter}{rest}"));
    let power = ["K", "M", "G", "T"].iter().position(is_unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * (1_u64 << (10 * power + 10)) as f64) as u64)
        }
        _ => Err("write a size with its unit, such as 500M or 2G"),
    }
}
