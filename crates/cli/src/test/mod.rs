//! `texgraph test`.

mod junit;
mod markup;
mod page;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use texgraph::golden::Suite;

use crate::flags::{EngineFlags, GraphFlags, is_stream};
use crate::{Status, console};

/// Compare every output of graphs with the golden images beside them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  texgraph test textures/ --update\n  texgraph test textures/ --report report/"
)]
pub struct Test {
    /// Graph files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write the goldens that are missing or differ
    #[arg(long)]
    update: bool,
    /// Let each sample differ by this many 8-bit levels
    #[arg(long, value_name = "LEVELS", default_value = "0", value_parser = levels)]
    tolerance: f64,
    /// Write DIR/index.html, with the expected and actual picture of each failure
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Write the results as JUnit XML; `-` is standard output
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

fn levels(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|levels| (0.0..=255.0).contains(levels))
        .ok_or("write a number from 0 to 255")
}

impl Test {
    pub fn run(&self) -> Result<Status> {
        ensure!(!self.report.as_deref().is_some_and(is_stream), "--report takes a folder, not `-`");
        let page_path = self.report.as_ref().map(|folder| folder.join("index.html"));
        if let Some(junit) = &self.junit {
            let is_harmless = junit.extension().is_none_or(|extension| {
                !["ron", "png", "html"].iter().any(|other| extension.eq_ignore_ascii_case(other))
            });
            ensure!(is_harmless, "--junit would overwrite {}: name an .xml file", junit.display());
        }
        let suite =
            Suite::default().loader(self.graph.loader()?).evaluator(self.engine.evaluator()?);
        let report = suite
            .options(self.graph.options()?)
            .tolerance(self.tolerance)
            .update(self.update)
            .run(&self.paths);
        console::say(&report);
        if let Some(path) = &page_path {
            write(path, &page::render(&report)?)?;
        }
        let mut status = match (report.errors.is_empty(), report.passed()) {
            (false, _) => Status::BadInput,
            (true, false) => Status::Mismatch,
            (true, true) => Status::Success,
        };
        // A closed pipe is no error, but must not turn a failed run into a success.
        if let Some(Err(error)) =
            self.junit.as_ref().map(|path| write(path, &junit::render(&report)))
        {
            status = status.max(console::failure(&error));
        }
        Ok(status)
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    if is_stream(path) {
        return Ok(console::print(text.trim_end())?);
    }
    texgraph::internal::write_atomically(path, |out| out.write_all(text.as_bytes()))
        .with_context(|| console::cannot_write(path))
}
