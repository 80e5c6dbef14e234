//! Runs one pass.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use rayon::prelude::*;
use texgraph_core::kernel::{
    Aligned, Border, Patch, Planes, PlanesMut, Source, Tile, TileInput, Whole, Workers, copy_rows,
};
use texgraph_core::program::{Step, WholeKernel, Work};
use texgraph_core::{
    Frame, OutOfMemory, Rect, Recycler, Simd, Texture, TextureMut, math, vectorized,
};

use crate::cache::Stored;
use crate::fuse::{Instruction, Tape};
use crate::plan::Plan;
use crate::{Cancel, RenderError};

const SAMPLES_A_TASK: usize = 1 << 16;

/// What the passes of one render share.
pub(crate) struct Run<'a> {
    pub steps: &'a [Step],
    pub plan: &'a Plan,
    pub heights: &'a [usize],
    pub stored: &'a [Option<Stored>],
    pub recycler: &'a Recycler,
    pub simd: Simd,
    pub tile: (usize, usize),
    pub cancel: &'a Cancel,
    /// Nanoseconds in each step's kernel.
    pub times: &'a [AtomicU64],
    /// Takes the cost of the work just done.
    pub advance: &'a (dyn Fn(f64) + Sync),
}

impl Run<'_> {
    /// Gives a result for each of the pass's stores.
    pub fn pass(&self, index: usize) -> Result<Vec<Stored>, RenderError> {
        let pass = &self.plan.passes[index];
        let first = pass.stores[0];
        let stored = if let Work::Whole(kernel) = &self.steps[first].work {
            let patch = self.whole(first, kernel)?;
            (self.advance)(f64::from(pass.cost) * patch.rect.area() as f64);
            vec![vec![patch]]
        } else {
            let tape = Tape::new(self.steps, self.plan, index, self.heights);
            let mut stored = vec![Vec::new(); pass.stores.len()];
            for &rect in pass.area.rects() {
                let textures = self.sweep(index, &tape, rect)?;
                stored
                    .iter_mut()
                    .zip(textures)
                    .for_each(|(patches, texture)| patches.push(Patch { rect, texture }));
            }
            stored
        };
        // Tiles are skipped after a cancel, and such a result must never reach the cache.
        if self.cancelled() {
            return Err(RenderError::Cancelled);
        }
        Ok(stored.into_iter().map(Stored::from).collect())
    }

    fn source(&self, step: usize, borders: Option<[Border; 2]>) -> Source<'_> {
        let (patches, frame) = (self.stored[step].as_deref(), self.steps[step].frame);
        let patches = patches.expect("a pass runs after those it reads, and before they are freed");
        Source::new(patches, frame, borders.unwrap_or(Border::natural(frame)))
    }

    fn whole(&self, index: usize, kernel: &WholeKernel) -> Result<Patch, OutOfMemory> {
        let step = &self.steps[index];
        let whole_input = |input: usize| {
            extract(&self.source(input, None), &self.steps[input], self.steps[input].frame.rect())
        };
        let inputs: Vec<Texture> =
            step.inputs.iter().map(|input| whole_input(input.step)).collect::<Result<_, _>>()?;
        let planes: Vec<Planes> = inputs.iter().map(Texture::planes).collect();
        let mut out =
            TextureMut::recycled(self.recycler, step.format, step.frame.width, step.frame.height)?;
        out.planes().samples().par_chunks_mut(SAMPLES_A_TASK).for_each(|samples| samples.fill(0.0));
        self.timed(index, || {
            kernel(&Whole::new(step.frame, self.simd, &planes, self), &mut out.planes())
        });
        out.planes()
            .samples()
            .par_chunks_mut(SAMPLES_A_TASK)
            .for_each(|samples| make_finite(self.simd, samples));
        Ok(Patch { rect: step.frame.rect(), texture: out.finish() })
    }

    fn sweep(&self, pass: usize, tape: &Tape, rect: Rect) -> Result<Vec<Texture>, OutOfMemory> {
        let pass = &self.plan.passes[pass];
        let (width, height) = self.tile_size(tape, rect);
        let allocate = |&step: &usize| {
            TextureMut::recycled(self.recycler, self.steps[step].format, rect.width, rect.height)
        };
        let mut textures: Vec<TextureMut> =
            pass.stores.iter().map(allocate).collect::<Result<_, _>>()?;
        let mut planes: Vec<PlanesMut> = textures.iter_mut().map(TextureMut::planes).collect();
        let bands: Vec<Vec<Band>> =
            planes.iter_mut().map(|planes| bands(planes, rect.width * height)).collect();
        let across = rect.width.div_ceil(width);
        let tiles = (0..across * rect.height.div_ceil(height)).into_par_iter();
        tiles.for_each_init(
            || Vec::from_iter((0..tape.buffers).map(|_| Aligned::default())),
            |buffers, index| {
                if self.cancelled() {
                    return;
                }
                let (band, left) = (index / across, index % across * width);
                let size = (width.min(rect.width - left), height.min(rect.height - band * height));
                let tile = Rect::new(
                    rect.x + left as i64,
                    rect.y + (band * height) as i64,
                    size.0,
                    size.1,
                );
                for instruction in &tape.instructions {
                    let samples = self.instruction(instruction, tile, buffers);
                    if let Some(store) = instruction.store {
                        paste(samples, tile, &bands[store][band], left, rect.width);
                    }
                }
                (self.advance)(f64::from(pass.cost) * tile.area() as f64);
            },
        );
        Ok(textures.into_iter().map(TextureMut::finish).collect())
    }

    fn tile_size(&self, tape: &Tape, rect: Rect) -> (usize, usize) {
        let computed =
            || tape.instructions.iter().filter(|instruction| instruction.inputs.is_some());
        let steps = || computed().map(|instruction| &self.steps[instruction.step]);
        // A few buffers fit the processor's cache at any size, and a generator sets up once a tile.
        let is_light = tape.buffers <= 2
            && steps().flat_map(|step| &step.inputs).all(|input| input.around.is_none());
        let is_plenty =
            rect.area() / self.tile.0 / self.tile.1 >= 16 * rayon::current_num_threads();
        let (wider, taller) = match steps().any(|step| step.large_tiles) {
            true => (2, 4),
            false if is_light && is_plenty => (2, 2),
            false => (1, 1),
        };
        (
            self.tile.0.saturating_mul(wider).min(rect.width),
            self.tile.1.saturating_mul(taller).min(rect.height),
        )
    }

    fn instruction<'b>(
        &self,
        instruction: &Instruction,
        rect: Rect,
        buffers: &'b mut [Aligned],
    ) -> &'b [f32] {
        let step = &self.steps[instruction.step];
        let (channels, len) = (step.format.channels(), step.format.channels() * rect.area());
        let mut buffer = std::mem::take(&mut buffers[instruction.buffer]);
        if buffer.len() < len {
            buffer = Aligned::filled(0.0, len);
        }
        let mut out = PlanesMut::new(&mut buffer[..len], channels);
        match (&instruction.inputs, &step.work) {
            (Some(same_pixel), Work::Tiles(kernel)) => {
                let inputs = self.tile_inputs(step, same_pixel, rect, buffers);
                let tile = Tile::new(rect, step.frame, self.simd, &inputs);
                self.timed(instruction.step, || kernel(&tile, &mut out));
                make_finite(self.simd, out.samples());
            }
            _ => copy(&self.source(instruction.step, None), rect, &mut out),
        }
        buffers[instruction.buffer] = buffer;
        &buffers[instruction.buffer][..len]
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
                Some(TileInput::Around(self.source(input.step, Some(*borders)), reach(rect)))
            }
            None => {
                let channels = self.steps[input.step].format.channels();
                let samples = &buffers[*same_pixel.next()?][..channels * rect.area()];
                Some(TileInput::Same(Planes::new(samples, channels)))
            }
        });
        inputs.collect()
    }

    fn timed(&self, step: usize, work: impl FnOnce()) {
        let start = Instant::now();
        work();
        self.times[step].fetch_add(start.elapsed().as_nanos() as u64, Ordering::Relaxed);
    }
}

