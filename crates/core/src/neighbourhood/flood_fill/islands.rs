//! The connected parts of a mask.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use crate::neighbourhood::envelope::{EMPTY, Envelope};
use crate::prelude::*;

/// The label of a pixel in no island.
pub const GAP: u32 = u32::MAX;

/// Pixels of the mask next to one another in a row.
pub struct Run {
    pub row: usize,
    pub columns: Range<usize>,
    pub island: u32,
}

pub struct Islands {
    pub count: usize,
    pub runs: Vec<Run>,
    /// The island of each pixel.
    pub labels: Vec<u32>,
}

impl Islands {
    /// Pixels above `threshold` are joined where they share a side.
    pub fn find(frame: Frame, mask: &[f32], threshold: f32) -> Self {
        let (mut runs, mut rows) = (Vec::new(), Vec::new());
        for (row, values) in mask.chunks_exact(frame.width).enumerate() {
            let (first, mut start) = (runs.len(), 0);
            for piece in values.chunk_by(|&a, &b| (a > threshold) == (b > threshold)) {
                let columns = start..start + piece.len();
                start = columns.end;
                runs.extend((piece[0] > threshold).then_some(Run { row, columns, island: GAP }));
            }
            rows.push(first..runs.len());
        }
        let roots = join(frame, &runs, &rows);
        let (mut count, mut labels) = (0, vec![GAP; mask.len()]);
        for (index, root) in roots.into_iter().enumerate() {
            if runs[root].island == GAP {
                runs[root].island = count;
                count += 1;
            }
            runs[index].island = runs[root].island;
            let Run { row, columns, island } = &runs[index];
            labels[row * frame.width..][columns.clone()].fill(*island);
        }
        Self { count: count as usize, runs, labels }
    }

    /// Gives each gap the label of the nearest pixel of an island.
    pub fn fill_gaps(&mut self, whole: &Whole) {
        const BAND: usize = 32;
        let Frame { width, height, wrap, .. } = whole.frame;
        let mut gaps: Vec<f32> =
            self.labels.iter().map(|&label| if label == GAP { EMPTY } else { 0.0 }).collect();
        let rows = if wrap[1] { 2 * height } else { height };
        let steps = (1..rows).map(|row| ((row - 1) % height, row % height));
        for (from, to) in steps.clone().chain(steps.rev().map(|(above, below)| (below, above))) {
            for (from, to) in (from * width..).zip(to * width..).take(width) {
                if gaps[from] + 1.0 < gaps[to] {
                    (gaps[to], self.labels[to]) = (gaps[from] + 1.0, self.labels[from]);
                }
            }
        }
        let bands = self.labels.chunks_mut(BAND * width).zip(gaps.chunks(BAND * width));
        whole.each(bands, |(labels, gaps)| {
            let mut envelope = Envelope::default();
            for (labels, gaps) in labels.chunks_exact_mut(width).zip(gaps.chunks_exact(width)) {
                let in_columns = labels.to_vec();
                envelope.nearest(gaps, wrap[0], |x, column, _| labels[x] = in_columns[column]);
            }
        });
    }
}

/// For each run, one that stands for all those it is connected to.
fn join(frame: Frame, runs: &[Run], rows: &[Range<usize>]) -> Vec<usize> {
    let mut sets = UnionFind::new(runs.len());
    for row in rows.iter().filter(|row| frame.wrap[0] && !row.is_empty()) {
        if runs[row.start].columns.start == 0 && runs[row.end - 1].columns.end == frame.width {
            sets.union(row.start, row.end - 1);
        }
    }
    let next_rows = rows[1..].iter().chain(frame.wrap[1].then_some(&rows[0]));
    for (upper, lower) in rows.iter().zip(next_rows) {
        let (mut a, mut b) = (upper.start, lower.start);
        while a < upper.end && b < lower.end {
            let (above, below) = (&runs[a].columns, &runs[b].columns);
            if above.start < below.end && below.start < above.end {
                sets.union(a, b);
            }
            if above.end < below.end { a += 1 } else { b += 1 }
        }
    }
    sets.into_labeling()
}
