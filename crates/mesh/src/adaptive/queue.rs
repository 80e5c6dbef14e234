//! The order in which samples become vertices.
//!
//! Always taking the worst sample of all leaps about the field and misses the CPU's cache at every
//! step. Sweeping it block by block, each sweep taking only the greater errors, is much faster and
//! needs about as many triangles.

use std::collections::BinaryHeap;

use super::scan::Misfit;
use crate::field::Point;
use crate::options::MeshError;
use crate::room;

/// A block's samples and triangles should fit in the CPU's cache.
const BLOCK_SIDE: usize = 64;
/// A sweep takes errors down to this share of the worst.
const SWEEP_DEPTH: f64 = 0.5;

pub(super) struct Queue {
    max_error: f64,
    /// Each triangle's worst sample.
    misfits: Vec<Misfit>,
    /// The errors over the limit in each block, with their triangles. Errors are not negative, so
    /// their bits sort as they do.
    blocks: Vec<BinaryHeap<(u64, u32)>>,
    block_side: usize,
    blocks_across: usize,
    /// The block that the sweep has reached, and the bits of the least error it takes.
    block: usize,
    cutoff: u64,
}

impl Queue {
    /// A `strict` queue always gives the worst sample of all, so that refinement may stop anywhere
    /// and leave the field evenly fitted.
    pub fn new(last: Point, max_error: f64, strict: bool) -> Self {
        let block_side = if strict { usize::MAX } else { BLOCK_SIDE };
        let [blocks_across, blocks_down] = last.map(|side| side as usize / block_side + 1);
        let blocks = vec![BinaryHeap::new(); blocks_across * blocks_down];
        let block = blocks.len();
        Self { max_error, misfits: Vec::new(), blocks, block_side, blocks_across, block, cutoff: 0 }
    }

    /// Triangles that are new to the queue must come in rising order.
    pub fn set(&mut self, triangle: u32, misfit: Misfit) -> Result<(), MeshError> {
        room::ask(|| self.misfits.try_reserve(1))?;
        match self.misfits.get_mut(triangle as usize) {
            Some(slot) => *slot = misfit,
            None => self.misfits.push(misfit),
        }
        if misfit.error > self.max_error {
            let [x, y] = misfit.point.map(|at| at as usize / self.block_side);
            let block = &mut self.blocks[y * self.blocks_across + x];
            room::ask(|| block.try_reserve(1))?;
            block.push((misfit.error.to_bits(), triangle));
        }
        Ok(())
    }

    /// The next sample and the triangle that it lies in, or `None` once every triangle fits.
    pub fn pop(&mut self) -> Option<(u32, Point)> {
        loop {
            if self.block == self.blocks.len() {
                let &(worst, _) = self.blocks.iter().filter_map(BinaryHeap::peek).max()?;
                (self.block, self.cutoff) = (0, (f64::from_bits(worst) * SWEEP_DEPTH).to_bits());
            }
            let heap = &mut self.blocks[self.block];
            match heap.peek() {
                Some(&(error, triangle)) if error >= self.cutoff => {
                    heap.pop();
                    // Skipping the entries of replaced triangles is cheaper than removing them.
                    let misfit = self.misfits[triangle as usize];
                    if misfit.error.to_bits() == error {
                        return Some((triangle, misfit.point));
                    }
                }
                _ => self.block += 1,
            }
        }
    }

    pub fn worst_error(&self) -> f64 {
        self.misfits.iter().map(|misfit| misfit.error).fold(0.0, f64::max)
    }
}
