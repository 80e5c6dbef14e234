//! Finds each pixel's nearest sites exactly (Worley noise, or a Voronoi diagram), by site culling:
//! a branch and bound over rectangles of pixels.
//!
//! The sites of the grid slots near a tile are gathered, and the tile is halved again and again.
//! In each half, the distances from the sites to its farthest corner bound how far any pixel is from
//! its nearest two. A site whose least distance to the half is beyond what the queries need is
//! dropped. Once few are left, or the half is small, a [`Leaf`] tries them against whole vectors of
//! pixels. Several queries share one search, which keeps the sites that any of them needs.
//!
//! The bounds have slack for rounding and the sites keep their order, which settles ties. So no
//! pixel depends on the tile, or on which other queries are asked.

use super::leaf::{FEW, Leaf};
use super::sites::{Metric, Site, Sites};
use crate::prelude::*;
use crate::shared::vectors::LANES;

/// More slots than this are not gathered at once. It happens when cells are smaller than pixels.
const MOST_SLOTS: i64 = 2048;

/// What to find, and so which planes are written.
#[derive(Clone, Copy, PartialEq)]
pub enum Query {
    /// The distance to the nearest site.
    Nearest,
    /// The distance to the second nearest.
    Second,
    /// The distance to the cell's border, in units of the x axis.
    Border,
    /// The id of the nearest site.
    Id,
    /// The tag of the nearest site.
    Tag,
    /// The offset from the nearest site, across and down.
    Offset,
    /// The tag, the distance to the border and the tag across that border. The last two hold only
    /// where the border is within half a pixel.
    TagsAtBorder,
}

/// For each query, the planes of a tile that it writes. Those of one that is not asked are empty.
pub type Answers<'a> = [&'a mut [f32]; Query::TagsAtBorder as usize + 1];

pub struct Search<'a> {
    pub sites: &'a Sites,
    pub metric: Metric,
    /// The query, if there is only one.
    pub only: Option<Query>,
    /// Whether it asks for `Second`, for `Border` and for `TagsAtBorder`.
    pub second: bool,
    pub border: bool,
    pub at_border: bool,
}

/// How far from a rectangle a site can be and still matter to it, or how many of a leaf's sites do.
#[derive(Clone, Copy)]
pub struct Within<T> {
    /// To be the nearest, or with `TagsAtBorder` to have a border in a pixel.
    pub contending: T,
    pub second: T,
}

/// A site, with the least distance from it to the pixels in hand.
pub type Candidate = (Site, f64);

impl<'a> Search<'a> {
    /// Answers each query in its planes, of which there must be as many as it writes.
    pub fn run(sites: &'a Sites, metric: Metric, tile: &Tile, asked: Vec<(Query, &mut [f32])>) {
        let [second, border, at_border] = [Query::Second, Query::Border, Query::TagsAtBorder]
            .map(|query| asked.iter().any(|&(own, _)| own == query));
        let only = if let [(query, _)] = asked[..] { Some(query) } else { None };
        let mut answers = Answers::default();
        asked.into_iter().for_each(|(query, planes)| answers[query as usize] = planes);
        let search = Self { sites, metric, only, second, border, at_border };
        search.gather(tile.rect, &mut Leaf::new(&search, tile, answers));
    }

    fn needs_neighbours(&self) -> bool {
        self.second || self.border || self.at_border
    }

    fn gather(&self, rect: Rect, leaf: &mut Leaf) {
        let &Sites { nearest_within, neighbours_within, .. } = self.sites;
        let distance =
            nearest_within + if self.needs_neighbours() { neighbours_within } else { 0.0 };
        let slots = self.sites.slots(rect, distance);
        let count = slots.iter().map(|range| range.end - range.start).fold(1, i64::saturating_mul);
        if count > MOST_SLOTS && rect.area() > 1 {
            return halves(rect).into_iter().for_each(|half| self.gather(half, leaf));
        }
        let sites: Vec<Candidate> =
            self.sites.gather(slots).into_iter().map(|site| (site, 0.0)).collect();
        self.descend(rect, &sites, leaf);
    }

    fn descend(&self, rect: Rect, candidates: &[Candidate], leaf: &mut Leaf) {
        let (mut candidates, within) = self.cull(rect, candidates);
        let count = |limit: f64| match self.border {
            true => candidates.iter().filter(|&&(_, least)| least <= limit).count(),
            false => candidates.len(),
        };
        let work = count(within.contending);
        // Culling again pays while it is cheap beside the pixels, or the sites are many.
        let worth_splitting = match work {
            0..=2 => false,
            3..=FEW if self.is_plain_distance() => false,
            3..=5 => rect.area() > 2048,
            6..=16 => rect.area() > 512,
            _ => rect.area() > 128,
        };
        if worth_splitting {
            return halves(rect).into_iter().for_each(|half| self.descend(half, &candidates, leaf));
        }
        let second = if self.second { count(within.second).max(work) } else { 0 };
        if self.border {
            // Those that contend keep their order, which settles ties.
            let rank =
                |&(_, least): &Candidate| if least <= within.contending { 0.0 } else { least };
            candidates.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        }
        leaf.run(rect, &candidates, Within { contending: work, second });
    }

