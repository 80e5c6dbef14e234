//! Storage for samples.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, PoisonError, Weak};

pub(crate) enum Samples {
    Heap(Vec<f32>),
    /// Faulting a large image in 4 KiB at a time costs more than eight octaves of noise; huge
    /// pages are about four times as quick. The mapping is rounded up, hence the length.
    #[cfg(target_os = "linux")]
    HugePages(memmap2::MmapMut, usize),
}

impl Samples {
    pub(crate) fn zeroed(len: usize) -> Option<Self> {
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
                return Some(Self::HugePages(map, len));
            }
        }
        bytemuck::try_zeroed_vec(len).ok().map(Self::Heap)
    }
}

impl Deref for Samples {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        match self {
            Self::Heap(samples) => samples,
            #[cfg(target_os = "linux")]
            Self::HugePages(map, len) => &bytemuck::cast_slice(map)[..*len],
        }
    }
}

impl DerefMut for Samples {
    fn deref_mut(&mut self) -> &mut [f32] {
        match self {
            Self::Heap(samples) => samples,
            #[cfg(target_os = "linux")]
            Self::HugePages(map, len) => &mut bytemuck::cast_slice_mut(map)[..*len],
        }
    }
}

/// Storage that textures have finished with. Using it again skips the page faults and the zeroing
/// of fresh memory, which cost as much as a simple kernel.
#[derive(Default)]
pub struct Recycler {
    waiting: Arc<Mutex<Vec<Samples>>>,
    /// The samples that may go on waiting while fresh memory is taken for another size.
    slack: usize,
}

/// The most samples that wait to be used again: 256 MiB.
const MOST_WAITING: usize = 1 << 26;

impl Recycler {
    /// One that raises the peak of memory by at most `slack_bytes`.
    pub fn new(slack_bytes: usize) -> Self {
        Self { waiting: Arc::default(), slack: slack_bytes / size_of::<f32>() }
    }

    /// `len` samples that hold anything, and the way back for them.
    pub(crate) fn take(&self, len: usize) -> Option<(Samples, Home)> {
        let mut waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        let samples = match waiting.iter().rposition(|samples| samples.len() == len) {
            Some(index) => waiting.remove(index),
            None => {
                let mut kept = 0;
                waiting.retain(|samples| {
                    kept += samples.len();
                    kept <= self.slack
                });
                Samples::zeroed(len)?
            }
        };
        Some((samples, Home(Arc::downgrade(&self.waiting))))
    }
}

/// Where a texture's samples go when it is dropped, if that recycler still exists.
pub(crate) struct Home(Weak<Mutex<Vec<Samples>>>);

impl Home {
    pub(crate) fn give_back(&self, samples: Samples) {
        let Some(waiting) = self.0.upgrade() else { return };
        let mut waiting = waiting.lock().unwrap_or_else(PoisonError::into_inner);
        let total: usize = waiting.iter().map(|samples| samples.len()).sum();
        if waiting.len() < 64 && total + samples.len() <= MOST_WAITING {
            waiting.push(samples);
        }
    }
}
