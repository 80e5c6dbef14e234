//! Runs one pass.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use rayon::prelude::*;
use texgraph_node::api::tuning::make_finite;
use texgraph_node::api::{Border, Source};
use texgraph_node::engine::{self, Patch, Recycler, Step, WholeKernel, Work, Workers};
use texgraph_node::{Frame, OutOfMemory, Planes, Rect, Simd, Texture, TextureMut, vectorized};

use crate::cache::Stored;
use crate::fuse::Tape;
use crate::plan::Plan;
use crate::sweep::{Scratch, Sweep};
use crate::{Cancel, RenderError};

const SAMPLES_A_TASK: usize = 1 << 16;

/// What the passes of one render share.
pub(crate) struct Run<'a> {
    pub steps: &'a [Step],
    pub plan: &'a Plan,
    pub heights: &'a [usize],
    pub stored: &'a [Option<Stored>],
    pub recycler: &'a Recycler,
    pub scratch: &'a Scratch,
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
                let textures = Sweep { run: self, pass, tape: &tape, rect }.textures()?;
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

    pub fn source(&self, step: usize, borders: Option<[Border; 2]>) -> Source<'_> {
        let (patches, frame) = (self.stored[step].as_deref(), self.steps[step].frame);
        let patches = patches.expect("a pass runs after those it reads, and before they are freed");
        engine::source(patches, frame, borders.unwrap_or(Border::natural(frame)))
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
            engine::recycled(self.recycler, step.format, step.frame.width, step.frame.height)?;
        out.planes().samples().par_chunks_mut(SAMPLES_A_TASK).for_each(|samples| samples.fill(0.0));
        self.timed([index], || {
            kernel(&engine::whole(step.frame, self.simd, &planes, self), &mut out.planes())
        });
        out.planes()
            .samples()
            .par_chunks_mut(SAMPLES_A_TASK)
            .for_each(|samples| vectorized!(self.simd, make_finite(samples)));
        Ok(Patch { rect: step.frame.rect(), texture: out.finish() })
    }

    /// The time is shared evenly among the `steps` that `work` computes.
    pub fn timed(
        &self,
        steps: impl IntoIterator<Item = usize, IntoIter: ExactSizeIterator>,
        work: impl FnOnce(),
    ) {
        let (start, steps) = (Instant::now(), steps.into_iter());
        work();
        let share = start.elapsed().as_nanos() as u64 / steps.len() as u64;
        for step in steps {
            self.times[step].fetch_add(share, Ordering::Relaxed);
        }
    }
}

impl Workers for Run<'_> {
    fn each(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        (0..count).into_par_iter().with_max_len(1).for_each(work);
    }

    fn cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }
}

/// A rectangle of a stored step as one texture: shared if it is stored as just that.
pub(crate) fn extract(source: &Source, step: &Step, rect: Rect) -> Result<Texture, OutOfMemory> {
    if let Some(patch) = engine::holder(source, rect).filter(|patch| patch.rect == rect) {
        return Ok(patch.texture.clone());
    }
    let mut texture = TextureMut::new(step.format, rect.width, rect.height)?;
    source.copy_all(rect, &mut texture.planes());
    Ok(texture.finish())
}

pub(crate) fn natural(patches: &[Patch], frame: Frame) -> Source<'_> {
    engine::source(patches, frame, Border::natural(frame))
}
