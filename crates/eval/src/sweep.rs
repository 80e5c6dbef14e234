//! Runs a pass's tape over one rectangle, piece by piece.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use texgraph_node::api::tuning::{Aligned, make_finite};
use texgraph_node::engine::{self, Step, TileInput, TileKernel, Work, Workers, copy_rows};
use texgraph_node::{OutOfMemory, Planes, PlanesMut, Rect, Texture, TextureMut, vectorized};

use crate::execute::Run;
use crate::fuse::{Instruction, Tape};
use crate::plan::Pass;

/// The most pixels in a strip, which must end before a cancel is noticed.
const LARGEST_STRIP: usize = 1 << 19;

/// The tile buffers of each thread, which last for a render.
pub(crate) struct Scratch(Vec<Mutex<Vec<Aligned>>>);

impl Scratch {
    pub fn new() -> Self {
        Self((0..rayon::current_num_threads()).map(|_| Mutex::default()).collect())
    }

    fn with(&self, count: usize, work: impl FnOnce(&mut [Aligned])) {
        let own = &self.0[rayon::current_thread_index().unwrap_or(0) % self.0.len()];
        // Taken rather than locked: an embedder's kernel may use rayon, and so start another tile.
        let mut buffers = std::mem::take(&mut *lock(own));
        buffers.resize_with(count.max(buffers.len()), Aligned::default);
        work(&mut buffers);
        *lock(own) = buffers;
    }
}

pub(crate) struct Sweep<'a> {
    pub run: &'a Run<'a>,
    pub pass: &'a Pass,
    pub tape: &'a Tape,
    pub rect: Rect,
}

