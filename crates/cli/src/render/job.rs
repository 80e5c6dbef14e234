//! One graph, seed and tile on its way to its files.

use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rayon::prelude::*;
use texgraph::internal::{Layout, write_atomically};
use texgraph::{Encoding, Format, Graph, Options, Program, Rect, Request, Texture, Timing};

use super::resources::Resources;
use super::sink::{self, Place, Sink};
use super::summary::Summary;
use crate::console::cannot_write;
use crate::destination::Claims;
use crate::progress::Progress;

pub struct Job {
    /// Of the graph.
    pub path: PathBuf,
    pub frames: Frames,
    /// The first frame. Only a graph's first job keeps it, since thousands would add up.
    pub first: Option<Program>,
    pub request: Request,
    /// Of every file.
    pub size: (usize, usize),
    pub layout: Layout,
    /// One for each of the layout's pictures.
    pub files: Vec<File>,
    /// The path and the text of a material file.
    pub material: Option<(PathBuf, String)>,
}

/// A graph at each of its times.
pub struct Frames {
    pub graph: Graph,
    pub options: Options,
    /// `None` for a still picture.
    pub count: Option<usize>,
}

impl Frames {
    pub fn compile(&self, frame: usize) -> Result<Program> {
        let Some(count) = self.count else { return Ok(self.graph.compile(&self.options)?) };
        let program = self.graph.compile(&self.options.clone().time(frame as f64 / count as f64));
        // The diagnostics name the place in the graph, which is the same for every frame.
        if program.is_err() && frame > 0 {
            crate::console::say(format_args!("in frame {frame}:"));
        }
        Ok(program?)
    }
}

pub struct File {
    pub output: String,
    pub format: Format,
    pub encoding: Encoding,
    /// One for each frame, or one for all with a `timing`.
    pub paths: Vec<PathBuf>,
    pub timing: Option<Timing>,
}

/// Rendered textures, one for each sink, that wait to be encoded.
type Pending = Option<(Vec<Texture>, Place)>;

impl Job {
    pub fn run(mut self, resources: &Resources, summary: &mut Summary) -> Result<()> {
        let (first, progress) = (self.first.take(), Progress::new(&self.path.to_string_lossy()));
        let held = self.files.iter().map(|file| sink::held_bytes(file, self.size));
        self.request = self.request.reserve(held.fold(0, usize::saturating_add));
        let mut sinks: Vec<Sink> =
            self.files.iter().map(|file| Sink::new(file, self.size)).collect();
        let result = resources
            .evaluator
            .install(|| self.pictures(first, resources, &mut sinks, &progress, summary));
        progress.clear();
        sinks.iter().for_each(|sink| summary.wrote(&self, sink.file, sink.written));
        result?;
        // Last, so that it never names a map that is not there.
        if let Some((path, text)) = &self.material {
            write_atomically(path, |out| out.write_all(text.as_bytes()))
                .with_context(|| cannot_write(path))?;
            summary.wrote_material(&self, path);
        }
        Ok(())
    }

    pub fn claim(&self, claims: &mut Claims) -> Result<()> {
        self.first.iter().flat_map(Program::files).for_each(|path| claims.read(path));
        for file in &self.files {
            let what = format!("{:?} of {}", file.output, self.path.display());
            file.paths.iter().try_for_each(|path| claims.write(path, what.clone()))?;
        }
        let what = || format!("the material of {}", self.path.display());
        self.material.iter().try_for_each(|(path, _)| claims.write(path, what()))
    }

    /// Renders each band of each frame while the one before is encoded.
    fn pictures(
        &self,
        mut first: Option<Program>,
        resources: &Resources,
        sinks: &mut [Sink],
        progress: &Progress,
        summary: &mut Summary,
    ) -> Result<()> {
        let (count, in_graph) =
            (self.frames.count.unwrap_or(1), || self.path.display().to_string());
        let mut pending: Pending = None;
        for frame in 0..count {
            let program = first.take().map_or_else(|| self.frames.compile(frame), Ok)?;
            let bands = self.bands(&program, resources).with_context(in_graph)?;
            for (index, &band) in bands.iter().enumerate() {
                let (bar, done, total) =
                    (progress.clone(), frame * bands.len() + index, count * bands.len());
                let request = self.request.clone().region(band);
                let request =
                    request.progress(move |share| bar.set((done as f64 + share) / total as f64));
                let ((render, time), encoding) = rayon::join(
                    || timed(|| resources.evaluator.render(&program, &request)),
                    || encode(sinks, pending.take()),
                );
                summary.encoded(encoding?);
                let render = render.with_context(in_graph)?;
                summary.rendered(&program, frame, index, &render, time);
                let place = Place {
                    ends_frame: index + 1 == bands.len(),
                    in_last_frame: frame + 1 == count,
                };
                pending = Some((self.layout.textures(render)?, place));
            }
        }
        summary.encoded(encode(sinks, pending)?);
        Ok(())
    }

    fn bands(&self, program: &Program, resources: &Resources) -> Result<Vec<Rect>> {
        let streams = self.files.iter().all(|file| file.timing.is_none());
        Ok(match resources.band_bytes.filter(|_| streams) {
            Some(bytes) => resources.evaluator.bands(program, &self.request, bytes)?,
            None => vec![self.request.rect(program)?],
        })
    }
}

/// Encodes the outputs side by side, and gives the time that took.
fn encode(sinks: &mut [Sink], pending: Pending) -> Result<Duration> {
    let Some((textures, place)) = pending else { return Ok(Duration::ZERO) };
    let write = |(sink, texture): (&mut Sink, Texture)| sink.write(&texture, place);
    let (results, time) =
        timed(|| sinks.par_iter_mut().zip(textures).map(write).collect::<Vec<_>>());
    results.into_iter().collect::<Result<()>>().map(|()| time)
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}
