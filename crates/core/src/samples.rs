//! Zeroed storage for samples.

use std::ops::{Deref, DerefMut};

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
                // Only advice: a kernel without huge pages refuses it, and the mapping still works.
                let _ = map.advise(memmap2::Advice::HugePage);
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
