//! Tries a few sites against whole vectors of pixels.

use fearless_simd::{Select, Simd as Vectors, SimdBase, SimdFloat, dispatch, f32x16};

use super::border;
use super::search::{Candidate, Query, Search, with_slack};
use super::sites::Metric;
use crate::prelude::tuning::prefetch;
use crate::prelude::*;
use crate::shared::vectors;
use crate::shared::vectors::{LANES, store_first};

/// Trying this many sites takes no longer than the square root that follows.
pub const FEW: usize = 4;
/// Sites tried beyond the contenders before asking how near a border is already known to be.
const FIRST_NEIGHBOURS: usize = 3;

pub struct Leaf<'a> {
    search: &'a Search,
    tile: &'a Tile<'a>,
    planes: &'a mut [f32],
    /// For each site.
    columns: Vec<Columns>,
    /// For each row, and each site.
    rows: Vec<Row>,
    /// For each row, what it adds to the squared distances of a few sites.
    row_parts: Vec<[f32; FEW]>,
}

/// A site against a vector of columns.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Columns {
    offsets: [f32; LANES],
    /// What they add to the comparable distance.
    parts: [f32; LANES],
}

/// A site against one row.
#[derive(Clone, Copy)]
struct Row {
    offset: f32,
    part: f32,
    tag: f32,
}

/// A site as a vector of pixels sees it.
pub struct Seen<S: Vectors> {
    /// From the site to the pixel.
    pub offset: [S::f32s; 2],
    /// A number that orders as the distance does: its square, if that is Euclidean.
    pub comparable: S::f32s,
    tag: S::f32s,
}

impl<'a> Leaf<'a> {
    pub fn new(search: &'a Search, tile: &'a Tile<'a>, planes: &'a mut [f32]) -> Self {
        Self { search, tile, planes, columns: Vec::new(), rows: Vec::new(), row_parts: Vec::new() }
    }

    /// Only the first `contenders` of the `candidates` can be the nearest. Any after them come
    /// in the order of their least distances.
    pub fn run(&mut self, rect: Rect, candidates: &[Candidate], contenders: usize) {
        let level = vectors::level(self.tile.simd);
        if self.search.is_plain_distance() && candidates.len() <= FEW {
            return dispatch!(level, vectors => self.sweep_few(vectors, rect, candidates));
        }
        let euclidean = self.search.metric == Metric::Euclidean;
        self.rows.clear();
        for y in rect.rows().map(|y| self.search.sites.center(Axis::Y, y)) {
            self.rows.extend(candidates.iter().map(|(site, _)| {
                let offset = (y - site.position[1]) as f32;
                Row {
                    offset,
                    part: if euclidean { offset * offset + site.handicap } else { offset.abs() },
                    tag: site.tag,
                }
            }));
        }
        self.columns.resize(candidates.len(), Columns::default());
        if euclidean {
            dispatch!(level, vectors => self.sweep::<_, true>(vectors, rect, candidates, contenders));
        } else {
            dispatch!(level, vectors => self.sweep::<_, false>(vectors, rect, candidates, contenders));
        }
    }

    /// The distance to the nearest of a few sites, whose terms stay in registers.
    #[inline(always)]
    fn sweep_few<S: Vectors>(&mut self, vectors: S, rect: Rect, candidates: &[Candidate]) {
        let (mut across, mut down, mut handicaps) = ([0.0; FEW], [0.0; FEW], [0.0; FEW]);
        for index in 0..FEW {
            let site = candidates[index.min(candidates.len() - 1)].0;
            ([across[index], down[index]], handicaps[index]) = (site.position, site.handicap);
        }
        self.row_parts.resize(rect.height, [0.0; FEW]);
        for (y, parts) in rect.rows().zip(&mut self.row_parts) {
            let y = self.search.sites.center(Axis::Y, y);
            for index in 0..FEW {
                let offset = (y - down[index]) as f32;
                parts[index] = offset * offset + handicaps[index];
            }
        }
        // Whatever the width of the processor's vectors, whole cache lines are quickest to write.
        for x in rect.columns().step_by(LANES) {
            let (centers, mut parts) = (self.centers(x, LANES), [f32x16::splat(vectors, 0.0); FEW]);
            for index in 0..FEW {
                let mut offsets = [0.0; LANES];
                for lane in 0..LANES {
                    offsets[lane] = (centers[lane] - across[index]) as f32;
                }
                let offsets = f32x16::from_slice(vectors, &offsets);
                parts[index] = offsets * offsets;
            }
            let (mut out, starts) = Out::new(self.planes, self.tile.rect, rect, x, LANES);
            for (start, row) in starts.zip(&self.row_parts) {
                let least = (parts[0] + row[0])
                    .min(parts[1] + row[1])
                    .min((parts[2] + row[2]).min(parts[3] + row[3]));
                out.put(0, start, least.sqrt());
            }
        }
    }

    /// Of the vector of columns from `x` on.
    #[inline(always)]
    fn centers(&self, x: i64, lanes: usize) -> [f64; LANES] {
        let mut centers = [0.0; LANES];
        for lane in 0..lanes {
            centers[lane] = (x as f64 + (lane as f64 + 0.5)) * self.search.sites.pixel[0];
        }
        centers
    }

