//! `texgraph render`.

mod batch;
mod encoding;
mod job;
mod plan;
mod resources;
mod sink;
mod summary;
mod watch;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use texgraph::material::Target;
use texgraph::{Cancel, Loader, Rect};

use crate::destination::Claims;
use crate::flags::{self, EngineFlags, GraphFlags, is_stream};
use crate::{Status, console};
use batch::BatchFlags;
use encoding::EncodingFlags;
use job::Job;
use resources::{ResourceFlags, Resources};
use summary::Summary;

/// Four digits number them all.
const MOST_FRAMES: u16 = 10_000;

/// Render graphs to image files
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  texgraph render marble.ron -o marble.png\n  \
                        texgraph render bricks.ron -o maps/ --size 2048 --set rows=12\n  \
                        texgraph render bricks.ron -o maps/ --target godot\n  \
                        texgraph render reptile.ron -o skin.gif --frames 50 --size 256")]
pub struct Render {
    /// Graph files; `-` is standard input
    #[arg(required = true, value_name = "GRAPH")]
    graphs: Vec<PathBuf>,
    /// A file for the main output, a folder/ for every output, or `-` for standard output. It may
    /// hold {graph}, {output}, {seed}, {frame}, {column} and {row}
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
    #[command(flatten)]
    encoding: EncodingFlags,
    /// Pack the material's maps for an engine, with a material file for glTF and Godot
    #[arg(long, value_enum, value_name = "ENGINE", conflicts_with_all = ["node", "frames"])]
    target: Option<TargetFlag>,
    /// Render N frames as $time runs from 0 towards 1, to numbered files or one .gif or .apng
    #[arg(long, value_name = "N", value_parser = frames)]
    frames: Option<u16>,
    /// The frames a second of a GIF or APNG [default: 25]
    #[arg(long, value_name = "N", requires = "frames")]
    fps: Option<u16>,
    /// Render only these pixels of the full size; they may lie outside the frame
    #[arg(long, value_name = "X,Y,W,H", value_parser = flags::region, allow_hyphen_values = true)]
    region: Option<Rect>,
    /// Keep running, and render again whenever a graph or a file that it reads changes
    #[arg(long)]
    watch: bool,
    /// Print the files written, timings and cache counts as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: BatchFlags,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TargetFlag {
    Gltf,
    Godot,
    Unity,
    Unreal,
}

impl From<TargetFlag> for Target {
    fn from(flag: TargetFlag) -> Self {
        match flag {
            TargetFlag::Gltf => Self::Gltf,
            TargetFlag::Godot => Self::Godot,
            TargetFlag::Unity => Self::Unity,
            TargetFlag::Unreal => Self::Unreal,
        }
    }
}

fn frames(text: &str) -> Result<u16, String> {
    let count = text.parse().ok().filter(|count| (1..=MOST_FRAMES).contains(count));
    count.ok_or_else(|| format!("write a whole number from 1 to the limit of {MOST_FRAMES} frames"))
}

impl Render {
    pub fn run(&self) -> Result<Status> {
        let to_stream = self.out.as_deref().is_some_and(is_stream);
        ensure!(!(self.json && to_stream), "--json and `-o -` cannot share standard output");
        let repeats = self.watch || self.frames.is_some();
        let reuses = repeats || self.graphs.len() * self.batch.variants()?.len() > 1;
        let resources = self.resources.apply(self.engine.evaluator()?, reuses, repeats)?;
        if !self.watch {
            return self.once(&self.graph.loader()?, &resources, &Cancel::default());
        }
        ensure!(
            !to_stream && !self.graphs.iter().any(|path| is_stream(path)),
            "--watch needs files, not `-`"
        );
        // No change to a file would mend a bad flag.
        self.graph.options()?;
        watch::forever(&self.graph.disk()?, |loader, cancel| {
            if let Err(error) = self.once(loader, &resources, cancel) {
                console::failure(&error);
            }
            console::say("waiting for a change; Ctrl-C stops");
        })
    }

    fn once(&self, loader: &Loader, resources: &Resources, cancel: &Cancel) -> Result<Status> {
        let (start, mut status) = (Instant::now(), Status::Success);
        let mut fail = |error: anyhow::Error| {
            // What was cancelled is about to be done again.
            if !cancel.is_cancelled() {
                status = status.max(console::failure(&error));
            }
        };
        let jobs = self.jobs(loader, cancel, &mut fail)?;
        let mut summary = Summary::new(self.json, start);
        for job in jobs {
            job.run(resources, &mut summary).unwrap_or_else(&mut fail);
        }
        if let Some(error) = resources.disk_cache.as_ref().and_then(|cache| cache.take_failure()) {
            console::say(format_args!("warning: cannot write to the --cache-dir: {error}"));
        }
        if self.watch && !self.json {
            console::say(summary.counts());
        }
        summary
            .finish(self.engine.simd(), resources.evaluator.install(rayon::current_num_threads))?;
        Ok(status)
    }

    /// This process's share of the jobs. All are planned, so that every shard refuses a clash.
    fn jobs(
        &self,
        loader: &Loader,
        cancel: &Cancel,
        mut fail: impl FnMut(anyhow::Error),
    ) -> Result<Vec<Job>> {
        let (variants, options) = (self.batch.variants()?, self.graph.options()?);
        let (mut jobs, mut claims) = (Vec::new(), Claims::default());
        for (index, path) in self.graphs.iter().enumerate() {
            claims.read(path);
            let owns = |variant: usize| self.batch.owns(index * variants.len() + variant);
            let planned = flags::load(loader, path).and_then(|graph| {
                let job =
                    |(index, &variant)| self.job(path, (&graph, &options), variant, index == 0);
                variants.iter().enumerate().map(job).collect::<Result<Vec<Job>>>()
            });
            match planned {
                Err(error) if (0..variants.len()).any(owns) => fail(error),
                Err(_) => {}
                Ok(planned) => {
                    for (variant, job) in planned.into_iter().enumerate() {
                        job.claim(&mut claims)?;
                        jobs.extend(
                            owns(variant)
                                .then(|| Job { request: job.request.cancel(cancel), ..job }),
                        );
                    }
                }
            }
        }
        claims.finish()?;
        Ok(jobs)
    }
}
