//! Where the sites of a cell pattern lie.

use std::ops::Range;

use crate::prelude::*;

choice! {
    pub enum Metric {
        /// As the crow flies: round contours.
        Euclidean,
        /// The sum of the two offsets: diamonds.
        Manhattan,
        /// The larger of the two offsets: squares.
        Chebyshev,
    }
}

impl Metric {
    pub(crate) fn length(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Euclidean => (x * x + y * y).sqrt(),
            Self::Manhattan => x.abs() + y.abs(),
            Self::Chebyshev => x.abs().max(y.abs()),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Site {
    pub position: [f64; 2],
    /// Added to the squared distance, which shrinks the cell.
    pub handicap: f32,
    /// The cell's random value.
    pub id: f32,
    /// A whole number that picks the cell's colour.
    pub tag: f32,
}

/// A cell of the grid that sites are placed on.
#[derive(Clone, Copy)]
pub struct Slot {
    /// The top left corner.
    pub corner: [f64; 2],
    /// Its column and row, the same for each repeat on a wrapped axis.
    pub index: [i64; 2],
}

/// Adds the sites of one slot.
pub type Place = Box<dyn Fn(Slot, &mut Vec<Site>) + Send + Sync>;

/// A grid with some sites in each slot. All lengths are in the units that distances are given in.
pub struct Sites {
    /// The size of a pixel.
    pub pixel: [f64; 2],
    /// The size of a slot.
    pub slot: [f64; 2],
    /// The slots in the frame, on an axis that wraps.
    pub period: [Option<i64>; 2],
    /// Whether there is only the slot at the origin, on an axis that does not wrap.
    pub single: bool,
    /// No pixel is further from its nearest site.
    pub nearest_within: f64,
    /// No site is further from one whose cell touches its own.
    pub neighbours_within: f64,
    /// Whether any site has a handicap.
    pub handicapped: bool,
    pub place: Place,
}

impl Sites {
    pub fn periods(frame: Frame, counts: [f64; 2]) -> [Option<i64>; 2] {
        [0, 1].map(|axis| frame.wrap[axis].then_some(counts[axis] as i64))
    }

    pub fn center(&self, axis: Axis, pixel: i64) -> f64 {
        (pixel as f64 + 0.5) * self.pixel[axis as usize]
    }

    /// The slots that may hold a site within `distance` of a pixel in `rect`.
    pub fn slots(&self, rect: Rect, distance: f64) -> [Range<i64>; 2] {
        Axis::BOTH.map(|axis| {
            let (slot, pixels) = (self.slot[axis as usize], rect.along(axis));
            let distance = match self.period[axis as usize] {
                // A repeat of a site cannot matter when two others of it lie in between.
                Some(period) => distance.min(2.0 * period as f64 * slot),
                None if self.single => return 0..1,
                None => distance,
            };
            let first = ((self.center(axis, pixels.start) - distance) / slot).floor();
            let last = ((self.center(axis, pixels.end - 1) + distance) / slot).floor();
            first as i64..last as i64 + 1
        })
    }

    /// The sites of some slots, always in the same order, which settles ties.
    pub fn gather(&self, [columns, rows]: [Range<i64>; 2]) -> Vec<Site> {
        let wrapped =
            |axis: usize, index: i64| self.period[axis].map_or(index, |n| index.rem_euclid(n));
        let mut sites = Vec::new();
        for row in rows {
            for column in columns.clone() {
                let corner = [column as f64 * self.slot[0], row as f64 * self.slot[1]];
                (self.place)(
                    Slot { corner, index: [wrapped(0, column), wrapped(1, row)] },
                    &mut sites,
                );
            }
        }
        sites
    }
}
