//! What lies beyond the frame. Every filter shares this one account of it.

use std::ops::Range;

use crate::Frame;

/// An [`Edge`](crate::api::Edge) settled for one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Border {
    /// The input has pixels of its own there.
    Endless,
    /// The frame repeats.
    Wrap,
    /// The edge pixel goes on.
    Clamp,
    /// The frame is reflected.
    Mirror,
    /// Zeros.
    Zero,
}

/// A stretch of pixels that a border maps in one piece.
pub(super) struct Run {
    pub len: usize,
    /// The pixel that the first one shows, and the step from it to the next: 1, 0 or -1.
    pub source: Option<(i64, i64)>,
}

impl Run {
    pub fn shown(&self) -> Option<Range<i64>> {
        let (first, step) = self.source?;
        let last = first + step * (self.len as i64 - 1);
        Some(first.min(last)..first.max(last) + 1)
    }
}

impl Border {
    /// The borders of a texture that is read as it is.
    pub fn natural(frame: Frame) -> [Self; 2] {
        frame.wrap.map(|wraps| if wraps { Self::Wrap } else { Self::Endless })
    }

    /// The pixel that shows at `pixel` on an axis of `size` pixels, or `None` for zero.
    #[inline]
    pub fn map(self, pixel: i64, size: usize) -> Option<i64> {
        if (0..size as i64).contains(&pixel) {
            return Some(pixel);
        }
        self.run(pixel..pixel + 1, size).source.map(|(first, _)| first)
    }

    /// The longest run at the start of `range`.
    fn run(self, range: Range<i64>, size: usize) -> Run {
        let (start, size) = (range.start, size as i64);
        let period_end = start - start.rem_euclid(size) + size;
        let (end, source) = match self {
            Self::Endless => (range.end, Some((start, 1))),
            Self::Mirror if start.div_euclid(size) % 2 != 0 => {
                (period_end, Some((size - 1 - start.rem_euclid(size), -1)))
            }
            Self::Wrap | Self::Mirror => (period_end, Some((start.rem_euclid(size), 1))),
            Self::Clamp if start < 0 => (0, Some((0, 0))),
            Self::Clamp if start >= size => (range.end, Some((size - 1, 0))),
            Self::Zero if start < 0 => (0, None),
            Self::Zero if start >= size => (range.end, None),
            Self::Clamp | Self::Zero => (size, Some((start, 1))),
        };
        Run { len: (end.min(range.end) - start) as usize, source }
    }

    pub(super) fn runs(self, mut range: Range<i64>, size: usize) -> impl Iterator<Item = Run> {
        std::iter::from_fn(move || {
            let run = (!range.is_empty()).then(|| self.run(range.clone(), size))?;
            range.start += run.len as i64;
            Some(run)
        })
    }

    /// The pixels that must exist for `range` to be read. The pieces may overlap.
    pub(crate) fn footprint(self, range: Range<i64>, size: usize) -> Vec<Range<i64>> {
        // A fourth run could only repeat a whole frame that the second has shown.
        self.runs(range, size).take(3).filter_map(|run| run.shown()).collect()
    }
}
