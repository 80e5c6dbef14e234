//! One graph on its way to its files.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use rayon::prelude::*;
use texgraph::material::{Map, Material, Target};
use texgraph::{
    Animation, AtomicFile, Encoding, Evaluator, Format, Graph, Options, Program, Render, Request,
    SaveError, Texture, Timing, write_atomically,
};

use super::summary::Summary;
use crate::flags::is_stream;
use crate::progress::Progress;

pub struct Job {
    /// Of the graph.
    pub path: PathBuf,
    pub frames: Frames,
    pub request: Request,
    /// Of every file.
    pub size: (usize, usize),
    pub target: Option<Target>,
    /// One for each of [`Job::textures`].
    pub files: Vec<File>,
    /// The path and the text of a material file.
    pub material: Option<(PathBuf, String)>,
}

/// A graph at each of its times. A still picture is one frame.
pub struct Frames {
    pub graph: Graph,
    pub options: Options,
    pub first: Program,
    pub count: usize,
}

impl Frames {
    pub fn compile(&self, frame: usize) -> Result<Program> {
        let options = self.options.clone().time(frame as f64 / self.count as f64);
        let program = self.graph.compile(&options);
        // The diagnostics name the place in the graph, which is the same for every frame.
        Ok(program.inspect_err(|_| crate::console::say(format_args!("in frame {frame}:")))?)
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

impl Job {
    pub fn run(&self, evaluator: &Evaluator, summary: &mut Summary) -> Result<()> {
        let progress = Progress::new(&self.path.to_string_lossy());
        let mut sinks: Vec<Sink> = self.files.iter().map(Sink::new).collect();
        let result = (0..self.frames.count)
            .try_for_each(|frame| self.frame(frame, evaluator, &mut sinks, &progress, summary));
        progress.clear();
        sinks.iter().for_each(|sink| summary.wrote(self, sink.file, sink.written));
        result?;
        // Last, so that it never names a map that is not there.
        if let Some((path, text)) = &self.material {
            write_atomically(path, |out| out.write_all(text.as_bytes()))
                .with_context(|| cannot_write(path))?;
            summary.wrote_material(self, path);
        }
        Ok(())
    }

    fn frame(
        &self,
        frame: usize,
        evaluator: &Evaluator,
        sinks: &mut [Sink],
        progress: &Progress,
        summary: &mut Summary,
    ) -> Result<()> {
        let later = (frame > 0).then(|| self.frames.compile(frame)).transpose()?;
        let program = later.as_ref().unwrap_or(&self.frames.first);
        let (bar, count) = (progress.clone(), self.frames.count);
        let request = self.request.clone();
        let request = request.progress(move |share| bar.set((frame as f64 + share) / count as f64));
        let start = Instant::now();
        let render =
            evaluator.render(program, &request).with_context(|| self.path.display().to_string())?;
        summary.rendered(program, frame, &render, start.elapsed());
        let start = Instant::now();
        let pairs = sinks.par_iter_mut().zip(self.textures(render)?);
        let write =
            |(sink, texture): (&mut Sink, Texture)| sink.write(&texture, frame + 1 == count);
        let results: Vec<Result<()>> = evaluator.install(|| pairs.map(write).collect());
        summary.encoded(start.elapsed());
        results.into_iter().collect()
    }

    /// With a target, its packed maps and then the outputs that are no maps.
    fn textures(&self, mut render: Render) -> Result<Vec<Texture>> {
        let mut textures = Vec::new();
        if let Some(target) = self.target {
            textures.extend(Material::new(&render).pack(target)?.into_iter().map(|map| map.1));
            render.textures.retain(|(name, _)| Map::named(name).is_none());
        }
        textures.extend(render.textures.into_iter().map(|(_, texture)| texture));
        Ok(textures)
    }
}

/// Takes the frames of one output.
struct Sink<'a> {
    file: &'a File,
    /// How many of the file's paths are done.
    written: usize,
    /// With its file, unless it goes to standard output.
    animation: Option<(Animation<Stream>, Option<AtomicFile>)>,
}

type Stream = BufWriter<Box<dyn Write + Send>>;

impl<'a> Sink<'a> {
    fn new(file: &'a File) -> Self {
        Self { file, written: 0, animation: None }
    }

    fn write(&mut self, texture: &Texture, is_last: bool) -> Result<()> {
        let File { encoding, paths, timing, .. } = self.file;
        let path = &paths[self.written];
        let result = match *timing {
            Some(timing) => self.animate(texture, timing, is_last),
            None if is_stream(path) => encoding.write(texture, BufWriter::new(io::stdout())),
            None => encoding.save(texture, path),
        };
        result.with_context(|| cannot_write(path))?;
        self.written += usize::from(timing.is_none() || is_last);
        Ok(())
    }

    fn animate(
        &mut self,
        texture: &Texture,
        timing: Timing,
        is_last: bool,
    ) -> Result<(), SaveError> {
        let (mut animation, file) = match self.animation.take() {
            Some(started) => started,
            None => {
                let path = &self.file.paths[0];
                let file = (!is_stream(path)).then(|| AtomicFile::create(path)).transpose()?;
                let out: Box<dyn Write + Send> = match &file {
                    Some(file) => Box::new(file.file().try_clone()?),
                    None => Box::new(io::stdout()),
                };
                (Animation::new(self.file.encoding, timing, BufWriter::new(out))?, file)
            }
        };
        animation.frame(texture)?;
        if is_last {
            animation.finish()?;
            return Ok(file.map_or(Ok(()), AtomicFile::commit)?);
        }
        self.animation = Some((animation, file));
        Ok(())
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