    /// The sites that can matter to `rect`.
    fn cull(&self, rect: Rect, candidates: &[Candidate]) -> (Vec<Candidate>, Within<f64>) {
        let middle_and_half = |axis: Axis, first: i64, len: usize| {
            let half = (len - 1) as f64 / 2.0 * self.sites.pixel[axis as usize];
            (self.sites.center(axis, first) + half, half)
        };
        let (x, half_width) = middle_and_half(Axis::X, rect.x, rect.width);
        let (y, half_height) = middle_and_half(Axis::Y, rect.y, rect.height);
        let euclidean = self.metric == Metric::Euclidean;
        // From a site to the farthest (1), middle (0) or nearest (-1) pixel; squared if Euclidean.
        let comparable = |site: &Site, side: f64| {
            let dx = larger((site.position[0] - x).abs() + side * half_width, 0.0);
            let dy = larger((site.position[1] - y).abs() + side * half_height, 0.0);
            if euclidean {
                dx * dx + dy * dy + f64::from(site.handicap)
            } else {
                self.metric.length(dx, dy)
            }
        };
        let distance = |comparable: f64| if euclidean { comparable.sqrt() } else { comparable };
        let (mut first, mut second, mut best) = (f64::INFINITY, f64::INFINITY, &candidates[0].0);
        for (site, _) in candidates {
            let far = comparable(site, 1.0);
            best = if far < first { site } else { best };
            (first, second) = (smaller(first, far), smaller(second, larger(first, far)));
        }
        let (within, limit) = self.relevant_within(distance(first), distance(second));
        let limit = if euclidean { limit * limit } else { limit };
        // The difference of two squared distances is linear, so it is least in a corner.
        let only_nearest = euclidean && !self.needs_neighbours();
        let to_beat = comparable(best, 0.0) + (limit - first);
        let always_loses = |site: &Site| {
            let apart = [0, 1].map(|axis| (site.position[axis] - best.position[axis]).abs());
            comparable(site, 0.0) - 2.0 * (apart[0] * half_width + apart[1] * half_height) > to_beat
        };
        let mut kept = Vec::with_capacity(candidates.len());
        for &(site, _) in candidates {
            let least = comparable(&site, -1.0);
            if least <= limit && !(only_nearest && always_loses(&site)) {
                kept.push((site, distance(least)));
            }
        }
        (kept, within)
    }

    /// How far a site can be and still matter to a pixel whose two nearest are this close: for some
    /// purposes, and for any.
    fn relevant_within(&self, first: f64, second: f64) -> (Within<f64>, f64) {
        let [across, down] = self.sites.pixel;
        let for_border = |border: f64| {
            first + (self.lead_per_border() * border).min(self.sites.neighbours_within)
        };
        let contending = if self.at_border { for_border(across / 2.0) } else { first };
        let mut any = if self.second { larger(contending, second) } else { contending };
        if self.border {
            // Some border comes before half of `first + second`.
            let border = (first + second) / 2.0 * (across / down).max(1.0);
            any = larger(
                any,
                for_border(if self.sites.handicapped { f64::INFINITY } else { border }),
            );
        }
        (Within { contending: with_slack(contending), second: with_slack(second) }, with_slack(any))
    }

    /// Whether it is the most common search, which has a loop of its own.
    pub fn is_plain_distance(&self) -> bool {
        self.only == Some(Query::Nearest) && self.metric == Metric::Euclidean
    }

    /// A border at distance `d` belongs to a site at most this times `d` further than the nearest.
    pub fn lead_per_border(&self) -> f64 {
        let [across, down] = self.sites.pixel;
        let slack = if self.metric == Metric::Euclidean { 1.0 } else { std::f64::consts::SQRT_2 };
        2.0 * slack * (down / across).max(1.0)
    }
}

/// Covers the rounding of the `f32` distances that decide in the end.
pub fn with_slack(distance: f64) -> f64 {
    distance * 1.0001 + 1e-6
}

/// Prefers to leave whole vectors across.
fn halves(rect: Rect) -> [Rect; 2] {
    if rect.width > LANES && rect.width > rect.height {
        let middle = rect.x + (rect.width / 2).next_multiple_of(LANES) as i64;
        return [rect.x..middle, middle..rect.columns().end]
            .map(|columns| rect.with(Axis::X, columns));
    }
    if rect.height <= 4 {
        return rect.halves();
    }
    let middle = rect.y + rect.height as i64 / 2;
    [rect.y..middle, middle..rect.rows().end].map(|rows| rect.with(Axis::Y, rows))
}

/// Unlike `f64::max`, one instruction.
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
