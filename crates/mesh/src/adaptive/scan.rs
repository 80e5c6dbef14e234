//! Finds the sample that a triangle fits worst.
//!
//! A quick pass in `f32` estimates the worst error of each row. Only the rows that might hold the
//! worst of all are then measured in `f64`, so the estimates never affect the result.

use super::delaunay::{area, offset};
use super::spans::for_each_span;
use crate::field::{HeightField, Point};
use crate::options::MeshError;
use crate::room;

/// Samples estimated at once, in loops that the compiler turns into SIMD.
const LANES: usize = 8;
/// More than twice what an estimate can be off by, as a share of the heights involved.
const ESTIMATE_SLACK: f32 = 64.0 * f32::EPSILON;
/// Under a triangle any taller, `f32` arithmetic could overflow.
const MAX_ESTIMATED_HEIGHT: f32 = 1e25;

/// A sample and its vertical distance from the surface.
#[derive(Clone, Copy)]
pub(super) struct Misfit {
    pub point: Point,
    pub error: f64,
}

/// The samples of one row under a triangle.
#[derive(Clone, Default)]
struct Span {
    start: i32,
    length: i32,
    estimate: f32,
}

pub(super) struct Scanner {
    /// One for each vertex of the full grid, then padding for the last row's spare lanes.
    heights: Vec<f32>,
    columns: usize,
    /// The corners of the rectangle of samples that may still become vertices.
    first: Point,
    last: Point,
    /// By row, for the triangle in hand.
    spans: Vec<Span>,
}

impl Scanner {
    pub fn new(field: &HeightField, skip_border: bool) -> Result<Self, MeshError> {
        let ([right, bottom], margin) = (field.last(), i32::from(skip_border));
        let columns = right as usize + 1;
        let mut heights = Vec::new();
        room::ask(|| heights.try_reserve_exact(columns * (bottom as usize + 1) + LANES))?;
        for row in field.rows().cycle().take(bottom as usize + 1) {
            heights.extend_from_slice(row);
            heights.extend_from_slice(&row[..columns - row.len()]);
        }
        heights.extend([0.0; LANES]);
        let (first, last) = ([margin; 2], [right - margin, bottom - margin]);
        Ok(Self {
            heights,
            columns,
            first,
            last,
            spans: vec![Span::default(); bottom as usize + 1],
        })
    }

    /// Looks at every sample in the triangle or on its edges.
    pub fn worst(&mut self, corners: [Point; 3]) -> Misfit {
        let [a, b, c] = corners;
        let fits = Misfit { point: a, error: 0.0 };
        // By Pick's theorem, the smallest triangle covers no sample but its corners.
        if area(a, b, c) == 1 {
            return fits;
        }
        let heights = corners.map(|corner| self.heights[self.index(corner)]);
        let mut search = Search::new(corners, heights.map(f64::from));

        let estimate = self.estimate_spans(corners, &search);
        let tallest = heights.into_iter().map(f32::abs).fold(0.0, greater);
        let slack = ESTIMATE_SLACK * (tallest + estimate) + f32::MIN_POSITIVE;
        let cutoff = if tallest < MAX_ESTIMATED_HEIGHT { estimate - slack } else { 0.0 };
        let top = a[1].min(b[1]).min(c[1]).max(self.first[1]);
        let bottom = a[1].max(b[1]).max(c[1]).min(self.last[1]);
        for (span, y) in self.spans[top as usize..(bottom + 1) as usize].iter().zip(top..) {
            if span.estimate >= cutoff && span.length > 0 {
                let start = [span.start, y];
                search.visit(start, &self.heights[self.index(start)..][..span.length as usize]);
            }
        }
        // A corner can only come out worst when every gap is mere rounding.
        match search.point {
            Some(point) if !corners.contains(&point) => {
                Misfit { point, error: search.gap / search.area }
            }
            _ => fits,
        }
    }

