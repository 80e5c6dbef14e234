//! Reading a stored result by rectangle.

use std::borrow::Cow;

use super::border::{Border, Run};
use super::rows::{AHEAD, copy_rows, prefetch_all};
use crate::{Frame, PlanesMut, Rect, Texture};

/// A stored rectangle of a step's result.
#[derive(Clone, Debug)]
pub struct Patch {
    /// Where it lies.
    pub rect: Rect,
    /// Its pixels.
    pub texture: Texture,
}

impl Patch {
    /// The samples of a channel from pixel (`x`, `y`) on.
    fn starting_at(&self, channel: usize, x: i64, y: i64) -> &[f32] {
        let offset = (y - self.rect.y) as usize * self.rect.width + (x - self.rect.x) as usize;
        &self.texture.planes().plane(channel)[offset..]
    }
}

/// A stored result together with what lies beyond its frame.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub(crate) patches: &'a [Patch],
    /// The frame of the result, which need not be that of the step reading it.
    pub frame: Frame,
    /// What lies beyond the frame, across and down.
    pub borders: [Border; 2],
}

impl<'a> Source<'a> {
    /// Whether `rect` is stored in one piece, so that a [`window`](Self::window) on it costs nothing.
    pub fn holds(&self, rect: Rect) -> bool {
        self.holder(rect).is_some()
    }

    pub(crate) fn holder(&self, rect: Rect) -> Option<&'a Patch> {
        let plain = crate::Axis::BOTH.iter().all(|&axis| {
            let range = rect.along(axis);
            self.borders[axis as usize] == Border::Endless
                || (range.start >= 0 && range.end <= self.frame.size(axis) as i64)
        });
        self.patches.iter().find(|patch| plain && patch.rect.contains(rect))
    }

    /// One channel over `rect`: borrowed where it is stored in one piece, and gathered otherwise.
    pub fn window(&self, channel: usize, rect: Rect) -> Window<'a> {
        if let Some(patch) = self.holder(rect) {
            let samples = patch.starting_at(channel, rect.x, rect.y);
            return Window { samples: samples.into(), stride: patch.rect.width, rect };
        }
        let mut samples = vec![0.0; rect.area()];
        self.copy(channel, rect, &mut samples);
        Window { samples: samples.into(), stride: rect.width, rect }
    }

    /// Copies every channel over `rect`.
    pub fn copy_all(&self, rect: Rect, out: &mut PlanesMut) {
        out.iter().enumerate().for_each(|(channel, plane)| self.copy(channel, rect, plane));
    }

    /// Copies one channel over `rect` into `out`, row after row.
    pub fn copy(&self, channel: usize, rect: Rect, out: &mut [f32]) {
        self.copy_strided(channel, rect, out, rect.width);
    }

    /// The same, with rows `stride` samples apart.
    pub fn copy_strided(&self, channel: usize, rect: Rect, out: &mut [f32], stride: usize) {
        if let Some(patch) = self.holder(rect) {
            let from = (patch.starting_at(channel, rect.x, rect.y), patch.rect.width);
            return copy_rows(from, (out, stride), rect.width, rect.height);
        }
        let runs: Vec<Run> = self.borders[0].runs(rect.columns(), self.frame.width).collect();
        for (y, mut row) in rect.rows().zip(out.chunks_mut(stride)) {
            let Some(y) = self.borders[1].map(y, self.frame.height) else {
                row[..rect.width].fill(0.0);
                continue;
            };
            self.prefetch(channel, Rect { y: y + AHEAD as i64, height: 1, ..rect });
            for run in &runs {
                let piece;
                (piece, row) = row.split_at_mut(run.len);
                self.copy_run(channel, run, y, piece);
            }
        }
    }

    /// Asks for the stored part of `rect`, which is soon to be copied.
    #[inline]
    pub fn prefetch(&self, channel: usize, rect: Rect) {
        for patch in self.patches {
            let (start, end) = (rect.x.max(patch.rect.x), patch.rect.columns().end);
            let Ok(len @ 1..) = usize::try_from(rect.columns().end.min(end) - start) else {
                continue;
            };
            for y in rect.rows().filter(|y| patch.rect.rows().contains(y)) {
                prefetch_all(patch.starting_at(channel, start, y), 0, len);
            }
        }
    }

    fn copy_run(&self, channel: usize, run: &Run, y: i64, out: &mut [f32]) {
        let (Some(shown), Some((_, step))) = (run.shown(), run.source) else {
            return out.fill(0.0);
        };
        for patch in self.patches.iter().filter(|patch| patch.rect.rows().contains(&y)) {
            let start = shown.start.max(patch.rect.x);
            if let Ok(len @ 1..) = usize::try_from(shown.end.min(patch.rect.columns().end) - start)
            {
                out[(start - shown.start) as usize..][..len]
                    .copy_from_slice(&patch.starting_at(channel, start, y)[..len]);
            }
        }
        match step {
            0 => out.fill(out[0]),
            -1 => out.reverse(),
            _ => {}
        }
    }
}

/// One channel over a rectangle, with the edges already dealt with.
pub struct Window<'a> {
    samples: Cow<'a, [f32]>,
    stride: usize,
    /// The pixels it holds.
    pub rect: Rect,
}

impl Window<'_> {
    /// A row, counted from the top of the window.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.samples[row * self.stride..][..self.rect.width]
    }

    /// All the samples, and the distance from one row to the next, for reading at random.
    #[inline(always)]
    pub fn strided(&self) -> (&[f32], usize) {
        (&self.samples, self.stride)
    }
}
