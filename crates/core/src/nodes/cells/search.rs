//! Finds each pixel's nearest sites, exactly.
//!
//! A tile is halved again and again, each half keeping only the sites that can matter to it. The
//! few that are left are tried against whole vectors of pixels.

use fearless_simd::{Select, Simd as Vectors, SimdBase, SimdFloat, dispatch};

use super::border;
use super::sites::{Metric, Site, Sites};
use crate::prelude::*;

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

/// A tile's planes, and scratch space.
struct Target<'a> {
    tile: &'a Tile<'a>,
    planes: &'a mut [f32],
    /// For each site, its offsets from a vector of columns.
    column_offsets: Vec<f32>,
    /// For each row, the offset from each site and what that adds to the comparable distance.
    row_offsets: Vec<[f32; 2]>,
}

impl Search {
    /// `planes` has room for as many planes of the tile as the query writes.
    pub fn run(&self, tile: &Tile, planes: &mut [f32]) {
        let mut target =
            Target { tile, planes, column_offsets: Vec::new(), row_offsets: Vec::new() };
        self.gather(tile.rect, &mut target);
    }

    fn gather(&self, rect: Rect, target: &mut Target) {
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
            return rect.halves().into_iter().for_each(|half| self.gather(half, target));
        }
        self.descend(rect, &self.sites.gather(slots), target);
    }

    fn descend(&self, rect: Rect, sites: &[Site], target: &mut Target) {
        let sites = self.cull(rect, sites);
        // Culling again pays while it is cheap beside the pixels, or the sites are many.
        let worth_splitting = match sites.len() {
            0..=4 => false,
            5..=24 => rect.area() > 1024,
            _ => rect.area() > 128,
        };
        if worth_splitting {
            return rect.halves().into_iter().for_each(|half| self.descend(half, &sites, target));
        }
        dispatch!(target.tile.simd.level(), vectors => self.leaf(vectors, rect, &sites, target));
    }

    fn cull(&self, rect: Rect, sites: &[Site]) -> Vec<Site> {
        let [(x, half_width), (y, half_height)] = Axis::BOTH.map(|axis| {
            let pixels = rect.along(axis);
            let [first, last] =
                [pixels.start, pixels.end - 1].map(|pixel| self.sites.center(axis, pixel));
            ((first + last) / 2.0, (last - first) / 2.0)
        });
        // The distance from a site to the farthest (1) or the nearest (-1) pixel.
        let distance = |site: &Site, side: f64| {
            let dx = ((site.position[0] - x).abs() + side * half_width).max(0.0);
            let dy = ((site.position[1] - y).abs() + side * half_height).max(0.0);
            match self.metric {
                Metric::Euclidean => (dx * dx + dy * dy + f64::from(site.handicap)).sqrt(),
                metric => metric.length(dx, dy),
            }
        };
        let (mut first, mut second) = (f64::INFINITY, f64::INFINITY);
        for far in sites.iter().map(|site| distance(site, 1.0)) {
            (first, second) = (first.min(far), second.min(first.max(far)));
        }
        // The slack covers the rounding of the `f32` distances that decide in the end.
        let limit = self.relevant_within(first, second) * 1.0001 + 1e-6;
        sites.iter().filter(|site| distance(site, -1.0) <= limit).copied().collect()
    }

    /// How far a site can be and still matter to a pixel whose two nearest are this close.
    fn relevant_within(&self, first: f64, second: f64) -> f64 {
        let [across, down] = self.sites.pixel;
        let plain = self.metric == Metric::Euclidean && !self.sites.handicapped;
        let slack = if plain { 1.0 } else { std::f64::consts::SQRT_2 };
        // A border at distance `d` belongs to a site at most `2 d` further than the nearest, and
        // some border comes before half of `first + second`.
        let beyond_first = match self.query {
            Query::Nearest | Query::Tag | Query::Offset => 0.0,
            Query::Second => return second,
            Query::Border => (first + second) * (across / down).max(down / across),
            Query::TagsAtBorder => across.max(down),
        };
        first + (slack * beyond_first).min(self.sites.neighbours_within)
    }

    /// What an offset along one axis adds to the comparable distance.
    #[inline(always)]
    fn part<S: Vectors>(&self, offset: S::f32s) -> S::f32s {
        if self.metric == Metric::Euclidean { offset * offset } else { offset.abs() }
    }

    /// A number that orders as the distance does: its square, if that is Euclidean.
    #[inline(always)]
    fn comparable<S: Vectors>(&self, dx: S::f32s, row_part: f32) -> S::f32s {
        let part = self.part::<S>(dx);
        if self.metric == Metric::Chebyshev { part.max(row_part) } else { part + row_part }
    }

    #[inline(always)]
    fn leaf<S: Vectors>(&self, vectors: S, rect: Rect, sites: &[Site], target: &mut Target) {
        let Target { tile, planes, column_offsets, row_offsets } = target;
        let lanes = S::f32s::LEN;
        row_offsets.clear();
        for y in rect.rows().map(|y| self.sites.center(Axis::Y, y)) {
            row_offsets.extend(sites.iter().map(|site| {
                let dy = (y - site.position[1]) as f32;
                let euclidean = self.metric == Metric::Euclidean;
                [dy, if euclidean { dy * dy + site.handicap } else { dy.abs() }]
            }));
        }
        column_offsets.resize(sites.len() * lanes, 0.0);
        for x in rect.columns().step_by(lanes) {
            let mut centers = [0.0; 16];
            for (lane, center) in centers.iter_mut().enumerate().take(lanes) {
                *center = self.sites.center(Axis::X, x + lane as i64);
            }
            for (offsets, site) in column_offsets.chunks_exact_mut(lanes).zip(sites) {
                for lane in 0..lanes {
                    offsets[lane] = (centers[lane] - site.position[0]) as f32;
                }
            }
            let count = lanes.min((rect.columns().end - x) as usize);
            for (y, rows) in rect.rows().zip(row_offsets.chunks_exact(sites.len())) {
                let candidates = Candidates { vectors, sites, columns: column_offsets, rows };
                let start =
                    (y - tile.rect.y) as usize * tile.rect.width + (x - tile.rect.x) as usize;
                let (results, written) = self.answer(&candidates);
                for (plane, result) in results.iter().enumerate().take(written) {
                    let out = &mut planes[plane * tile.rect.area() + start..];
                    if count == lanes {
                        result.store_slice(&mut out[..lanes]);
                    } else {
                        out[..count].copy_from_slice(&result.as_slice()[..count]);
                    }
                }
            }
        }
    }

    /// The query's planes for one vector of pixels, and how many they are.
    #[inline(always)]
    fn answer<S: Vectors>(&self, candidates: &Candidates<S>) -> ([S::f32s; 3], usize) {
        let far = S::f32s::splat(candidates.vectors, f32::MAX);
        if let Query::Nearest | Query::Second = self.query {
            let (mut first, mut second) = (far, far);
            for index in 0..candidates.sites.len() {
                let distance =
                    self.comparable::<S>(candidates.dx(index), candidates.rows[index][1]);
                (first, second) = (first.min(distance), second.min(first.max(distance)));
            }
            let distance = if self.query == Query::Nearest { first } else { second };
            return (
                [if self.metric == Metric::Euclidean { distance.sqrt() } else { distance }; 3],
                1,
            );
        }
        let mut own = Seen { offset: [far; 2], comparable: far, tag: far };
        for index in 0..candidates.sites.len() {
            let site = self.see(candidates, index);
            let nearer = site.comparable.simd_lt(own.comparable);
            own = Seen {
                offset: [
                    nearer.select(site.offset[0], own.offset[0]),
                    nearer.select(site.offset[1], own.offset[1]),
                ],
                comparable: nearer.select(site.comparable, own.comparable),
                tag: nearer.select(site.tag, own.tag),
            };
        }
        match self.query {
            Query::Tag => return ([own.tag; 3], 1),
            Query::Offset => return ([own.offset[0], own.offset[1], far], 2),
            _ => {}
        }
        let stretch = (self.sites.pixel[1] / self.sites.pixel[0]) as f32;
        let (mut squared, mut neighbour) = (far, own.tag);
        for index in 0..candidates.sites.len() {
            let site = self.see(candidates, index);
            let distance = border::squared_distance::<S>(self.metric, stretch, &own, &site);
            // Against the cell's own site the distance is NaN, which is never nearer.
            let nearer = distance.simd_lt(squared);
            (squared, neighbour) =
                (nearer.select(distance, squared), nearer.select(site.tag, neighbour));
        }
        let border = squared.sqrt();
        if self.query == Query::Border {
            ([border; 3], 1)
        } else {
            ([own.tag, border, neighbour], 3)
        }
    }

    #[inline(always)]
    fn see<S: Vectors>(&self, candidates: &Candidates<S>, index: usize) -> Seen<S> {
        let (dx, [dy, row_part]) = (candidates.dx(index), candidates.rows[index]);
        Seen {
            offset: [dx, S::f32s::splat(candidates.vectors, dy)],
            comparable: self.comparable::<S>(dx, row_part),
            tag: S::f32s::splat(candidates.vectors, candidates.sites[index].tag),
        }
    }
}

/// The sites left for one vector of pixels.
struct Candidates<'a, S> {
    vectors: S,
    sites: &'a [Site],
    columns: &'a [f32],
    rows: &'a [[f32; 2]],
}

impl<S: Vectors> Candidates<'_, S> {
    #[inline(always)]
    fn dx(&self, index: usize) -> S::f32s {
        S::f32s::from_slice(self.vectors, &self.columns[index * S::f32s::LEN..][..S::f32s::LEN])
    }
}

/// A site as a vector of pixels sees it.
pub struct Seen<S: Vectors> {
    /// From the site to the pixel.
    pub offset: [S::f32s; 2],
    pub comparable: S::f32s,
    tag: S::f32s,
}