    /// Records the triangle's spans, and returns the greatest of their estimates.
    fn estimate_spans(&mut self, corners: [Point; 3], search: &Search) -> f32 {
        let (heights, spans) = (&self.heights[..], &mut self.spans[..]);
        let (columns, first, last) = (self.columns, self.first, self.last);
        let [across, down] = search.slope.map(|slope| slope / search.area);
        let mut greatest = 0.0;
        for_each_span(corners, |y, left, right| {
            let start = left.max(first[0]);
            let length = right.min(last[0]) + 1 - start;
            if first[1] <= y && y <= last[1] {
                let rise = across * f64::from(start - search.anchor[0])
                    + down * f64::from(y - search.anchor[1]);
                let row = &heights[y as usize * columns + start as usize..];
                let estimate =
                    estimate_gap(row, length, (search.anchor_height + rise) as f32, across as f32);
                greatest = greater(greatest, estimate);
                spans[y as usize] = Span { start, length, estimate };
            }
        });
        greatest
    }

    fn index(&self, [x, y]: Point) -> usize {
        y as usize * self.columns + x as usize
    }
}

/// Roughly the widest gap between a line and the first `length` heights. Never NaN.
#[inline]
fn estimate_gap(heights: &[f32], length: i32, start: f32, slope: f32) -> f32 {
    let mut runs: [f32; LANES] = std::array::from_fn(|lane| lane as f32);
    let mut widest = [0.0; LANES];
    let mut left = length;
    for block in heights.as_chunks::<LANES>().0 {
        for lane in 0..LANES {
            let gap = (block[lane] - (start + slope * runs[lane])).abs();
            widest[lane] =
                greater(widest[lane], if runs[lane] < length as f32 { gap } else { 0.0 });
            runs[lane] += LANES as f32;
        }
        left -= LANES as i32;
        if left <= 0 {
            break;
        }
    }
    let half: [f32; 4] = std::array::from_fn(|lane| greater(widest[lane], widest[lane + 4]));
    greater(greater(half[0], half[2]), greater(half[1], half[3]))
}

/// One instruction, which `f32::max` is not. Keeps `held` if `other` is NaN.
fn greater(held: f32, other: f32) -> f32 {
    if other > held { other } else { held }
}

/// The widest gap so far between the samples and a triangle's plane.
///
/// Slopes and gaps are scaled by `area`. Without a division, a plane fits its samples exactly.
struct Search {
    anchor: Point,
    anchor_height: f64,
    area: f64,
    slope: [f64; 2],
    /// Three times the centroid.
    centre: Point,
    gap: f64,
    point: Option<Point>,
}

impl Search {
    fn new([a, b, c]: [Point; 3], heights: [f64; 3]) -> Self {
        let [bx, by] = offset(a, b).map(|length| length as f64);
        let [cx, cy] = offset(a, c).map(|length| length as f64);
        let (rise_b, rise_c) = (heights[1] - heights[0], heights[2] - heights[0]);
        Self {
            anchor: a,
            anchor_height: heights[0],
            area: area(a, b, c) as f64,
            slope: [by * rise_c - cy * rise_b, cx * rise_b - bx * rise_c],
            centre: [a[0] + b[0] + c[0], a[1] + b[1] + c[1]],
            gap: f64::MIN_POSITIVE,
            point: None,
        }
    }

    fn visit(&mut self, [start, y]: Point, heights: &[f32]) {
        let row_rise = self.slope[1] * f64::from(y - self.anchor[1]);
        let mut run = f64::from(start - self.anchor[0]);
        for (&height, x) in heights.iter().zip(start..) {
            let rise = (f64::from(height) - self.anchor_height) * self.area;
            let gap = (rise - (row_rise + self.slope[0] * run)).abs();
            if gap >= self.gap && (gap > self.gap || self.is_more_central([x, y])) {
                (self.gap, self.point) = (gap, Some([x, y]));
            }
            run += 1.0;
        }
    }

    /// Breaks ties. Taking the first would shave slivers off a plateau or a regular pattern, and
    /// scan the rest again each time.
    fn is_more_central(&self, point: Point) -> bool {
        let distance = |[x, y]: Point| {
            let [dx, dy] = offset(self.centre, [3 * x, 3 * y]);
            dx * dx + dy * dy
        };
        self.point.is_none_or(|held| distance(point) < distance(held))
    }
}
