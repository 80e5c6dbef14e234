//! `texgraph render`.

mod destination;
mod job;
mod summary;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use texgraph::{Compression, Depth, Encoding, FileFormat, Rect, Request};

use crate::flags::{self, EngineFlags, GraphFlags, is_stream};
use crate::{Status, console};
pub use destination::Claims;
use destination::Pattern;
use job::{File, Job};
use summary::Summary;

/// Render graphs to image files
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  texgraph render marble.ron -o marble.png\n  \
                        texgraph render bricks.ron -o maps/ --size 2048 --set rows=12")]
pub struct Render {
    /// Graph files; `-` is standard input
    #[arg(required = true, value_name = "GRAPH")]
    graphs: Vec<PathBuf>,
    /// A file for the main output, a folder/ for every output, or `-` for standard output. It may
    /// hold {graph}, {output} and {seed}
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    graph: GraphFlags,
    /// Render this output; may be repeated
    #[arg(long, value_name = "NAME")]
    output: Vec<String>,
    /// Render this named node instead of the outputs
    #[arg(long, value_name = "NAME", conflicts_with = "output")]
    node: Option<String>,
    /// Bits a sample [default: 8]
    #[arg(long, value_enum)]
    depth: Option<DepthFlag>,
    /// Write quickly, or write smaller files
    #[arg(long, value_enum, default_value = "fast")]
    compression: CompressionFlag,
    /// Render only these pixels of the full size; they may lie outside the frame
    #[arg(long, value_name = "X,Y,W,H", value_parser = flags::region, allow_hyphen_values = true)]
    region: Option<Rect>,
    #[command(flatten)]
    engine: EngineFlags,
    /// Print the files written, timings and cache counts as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DepthFlag {
    #[value(name = "8")]
    Eight,
    #[value(name = "16")]
    Sixteen,
    #[value(name = "32")]
    ThirtyTwo,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CompressionFlag {
    Fast,
    Small,
}

impl Render {
    pub fn run(&self) -> Result<Status> {
        if self.json && self.out.as_deref().is_some_and(is_stream) {
            bail!("--json and `-o -` cannot share standard output");
        }
        let (start, mut status) = (Instant::now(), Status::Success);
        let mut fail = |error: anyhow::Error| status = status.max(console::failure(&error));
        let jobs: Vec<Job> =
            self.graphs.iter().filter_map(|path| self.job(path).map_err(&mut fail).ok()).collect();
        refuse_clashes(&jobs)?;
        let mut evaluator = self.engine.evaluator()?;
        if jobs.len() == 1 {
            // Nothing would ever read what was kept.
            evaluator = evaluator.cache_budget(0);
        }
        let mut summary = Summary::new(self.json, start);
        for job in jobs {
            job.run(&evaluator, &mut summary).unwrap_or_else(&mut fail);
        }
        summary.finish(self.engine.simd(), evaluator.install(rayon::current_num_threads))?;
        Ok(status)
    }

    fn job(&self, graph: &Path) -> Result<Job> {
        let program = self.graph.compile(graph)?;
        let mut request = self.output.iter().fold(Request::default(), Request::output);
        request = self.node.iter().fold(request, Request::node);
        request = self.region.into_iter().fold(request, Request::region);
        let mut targets = request.targets(&program).with_context(|| graph.display().to_string())?;
        let pattern =
            Pattern::new(self.out.as_deref(), program.outputs().len() > 1 || self.node.is_some());
        if self.output.is_empty() && self.node.is_none() && !pattern.has("output") {
            job::mention_others(graph, &program);
            targets.truncate(1);
            request = request.output(&targets[0].0);
        }
        let stem = if is_stream(graph) {
            "stdin".into()
        } else {
            graph.file_stem().unwrap_or_default().to_string_lossy()
        };
        let seed = program.seed().to_string();
        let file = |(output, _): (String, usize)| {
            let path = pattern.fill(&[("graph", &stem), ("output", &output), ("seed", &seed)])?;
            Ok(File { encoding: self.encoding(&path)?, output, path })
        };
        let files = targets.into_iter().map(file).collect::<Result<_>>()?;
        Ok(Job { graph: graph.to_owned(), program, request, files })
    }

    fn encoding(&self, path: &Path) -> Result<Encoding> {
        let format = if is_stream(path) { FileFormat::Png } else { FileFormat::of(path)? };
        let encoding = Encoding::new(format).compression(match self.compression {
            CompressionFlag::Fast => Compression::Fast,
            CompressionFlag::Small => Compression::Small,
        });
        Ok(match self.depth {
            None => encoding,
            Some(DepthFlag::Eight) => encoding.depth(Depth::Eight)?,
            Some(DepthFlag::Sixteen) => encoding.depth(Depth::Sixteen)?,
            Some(DepthFlag::ThirtyTwo) => encoding.depth(Depth::ThirtyTwo)?,
        })
    }
}

fn refuse_clashes(jobs: &[Job]) -> Result<()> {
    let mut claims = Claims::default();
    for job in jobs {
        let read = job.program.files().iter().chain([&job.graph]);
        read.filter(|path| !is_stream(path)).for_each(|path| claims.read(path));
        for file in &job.files {
            claims.write(&file.path, format!("{:?} of {}", file.output, job.graph.display()))?;
        }
    }
    claims.finish()
}