impl Workers for Run<'_> {
    fn each(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        (0..count).into_par_iter().for_each(work);
    }

    fn cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }
}

/// A rectangle of a stored step as one texture: shared if it is stored as just that.
pub(crate) fn extract(source: &Source, step: &Step, rect: Rect) -> Result<Texture, OutOfMemory> {
    if let Some(patch) = source.holder(rect).filter(|patch| patch.rect == rect) {
        return Ok(patch.texture.clone());
    }
    let mut texture = TextureMut::new(step.format, rect.width, rect.height)?;
    copy(source, rect, &mut texture.planes());
    Ok(texture.finish())
}

pub(crate) fn natural(patches: &[Patch], frame: Frame) -> Source<'_> {
    Source::new(patches, frame, Border::natural(frame))
}

fn copy(source: &Source, rect: Rect, out: &mut PlanesMut) {
    out.iter().enumerate().for_each(|(channel, plane)| source.copy(channel, rect, plane));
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
    let mut band = band.lock().unwrap_or_else(PoisonError::into_inner);
    for (plane, rows) in samples.chunks_exact(tile.area()).zip(band.iter_mut()) {
        copy_rows((plane, tile.width), (&mut rows[left..], stride), tile.width, tile.height);
    }
}

/// Turns NaN into 0 and infinity into the largest number, so that no kernel has to.
fn make_finite(simd: Simd, samples: &mut [f32]) {
    let largest =
        vectorized!(simd, samples.iter().fold(0, |most, sample| sample.abs().to_bits().max(most)));
    if largest > f32::MAX.to_bits() {
        for sample in samples {
            *sample = if sample.is_nan() { 0.0 } else { math::clamp(*sample, f32::MIN, f32::MAX) };
        }
    }
}
