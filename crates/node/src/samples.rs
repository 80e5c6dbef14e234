//! Storage for samples.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// A long run of samples, on huge pages where the system has them.
pub struct Samples(Storage);

impl Default for Samples {
    fn default() -> Self {
        Self(Storage::Heap(Vec::new()))
    }
}

impl From<Vec<f32>> for Samples {
    fn from(samples: Vec<f32>) -> Self {
        Self(Storage::Heap(samples))
    }
}

enum Storage {
    Heap(Vec<f32>),
    /// Faulting a large image in 4 KiB at a time costs more than eight octaves of noise; huge
    /// pages are about four times as quick. The mapping is rounded up, hence the length.
    #[cfg(target_os = "linux")]
    HugePages(memmap2::MmapMut, usize),
}

impl Samples {
    /// `len` zeros, or `None` if there is not that much memory.
    pub fn zeroed(len: usize) -> Option<Self> {
        #[cfg(target_os = "linux")]
        {
            const HUGE_PAGE: usize = 2 << 20;
            let bytes = len.checked_mul(size_of::<f32>())?;
            if bytes >= HUGE_PAGE {
                let rounded = bytes.checked_next_multiple_of(HUGE_PAGE)?;
                let map = memmap2::MmapMut::map_anon(rounded).ok()?;
                // A short tail is not worth a huge page.
                let huge = (bytes + HUGE_PAGE * 3 / 4) / HUGE_PAGE * HUGE_PAGE;
                // Only advice: a kernel without huge pages refuses it, and the mapping still works.
                let _ = map.advise_range(memmap2::Advice::HugePage, 0, huge);
                return Some(Self(Storage::HugePages(map, len)));
            }
        }
        bytemuck::try_zeroed_vec(len).ok().map(Self::from)
    }
}

impl Deref for Samples {
    type Target = [f32];

    #[inline]
    fn deref(&self) -> &[f32] {
        match &self.0 {
            Storage::Heap(samples) => samples,
            #[cfg(target_os = "linux")]
            Storage::HugePages(map, len) => &bytemuck::cast_slice(map)[..*len],
        }
    }
}

impl DerefMut for Samples {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f32] {
        match &mut self.0 {
            Storage::Heap(samples) => samples,
            #[cfg(target_os = "linux")]
            Storage::HugePages(map, len) => &mut bytemuck::cast_slice_mut(map)[..*len],
        }
    }
}

/// Storage that textures have finished with. Using it again skips the page faults and the zeroing
/// of fresh memory, which cost as much as a simple kernel.
#[derive(Default)]
pub struct Recycler {
    pool: Arc<Mutex<Pool>>,
    /// The samples by which those lent and those waiting may pass the most ever lent at once.
    slack: usize,
}

#[derive(Default)]
struct Pool {
    /// The oldest first.
    waiting: Vec<Samples>,
    lent: usize,
    most_lent: usize,
}

impl Pool {
    fn waiting_len(&self) -> usize {
        self.waiting.iter().map(|samples| samples.len()).sum()
    }
}

/// The most samples that wait to be used again: 256 MiB.
const MOST_WAITING: usize = 1 << 26;

impl Recycler {
    /// One that raises the peak of memory by at most `slack_bytes`.
    pub fn new(slack_bytes: usize) -> Self {
        Self { pool: Arc::default(), slack: slack_bytes / size_of::<f32>() }
    }

    /// Tells it how much of a limit the next render leaves spare. If that is little, it no longer
    /// holds on to memory for the sake of an earlier, higher peak.
    pub fn keep_within(&self, spare_bytes: usize) {
        if spare_bytes / size_of::<f32>() < MOST_WAITING {
            let mut pool = lock(&self.pool);
            pool.most_lent = pool.lent;
        }
    }

    /// `len` samples that hold anything, and the way back for them.
    pub(crate) fn take(&self, len: usize) -> Option<(Samples, Home)> {
        let mut pool = lock(&self.pool);
        let lent = pool.lent.checked_add(len)?;
        let most_lent = pool.most_lent.max(lent);
        let samples = match pool.waiting.iter().rposition(|samples| samples.len() == len) {
            Some(index) => pool.waiting.remove(index),
            None => {
                while pool.waiting_len() > most_lent - lent + self.slack {
                    pool.waiting.remove(0);
                }
                Samples::zeroed(len)?
            }
        };
        (pool.lent, pool.most_lent) = (lent, most_lent);
        Some((samples, Home(Arc::downgrade(&self.pool))))
    }
}

/// Where a texture's samples go when it is dropped, if that recycler still exists.
pub(crate) struct Home(Weak<Mutex<Pool>>);

impl Home {
    pub(crate) fn give_back(&self, samples: Samples) {
        let Some(pool) = self.0.upgrade() else { return };
        let mut pool = lock(&pool);
        pool.lent -= samples.len();
        if pool.waiting.len() == 64 {
            pool.waiting.remove(0);
        }
        if pool.waiting_len() + samples.len() <= MOST_WAITING {
            pool.waiting.push(samples);
        }
    }
}

fn lock(pool: &Mutex<Pool>) -> MutexGuard<'_, Pool> {
    pool.lock().unwrap_or_else(PoisonError::into_inner)
}
