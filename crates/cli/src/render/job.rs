//! One graph on its way to its files.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use rayon::prelude::*;
use texgraph::{Encoding, Evaluator, Program, Request, Texture};

use super::summary::Summary;
use crate::console;
use crate::flags::is_stream;
use crate::progress::Progress;

pub struct Job {
    pub graph: PathBuf,
    pub program: Program,
    pub request: Request,
    /// One for each target of the request.
    pub files: Vec<File>,
}

pub struct File {
    pub output: String,
    pub path: PathBuf,
    pub encoding: Encoding,
}

impl Job {
    pub fn run(&self, evaluator: &Evaluator, summary: &mut Summary) -> Result<()> {
        let progress = Progress::new(&self.graph.to_string_lossy());
        let bar = progress.clone();
        let start = Instant::now();
        let render = evaluator
            .render(&self.program, &self.request.clone().progress(move |share| bar.set(share)));
        progress.clear();
        let render = render.with_context(|| self.graph.display().to_string())?;
        summary.rendered(self, &render, start.elapsed());
        let start = Instant::now();
        let pairs = self.files.par_iter().zip(&render.textures);
        let results: Vec<Result<()>> =
            evaluator.install(|| pairs.map(|(file, (_, texture))| file.write(texture)).collect());
        summary.encoded(start.elapsed());
        for ((file, (_, texture)), result) in self.files.iter().zip(&render.textures).zip(&results)
        {
            if result.is_ok() {
                summary.wrote(&self.graph, file, texture);
            }
        }
        results.into_iter().collect()
    }
}

impl File {
    fn write(&self, texture: &Texture) -> Result<()> {
        let written = if is_stream(&self.path) {
            self.encoding.write(texture, std::io::BufWriter::new(std::io::stdout().lock()))
        } else {
            self.encoding.save(texture, &self.path)
        };
        written.with_context(|| format!("cannot write {}", self.path.display()))
    }
}

/// Tells of the outputs that a single file leaves out.
pub fn mention_others(graph: &Path, program: &Program) {
    if let [(main, _), others @ ..] = program.outputs()
        && !others.is_empty()
    {
        let others: Vec<String> = others.iter().map(|(name, _)| format!("{name:?}")).collect();
        console::say(format_args!(
            "note: writing the main output, {main:?}; {} also has {}. Give -o a folder to write them all",
            graph.display(),
            others.join(", ")
        ));
    }
}
