//! What one vector of pixels finds among a few sites.

use fearless_simd::{Select, Simd as Vectors, SimdBase, SimdFloat};

use super::border;
use super::search::{Candidate, with_slack};
use super::sites::Metric;
use crate::shared::vectors::LANES;

/// Sites tried beyond the contenders before asking how near a border is already known to be.
const FIRST_NEIGHBOURS: usize = 3;

/// A site against a vector of columns.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Columns {
    pub offsets: [f32; LANES],
    /// What they add to the comparable distance.
    pub parts: [f32; LANES],
}

/// A site against one row.
#[derive(Clone, Copy)]
pub struct Row {
    pub offset: f32,
    pub part: f32,
    pub id: f32,
    pub tag: f32,
}

/// A site as a vector of pixels sees it.
pub struct Seen<S: Vectors> {
    /// From the site to the pixel.
    pub offset: [S::f32s; 2],
    /// A number that orders as the distance does: its square, if that is Euclidean.
    pub comparable: S::f32s,
    pub id: S::f32s,
    pub tag: S::f32s,
}

/// One vector of pixels against the sites.
pub struct Pixels<'a, S, const EUCLIDEAN: bool> {
    pub vectors: S,
    pub metric: Metric,
    pub columns: &'a [Columns],
    pub rows: &'a [Row],
}

impl<S: Vectors, const EUCLIDEAN: bool> Pixels<'_, S, EUCLIDEAN> {
    #[inline(always)]
    fn splat(&self, value: f32) -> S::f32s {
        S::f32s::splat(self.vectors, value)
    }

    #[inline(always)]
    fn see(&self, columns: &Columns, row: &Row) -> Seen<S> {
        let parts = S::f32s::from_slice(self.vectors, &columns.parts[..S::f32s::LEN]);
        Seen {
            offset: [
                S::f32s::from_slice(self.vectors, &columns.offsets[..S::f32s::LEN]),
                self.splat(row.offset),
            ],
            comparable: if EUCLIDEAN || self.metric == Metric::Manhattan {
                parts + row.part
            } else {
                parts.max(row.part)
            },
            id: self.splat(row.id),
            tag: self.splat(row.tag),
        }
    }

    #[inline(always)]
    pub fn distance(&self, comparable: S::f32s) -> S::f32s {
        if EUCLIDEAN { comparable.sqrt() } else { comparable }
    }

    #[inline(always)]
    pub fn least<const SECOND: bool>(&self, count: usize) -> S::f32s {
        let (mut first, mut second) = (self.splat(f32::MAX), self.splat(f32::MAX));
        for (columns, row) in self.columns[..count].iter().zip(self.rows) {
            let comparable = self.see(columns, row).comparable;
            (first, second) = (first.min(comparable), second.min(first.max(comparable)));
        }
        if SECOND { second } else { first }
    }

    /// The two least comparable distances, and the id of the nearest site, in one go.
    #[inline(always)]
    pub fn two_least_and_id(&self, count: usize) -> [S::f32s; 3] {
        let own = self.see(&self.columns[0], &self.rows[0]);
        let (mut first, mut second, mut id) = (own.comparable, self.splat(f32::MAX), own.id);
        for (columns, row) in self.columns[1..count].iter().zip(&self.rows[1..]) {
            let site = self.see(columns, row);
            id = site.comparable.simd_lt(first).select(site.id, id);
            (first, second) = (first.min(site.comparable), second.min(first.max(site.comparable)));
        }
        [first, second, id]
    }

    #[inline(always)]
    pub fn nearest(&self, contenders: usize) -> Seen<S> {
        let mut own = self.see(&self.columns[0], &self.rows[0]);
        for (columns, row) in self.columns[1..contenders].iter().zip(&self.rows[1..]) {
            let site = self.see(columns, row);
            let nearer = site.comparable.simd_lt(own.comparable);
            own = Seen {
                offset: [
                    nearer.select(site.offset[0], own.offset[0]),
                    nearer.select(site.offset[1], own.offset[1]),
                ],
                comparable: nearer.select(site.comparable, own.comparable),
                id: nearer.select(site.id, own.id),
                tag: nearer.select(site.tag, own.tag),
            };
        }
        own
    }

    /// Against the cell's own site this is NaN, which is never nearer than anything.
    #[inline(always)]
    fn to_border(&self, stretch: f32, own: &Seen<S>, other: &Seen<S>) -> S::f32s {
        border::squared_distance::<S>(
            if EUCLIDEAN { Metric::Euclidean } else { self.metric },
            stretch,
            own,
            other,
        )
    }

    #[inline(always)]
    pub fn border(
        &self,
        own: &Seen<S>,
        [stretch, lead]: [f32; 2],
        candidates: &[Candidate],
        contenders: usize,
    ) -> S::f32s {
        let (mut squared, mut limit) = (self.splat(f32::MAX), f64::INFINITY);
        for (index, ((columns, row), (_, least))) in
            self.columns.iter().zip(self.rows).zip(candidates).enumerate()
        {
            if index == contenders + FIRST_NEIGHBOURS {
                limit = with_slack(
                    (self.distance(own.comparable) + squared.sqrt() * lead).reduce_max().into(),
                );
            }
            if *least > limit {
                break;
            }
            let distance = self.to_border(stretch, own, &self.see(columns, row));
            squared = distance.simd_lt(squared).select(distance, squared);
        }
        squared.sqrt()
    }

    #[inline(always)]
    pub fn tags_at_border(&self, own: &Seen<S>, stretch: f32, count: usize) -> [S::f32s; 3] {
        let (mut squared, mut neighbour) = (self.splat(f32::MAX), own.tag);
        for (columns, row) in self.columns[..count].iter().zip(self.rows) {
            let site = self.see(columns, row);
            let distance = self.to_border(stretch, own, &site);
            let nearer = distance.simd_lt(squared);
            (squared, neighbour) =
                (nearer.select(distance, squared), nearer.select(site.tag, neighbour));
        }
        [own.tag, squared.sqrt(), neighbour]
    }
}
