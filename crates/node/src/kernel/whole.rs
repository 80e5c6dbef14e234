//! Work on the whole frame at once.

use std::sync::Mutex;

use crate::{Frame, Planes, Simd};

/// The evaluator's threads, lent to a kernel.
pub trait Workers: Sync {
    /// Calls `work` once for each index below `count`, in any order.
    fn each(&self, count: usize, work: &(dyn Fn(usize) + Sync));

    /// Whether the result is no longer wanted.
    fn cancelled(&self) -> bool;
}

/// The inputs of a kernel that needs the whole frame.
pub struct Whole<'a> {
    /// The frame that the inputs and the output cover.
    pub frame: Frame,
    /// The instruction set to use.
    pub simd: Simd,
    pub(crate) inputs: &'a [Planes<'a>],
    pub(crate) workers: &'a dyn Workers,
}

impl<'a> Whole<'a> {
    /// All of an input.
    pub fn input(&self, index: usize) -> Planes<'a> {
        self.inputs[index]
    }

    /// Calls `work` on each item, in parallel. Cut the items from the problem alone, such as
    /// bands of 32 rows, so that the result is the same on any number of threads.
    pub fn each<T: Send>(&self, items: impl IntoIterator<Item = T>, work: impl Fn(T) + Sync) {
        let items: Vec<_> = items.into_iter().map(|item| Mutex::new(Some(item))).collect();
        self.workers.each(items.len(), &|index| {
            if let Some(item) = items[index].lock().ok().and_then(|mut slot| slot.take()) {
                work(item);
            }
        });
    }

    /// Whether the result is no longer wanted. A long kernel checks now and then, and returns.
    pub fn cancelled(&self) -> bool {
        self.workers.cancelled()
    }
}