impl Sweep<'_> {
    /// One for each of the pass's stores.
    pub fn textures(&self) -> Result<Vec<Texture>, OutOfMemory> {
        let Self { run, rect, .. } = *self;
        let allocate = |&step: &usize| {
            engine::recycled(run.recycler, run.steps[step].format, rect.width, rect.height)
        };
        let mut textures: Vec<TextureMut> =
            self.pass.stores.iter().map(allocate).collect::<Result<_, _>>()?;
        match self.in_place().zip(self.strip_rows()) {
            Some(((step, kernel), rows)) => {
                self.strips(step, kernel, rows, textures[0].planes().gray())
            }
            None => self.tiles(&mut textures),
        }
        Ok(textures.into_iter().map(TextureMut::finish).collect())
    }

    /// The pass's only step, if it can write straight into its texture. Whole rows of one channel
    /// lie there just as they do in a tile.
    fn in_place(&self) -> Option<(usize, &TileKernel)> {
        let [call] = &self.tape.calls[..] else { return None };
        let [Instruction { step: index, .. }] = call[..] else { return None };
        let step = &self.run.steps[index];
        let Work::Tiles(kernel) = &step.work else { return None };
        (step.in_place && step.format.channels() == 1).then_some((index, kernel))
    }

    /// The height of strips that are enough to keep every thread busy, if there is one.
    fn strip_rows(&self) -> Option<usize> {
        let (threads, usual) = (rayon::current_num_threads(), self.run.tile.1);
        let enough = if threads == 1 { 1 } else { 8 * threads };
        let heights = [usual.saturating_mul(2), usual, usual.div_ceil(2)];
        let Rect { width, height, .. } = self.rect;
        heights.into_iter().find(|&rows| height / rows >= enough && rows * width <= LARGEST_STRIP)
    }

    fn strips(&self, index: usize, kernel: &TileKernel, rows: usize, samples: &mut [f32]) {
        let rect = self.rect;
        let strips = samples.par_chunks_mut(rows * rect.width).with_max_len(1).enumerate();
        strips.for_each(|(strip, out)| {
            let (y, height) = (rect.y + (strip * rows) as i64, out.len() / rect.width);
            self.piece(Rect { y, height, ..rect }, |strip| {
                self.compute(index, kernel, strip, (&[], &[]), &mut PlanesMut::new(out, 1));
            });
        });
    }

    fn tiles(&self, textures: &mut [TextureMut]) {
        let (rect, (width, height)) = (self.rect, self.tile_size());
        let mut planes: Vec<PlanesMut> = textures.iter_mut().map(TextureMut::planes).collect();
        let bands: Vec<Vec<Band>> =
            planes.iter_mut().map(|planes| bands(planes, rect.width * height)).collect();
        let across = rect.width.div_ceil(width);
        // Any tile may be stolen, so that no thread waits for another's share at the end.
        let tiles = (0..across * rect.height.div_ceil(height)).into_par_iter().with_max_len(1);
        tiles.for_each(|index| {
            let (band, left) = (index / across, index % across * width);
            let size = (width.min(rect.width - left), height.min(rect.height - band * height));
            let tile =
                Rect::new(rect.x + left as i64, rect.y + (band * height) as i64, size.0, size.1);
            self.piece(tile, |tile| {
                self.run.scratch.with(self.tape.buffers, |buffers| {
                    for call in &self.tape.calls {
                        match &call[..] {
                            [instruction] => self.alone(instruction, tile, buffers),
                            siblings => self.jointly(siblings, tile, buffers),
                        }
                        for &Instruction { step, buffer, store, .. } in call {
                            let Some(store) = store else { continue };
                            let samples = &buffers[buffer][..self.channels(step) * tile.area()];
                            paste(samples, tile, &bands[store][band], left, rect.width);
                        }
                    }
                });
            });
        });
    }

    /// Does a tile or a strip unless the render is cancelled, and reports the progress.
    fn piece(&self, rect: Rect, work: impl FnOnce(Rect)) {
        if !self.run.cancelled() {
            work(rect);
            (self.run.advance)(f64::from(self.pass.cost) * rect.area() as f64);
        }
    }

    fn tile_size(&self) -> (usize, usize) {
        let Self { tape, rect, .. } = *self;
        let computed =
            || tape.calls.iter().flatten().filter(|instruction| instruction.inputs.is_some());
        let steps = || computed().map(|instruction| &self.run.steps[instruction.step]);
        // A few buffers fit the processor's cache at any size, and a generator sets up once a tile.
        let siblings: usize = tape.calls.iter().map(|call| call.len() - 1).sum();
        let is_light = tape.buffers <= 2 + siblings.min(3)
            && steps().flat_map(|step| &step.inputs).all(|input| input.around.is_none());
        let is_plenty =
            rect.area() / self.run.tile.0 / self.run.tile.1 >= 16 * rayon::current_num_threads();
        let (wider, taller) = match steps().any(|step| step.large_tiles) {
            true => (2, 4),
            false if is_light && is_plenty => (2, if tape.buffers <= 2 { 2 } else { 1 }),
            false => (1, 1),
        };
        (
            self.run.tile.0.saturating_mul(wider).min(rect.width),
            self.run.tile.1.saturating_mul(taller).min(rect.height),
        )
    }

    fn channels(&self, step: usize) -> usize {
        self.run.steps[step].format.channels()
    }

    /// Takes an instruction's buffer out from among those that it reads, with room for `rect`.
    fn take(&self, instruction: &Instruction, rect: Rect, buffers: &mut [Aligned]) -> Aligned {
        let buffer = std::mem::take(&mut buffers[instruction.buffer]);
        let len = self.channels(instruction.step) * rect.area();
        if buffer.len() < len { Aligned::filled(0.0, len) } else { buffer }
    }

    fn planes<'b>(&self, step: usize, rect: Rect, buffer: &'b mut Aligned) -> PlanesMut<'b> {
        PlanesMut::new(&mut buffer[..self.channels(step) * rect.area()], self.channels(step))
    }

    fn alone(&self, instruction: &Instruction, rect: Rect, buffers: &mut [Aligned]) {
        let mut buffer = self.take(instruction, rect, buffers);
        let mut out = self.planes(instruction.step, rect, &mut buffer);
        match (&instruction.inputs, &self.run.steps[instruction.step].work) {
            (Some(same_pixel), Work::Tiles(kernel)) => {
                self.compute(instruction.step, kernel, rect, (same_pixel, buffers), &mut out);
            }
            _ => self.run.source(instruction.step, None).copy_all(rect, &mut out),
        }
        buffers[instruction.buffer] = buffer;
    }

    fn jointly(&self, call: &[Instruction], rect: Rect, buffers: &mut [Aligned]) {
        let run = self.run;
        let joint = |own: &Instruction| {
            run.steps[own.step].joint.as_ref().expect("only steps with a joint kernel share a call")
        };
        let mut outs: Vec<Aligned> = call.iter().map(|own| self.take(own, rect, buffers)).collect();
        let inputs = call.iter().map(|own| {
            let same_pixel = own.inputs.as_deref().unwrap_or_default();
            self.tile_inputs(&run.steps[own.step], same_pixel, rect, buffers)
        });
        let inputs: Vec<Vec<TileInput>> = inputs.collect();
        let siblings = call.iter().zip(&inputs).zip(&mut outs).map(|((own, inputs), out)| {
            let tile = engine::tile(rect, run.steps[own.step].frame, run.simd, inputs);
            engine::sibling(joint(own), tile, self.planes(own.step, rect, out))
        });
        let steps = call.iter().map(|own| own.step);
        run.timed(steps, || (joint(&call[0]).kernel)(siblings.collect()));
        for (own, mut out) in call.iter().zip(outs) {
            self.settle(&run.steps[own.step], &mut self.planes(own.step, rect, &mut out));
            buffers[own.buffer] = out;
        }
    }

    /// Runs a step's kernel, whose inputs at the same pixel are these of the `buffers`.
    fn compute(
        &self,
        index: usize,
        kernel: &TileKernel,
        rect: Rect,
        (same_pixel, buffers): (&[usize], &[Aligned]),
        out: &mut PlanesMut,
    ) {
        let (run, step) = (self.run, &self.run.steps[index]);
        let inputs = self.tile_inputs(step, same_pixel, rect, buffers);
        run.timed([index], || kernel(&engine::tile(rect, step.frame, run.simd, &inputs), out));
        self.settle(step, out);
    }

    /// Makes a kernel's samples finite, unless it has promised them so.
    fn settle(&self, step: &Step, out: &mut PlanesMut) {
        if !step.in_place {
            vectorized!(self.run.simd, make_finite(out.samples()));
        }
    }

    fn tile_inputs<'b>(
        &'b self,
        step: &Step,
        same_pixel: &[usize],
        rect: Rect,
        buffers: &'b [Aligned],
    ) -> Vec<TileInput<'b>> {
        let mut same_pixel = same_pixel.iter();
        let inputs = step.inputs.iter().filter_map(|input| match &input.around {
            Some((reach, borders)) => {
                Some(TileInput::Around(self.run.source(input.step, Some(*borders)), reach(rect)))
            }
            None => {
                let channels = self.run.steps[input.step].format.channels();
                let samples = &buffers[*same_pixel.next()?][..channels * rect.area()];
                Some(TileInput::Same(Planes::new(samples, channels)))
            }
        });
        inputs.collect()
    }
}

/// A row of tiles in each channel of a texture. Threads seldom meet in one, and only to copy.
type Band<'a> = Mutex<Vec<&'a mut [f32]>>;

fn bands<'a>(planes: &'a mut PlanesMut, len: usize) -> Vec<Band<'a>> {
    let mut channels: Vec<_> = planes.iter().map(|plane| plane.chunks_mut(len)).collect();
    std::iter::from_fn(|| channels.iter_mut().map(Iterator::next).collect::<Option<_>>())
        .map(Mutex::new)
        .collect()
}

fn paste(samples: &[f32], tile: Rect, band: &Band, left: usize, stride: usize) {
    let mut band = lock(band);
    for (plane, rows) in samples.chunks_exact(tile.area()).zip(band.iter_mut()) {
        copy_rows((plane, tile.width), (&mut rows[left..], stride), tile.width, tile.height);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
