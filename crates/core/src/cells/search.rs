//! Finds each pixel's nearest sites, exactly.
//!
//! A tile is halved again and again, each half keeping only the sites that can matter to it. The
//! few that are left are tried against whole vectors of pixels.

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
    /// The tag of the nearest site.
    Tag,
    /// The offset from the nearest site, across and down.
    Offset,
    /// The tag, the distance to the border and the tag across that border. The last two hold only
    /// where the border is within half a pixel.
    TagsAtBorder,
}

pub struct Search {
    pub sites: Sites,
    pub metric: Metric,
    pub query: Query,
}

/// A site, with the least distance from it to the pixels in hand.
pub type Candidate = (Site, f64);

impl Search {
    /// `planes` has room for as many planes of the tile as the query writes.
    pub fn run(&self, tile: &Tile, planes: &mut [f32]) {
        self.gather(tile.rect, &mut Leaf::new(self, tile, planes));
    }

    fn gather(&self, rect: Rect, leaf: &mut Leaf) {
        let Sites { nearest_within, neighbours_within, .. } = self.sites;
        let distance = match self.query {
            Query::Nearest | Query::Tag | Query::Offset => nearest_within,
            Query::Second | Query::Border | Query::TagsAtBorder => {
                nearest_within + neighbours_within
            }
        };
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
        let (mut candidates, nearest_within) = self.cull(rect, candidates);
        let contends = |&(_, least): &Candidate| least <= nearest_within;
        let work = if self.query == Query::Border {
            candidates.iter().filter(|site| contends(site)).count()
        } else {
            candidates.len()
        };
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
        if self.query == Query::Border {
            // Those that may be the nearest keep their order, which settles ties.
            let rank = |site: &Candidate| if contends(site) { 0.0 } else { site.1 };
            candidates.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        }
        leaf.run(rect, &candidates, work);
    }

    /// The sites that can matter to `rect`, and how far any of its pixels is from its nearest.
    fn cull(&self, rect: Rect, candidates: &[Candidate]) -> (Vec<Candidate>, f64) {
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
        let limit = with_slack(self.relevant_within(distance(first), distance(second)));
        let limit = if euclidean { limit * limit } else { limit };
        // The difference of two squared distances is linear, so it is least in a corner.
        let only_nearest =
            euclidean && matches!(self.query, Query::Nearest | Query::Tag | Query::Offset);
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
        (kept, with_slack(distance(first)))
    }

    /// How far a site can be and still matter to a pixel whose two nearest are this close.
    fn relevant_within(&self, first: f64, second: f64) -> f64 {
        let [across, down] = self.sites.pixel;
        // Some border comes before half of `first + second`.
        let border = match self.query {
            Query::Nearest | Query::Tag | Query::Offset => return first,
            Query::Second => return second,
            Query::Border if self.sites.handicapped => f64::INFINITY,
            Query::Border => (first + second) / 2.0 * (across / down).max(1.0),
            Query::TagsAtBorder => across / 2.0,
        };
        first + (self.lead_per_border() * border).min(self.sites.neighbours_within)
    }

    /// Whether it is the most common search, which has a loop of its own.
    pub fn is_plain_distance(&self) -> bool {
        self.query == Query::Nearest && self.metric == Metric::Euclidean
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
