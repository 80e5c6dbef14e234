//! One seed and tile of a job, on its way to its files.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use texgraph_eval::RequestExt;

use super::sink::{File, Place, Sink};
use super::{Claims, Event, JobError};
use crate::material::layout::Layout;
use crate::{Cancel, Evaluator, Graph, Options, Program, Rect, Request, Texture, write_atomically};

pub(super) struct Part {
    pub frames: Frames,
    /// The first frame. Only a job's first part keeps it, since thousands would add up.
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
pub(super) struct Frames {
    pub graph: Graph,
    pub options: Options,
    /// `None` for a still picture.
    pub count: Option<u32>,
}

impl Frames {
    pub fn compile(&self, frame: u32) -> Result<Program, JobError> {
        let time = self.count.map(|count| f64::from(frame) / f64::from(count));
        let options = time.into_iter().fold(self.options.clone(), Options::time);
        self.graph.compile(&options).map_err(|diagnostics| JobError::Graph { frame, diagnostics })
    }
}

/// How a part is run.
pub(super) struct Run<'a> {
    pub evaluator: &'a Evaluator,
    pub band_bytes: Option<usize>,
    pub cancel: &'a Cancel,
    pub progress: Arc<dyn Fn(f64) + Send + Sync>,
}

/// Rendered textures, one for each sink, that wait to be encoded.
type Pending = Option<(Vec<Texture>, Place)>;

type Observer<'a> = dyn FnMut(Event) + Send + 'a;

impl Part {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let pictures = self.files.iter().flat_map(|file| &file.paths);
        pictures.chain(self.material.iter().map(|(path, _)| path)).map(PathBuf::as_path)
    }

    pub fn claim(&self, claims: &mut Claims) -> Result<(), JobError> {
        let graph = self.frames.graph.source().path().display();
        for file in &self.files {
            let what = format!("{:?} of {graph}", file.output);
            file.paths.iter().try_for_each(|path| claims.write(path, &what))?;
        }
        let Some((path, _)) = &self.material else { return Ok(()) };
        claims.write(path, &format!("the material of {graph}"))
    }

    /// With a `stream`, the part has one file, which goes there.
    pub fn run(
        mut self,
        run: &Run,
        mut stream: Option<Box<dyn Write + Send + '_>>,
        observe: &mut Observer,
    ) -> Result<(), JobError> {
        let (first, size, to_files) = (self.first.take(), self.size, stream.is_none());
        let held = self.files.iter().map(|file| file.held_bytes(size));
        self.request = self.request.cancel(run.cancel).reserve(held.fold(0, usize::saturating_add));
        let mut sinks: Vec<Sink> =
            self.files.iter().map(|file| Sink::new(file, size, stream.take())).collect();
        let result = run.evaluator.install(|| self.pictures(first, run, &mut sinks, observe));
        for sink in sinks.iter().filter(|sink| to_files && sink.written > 0) {
            let File { output, paths, format, .. } = sink.file;
            observe(Event::Wrote { output, paths: &paths[..sink.written], format: *format, size });
        }
        result?;
        // Last, so that it never names a map that is not there.
        if let Some((path, text)) = &self.material {
            write_atomically(path, |out| out.write_all(text.as_bytes()))
                .map_err(|error| JobError::Write { path: path.clone(), error: error.into() })?;
            observe(Event::WroteMaterial { path });
        }
        Ok(())
    }

    /// Renders each band of each frame while the one before is encoded.
    fn pictures(
        &self,
        mut first: Option<Program>,
        run: &Run,
        sinks: &mut [Sink],
        observe: &mut Observer,
    ) -> Result<(), JobError> {
        let count = self.frames.count.unwrap_or(1);
        let mut pending: Pending = None;
        for frame in 0..count {
            let program = &first.take().map_or_else(|| self.frames.compile(frame), Ok)?;
            let bands = self.bands(program, run)?;
            for (band, &rect) in bands.iter().enumerate() {
                let (progress, bands_a_frame) = (run.progress.clone(), bands.len() as f64);
                let request = self.request.clone().region(rect).progress(move |share| {
                    let of_frame = (band as f64 + share) / bands_a_frame;
                    progress((f64::from(frame) + of_frame) / f64::from(count));
                });
                let ((render, time), encoded) = rayon::join(
                    || timed(|| run.evaluator.render(program, &request)),
                    || encode(sinks, pending.take()),
                );
                encoded?.into_iter().for_each(&mut *observe);
                let render = render?;
                observe(Event::Rendered { program, frame, band, render: &render, time });
                let place = Place {
                    ends_frame: band + 1 == bands.len(),
                    in_last_frame: frame + 1 == count,
                };
                pending = Some((self.layout.textures(program, render)?, place));
            }
        }
        encode(sinks, pending)?.into_iter().for_each(observe);
        Ok(())
    }

    fn bands(&self, program: &Program, run: &Run) -> Result<Vec<Rect>, JobError> {
        let takes_bands = self.files.iter().all(|file| file.timing.is_none());
        Ok(match run.band_bytes.filter(|_| takes_bands) {
            Some(bytes) => texgraph_eval::bands(run.evaluator, program, &self.request, bytes)?,
            None => vec![self.request.rect(program)?],
        })
    }
}

/// Encodes the outputs side by side.
fn encode(sinks: &mut [Sink], pending: Pending) -> Result<Option<Event<'static>>, JobError> {
    let Some((textures, place)) = pending else { return Ok(None) };
    let write = |(sink, texture): (&mut Sink, Texture)| sink.write(&texture, place);
    let (results, time) =
        timed(|| sinks.par_iter_mut().zip(textures).map(write).collect::<Vec<_>>());
    results.into_iter().collect::<Result<(), _>>().map(|()| Some(Event::Encoded { time }))
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}