    #[inline(always)]
    fn sweep<S: Vectors, const EUCLIDEAN: bool>(
        &mut self,
        vectors: S,
        rect: Rect,
        candidates: &[Candidate],
        contenders: usize,
    ) {
        let (search, tile, lanes) = (self.search, self.tile.rect, S::f32s::LEN);
        let (stretch, lead) = (
            (search.sites.pixel[1] / search.sites.pixel[0]) as f32,
            search.lead_per_border() as f32,
        );
        for x in rect.columns().step_by(lanes) {
            let centers = self.centers(x, lanes);
            for (columns, (site, _)) in self.columns.iter_mut().zip(candidates) {
                for lane in 0..lanes {
                    let offset = (centers[lane] - site.position[0]) as f32;
                    (columns.offsets[lane], columns.parts[lane]) =
                        (offset, if EUCLIDEAN { offset * offset } else { offset.abs() });
                }
            }
            let (mut out, starts) = Out::new(self.planes, tile, rect, x, lanes);
            let pixels =
                starts.zip(self.rows.chunks_exact(candidates.len())).map(|(start, rows)| {
                    (
                        start,
                        Pixels::<S, EUCLIDEAN> {
                            vectors,
                            metric: search.metric,
                            columns: &self.columns,
                            rows,
                        },
                    )
                });
            // A loop for each query, so that none asks which it is.
            match search.query {
                Query::Nearest => {
                    for (start, pixels) in pixels {
                        out.put(0, start, pixels.distance(pixels.least::<false>()))
                    }
                }
                Query::Second => {
                    for (start, pixels) in pixels {
                        out.put(0, start, pixels.distance(pixels.least::<true>()))
                    }
                }
                Query::Tag => {
                    for (start, pixels) in pixels {
                        out.put(0, start, pixels.nearest(contenders).tag)
                    }
                }
                Query::Offset => {
                    for (start, pixels) in pixels {
                        let [across, down] = pixels.nearest(contenders).offset;
                        out.put(0, start, across);
                        out.put(1, start, down);
                    }
                }
                Query::Border => {
                    for (start, pixels) in pixels {
                        out.put(0, start, pixels.border(stretch, lead, candidates, contenders))
                    }
                }
                Query::TagsAtBorder => {
                    for (start, pixels) in pixels {
                        for (plane, values) in
                            pixels.tags_at_border(stretch).into_iter().enumerate()
                        {
                            out.put(plane, start, values);
                        }
                    }
                }
            }
        }
    }
}

struct Out<'a> {
    planes: &'a mut [f32],
    area: usize,
    /// The lanes that lie inside the rectangle.
    count: usize,
}

impl<'a> Out<'a> {
    /// For the vector of columns from `x` on in `rect`, with where each of its rows starts.
    #[inline(always)]
    fn new(
        planes: &'a mut [f32],
        tile: Rect,
        rect: Rect,
        x: i64,
        lanes: usize,
    ) -> (Self, impl Iterator<Item = usize> + use<>) {
        let count = lanes.min((rect.columns().end - x) as usize);
        let first = (rect.y - tile.y) as usize * tile.width + (x - tile.x) as usize;
        (
            Self { planes, area: tile.area(), count },
            (0..rect.height).map(move |row| first + row * tile.width),
        )
    }

    #[inline(always)]
    fn put<S: Vectors>(
        &mut self,
        plane: usize,
        start: usize,
        values: impl SimdBase<S, Element = f32>,
    ) {
        let out = &mut self.planes[plane * self.area + start..];
        prefetch(out, LANES);
        store_first(values, &mut out[..self.count]);
    }
}

/// One vector of pixels against the sites.
struct Pixels<'a, S, const EUCLIDEAN: bool> {
    vectors: S,
    metric: Metric,
    columns: &'a [Columns],
    rows: &'a [Row],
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
            tag: self.splat(row.tag),
        }
    }

    #[inline(always)]
    fn distance(&self, comparable: S::f32s) -> S::f32s {
        if EUCLIDEAN { comparable.sqrt() } else { comparable }
    }

    #[inline(always)]
    fn least<const SECOND: bool>(&self) -> S::f32s {
        let (mut first, mut second) = (self.splat(f32::MAX), self.splat(f32::MAX));
        for (columns, row) in self.columns.iter().zip(self.rows) {
            let comparable = self.see(columns, row).comparable;
            (first, second) = (first.min(comparable), second.min(first.max(comparable)));
        }
        if SECOND { second } else { first }
    }

    #[inline(always)]
    fn nearest(&self, contenders: usize) -> Seen<S> {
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
    fn border(
        &self,
        stretch: f32,
        lead: f32,
        candidates: &[Candidate],
        contenders: usize,
    ) -> S::f32s {
        let (own, mut squared, mut limit) =
            (self.nearest(contenders), self.splat(f32::MAX), f64::INFINITY);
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
            let distance = self.to_border(stretch, &own, &self.see(columns, row));
            squared = distance.simd_lt(squared).select(distance, squared);
        }
        squared.sqrt()
    }

    #[inline(always)]
    fn tags_at_border(&self, stretch: f32) -> [S::f32s; 3] {
        let own = self.nearest(self.rows.len());
        let (mut squared, mut neighbour) = (self.splat(f32::MAX), own.tag);
        for (columns, row) in self.columns.iter().zip(self.rows) {
            let site = self.see(columns, row);
            let distance = self.to_border(stretch, &own, &site);
            let nearer = distance.simd_lt(squared);
            (squared, neighbour) =
                (nearer.select(distance, squared), nearer.select(site.tag, neighbour));
        }
        [own.tag, squared.sqrt(), neighbour]
    }
}
