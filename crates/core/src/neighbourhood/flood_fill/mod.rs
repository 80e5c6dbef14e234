//! A value for each island of a mask.

mod islands;

use islands::{GAP, Islands, Run};

use crate::prelude::random::Key;
use crate::prelude::*;
use crate::shared::formulas::chance;

choice! {
    pub enum Output {
        /// A random value above 0 and up to 1.
        Id,
        /// The place in the island's bounding box, from 0 to 1 in red and green. It is 0.5 along
        /// a wrapped axis that the island spans in full.
        Uv,
        /// The side of a square of the island's area, as a length.
        Size,
    }
}

node! {
    /// Gives each island of a mask a random value of its own, or its own UV or size.
    ///
    /// Islands join across a wrapped border. They keep their random values at another size of
    /// render, except for a few and for those only some pixels wide, as long as the gaps between
    /// them stay open.
    FloodFill {
        /// The mask. Its pixels are joined where they share a side.
        input: Gray,
        /// What to show.
        output: Output = Id,
        /// Whether a gap belongs to the nearest island, rather than being 0. This also covers the
        /// antialiased fringes of the mask.
        fill_gaps: bool = false,
        /// The mask is where the input is above this.
        threshold: f32 = 0.5 => slider(0, 1),
        /// For `Id`: picks other random values.
        seed: Seed = 0,
    } => example("FloodFill(input: Voronoi(scale: 7, output: Edges), threshold: 0.05)").positional()
}

impl Node for FloodFill {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let key = builder.random(self.seed, "islands").key();
        let format = if self.output == Output::Uv { Format::Xyz } else { Format::Gray };
        let step = builder.step(format).input(self.input).working_planes(4);
        Ok(step.cost(if self.fill_gaps { 20.0 } else { 5.0 }).whole(move |whole, out| {
            let (frame, mask) = (whole.frame, whole.input(0).gray());
            let mut islands = Islands::find(frame, mask, self.threshold);
            let values = match self.output {
                Output::Id => Some(self.ids(frame, mask, &islands, key)),
                Output::Size => Some(sizes(frame, &islands)),
                Output::Uv => None,
            };
            if self.fill_gaps && !whole.cancelled() {
                islands.fill_gaps(whole);
            }
            let Some(values) = values else { return paint_uv(frame, &islands, out) };
            for (out, &label) in out.gray().iter_mut().zip(&islands.labels) {
                *out = values.get(label as usize).copied().unwrap_or(0.0);
            }
        }))
    }
}

impl FloodFill {
    /// Darts land on the frame in a fixed order, on ever finer grids, and an island takes its value
    /// from the first to hit it. Unlike anything counted in pixels, that holds at any size.
    fn ids(&self, frame: Frame, mask: &[f32], islands: &Islands, key: Key) -> Vec<f32> {
        let value = |hash: u32| 1.0 - random::unit(hash);
        let (mut ids, mut missing) = (vec![0.0; islands.count], islands.count);
        let sides = (0..16).map(|level| 1_i64 << level);
        for side in sides.take_while(|side| (4 * side * side) as usize <= mask.len()) {
            for dart in 0..side * side {
                if missing == 0 {
                    return ids;
                }
                let cell = [dart % side, dart / side];
                let hash = key.at(side + cell[0], cell[1]);
                let place = [0, 1].map(|axis| {
                    let within = chance(hash, axis as u32);
                    (cell[axis] as f64 + f64::from(within)) / side as f64
                });
                let hit = self.pixel_hit(frame, mask, place).map(|pixel| islands.labels[pixel]);
                if let Some(id @ 0.0) = hit.and_then(|label| ids.get_mut(label as usize)) {
                    (*id, missing) = (value(hash), missing - 1);
                }
            }
        }
        for run in &islands.runs {
            if let id @ 0.0 = &mut ids[run.island as usize] {
                *id = value(key.at(-1 - run.columns.start as i64, run.row as i64));
            }
        }
        ids
    }

    /// The highest pixel around a position, if the mask is above the threshold there. Interpolating
    /// uses the antialiasing, so a dart near an edge falls on the same side at any size.
    fn pixel_hit(&self, frame: Frame, mask: &[f32], place: [f64; 2]) -> Option<usize> {
        let [columns, rows] = Axis::BOTH.map(|axis| {
            let (size, wraps) = (frame.size(axis) as i64, frame.wraps(axis));
            let at = place[axis as usize] * size as f64 - 0.5;
            let (first, share) = (at.floor() as i64, (at - at.floor()) as f32);
            [(first, 1.0 - share), (first + 1, share)].map(|(pixel, weight)| {
                let pixel = if wraps { pixel.rem_euclid(size) } else { pixel.clamp(0, size - 1) };
                (pixel as usize, weight)
            })
        });
        let around =
            rows.map(|(y, down)| columns.map(|(x, across)| (y * frame.width + x, across * down)));
        let around = around.as_flattened().iter();
        let value: f32 = around.clone().map(|&(pixel, weight)| mask[pixel] * weight).sum();
        let highest = around.map(|&(pixel, _)| pixel).max_by(|&a, &b| mask[a].total_cmp(&mask[b]));
        highest.filter(|_| value > self.threshold)
    }
}

fn sizes(frame: Frame, islands: &Islands) -> Vec<f32> {
    let mut areas = vec![0; islands.count];
    islands.runs.iter().for_each(|run| areas[run.island as usize] += run.columns.len());
    areas.into_iter().map(|area| (area as f32).sqrt() / frame.width as f32).collect()
}

/// The middle and the length of each island along an axis, in pixels. One that goes all the way
/// round is endless.
fn extents(frame: Frame, islands: &Islands, axis: Axis) -> Vec<[f32; 2]> {
    let span = |run: &Run| match axis {
        Axis::X => (run.island, run.columns.start, run.columns.end),
        Axis::Y => (run.island, run.row, run.row + 1),
    };
    let mut spans: Vec<_> = islands.runs.iter().map(span).collect();
    spans.sort_unstable();
    let size = frame.size(axis);
    let between = |low: usize, high: usize| [(low + high) as f32 / 2.0, (high - low) as f32];
    let extent = |spans: &[(u32, usize, usize)]| {
        let (low, mut high) = (spans[0].1, spans[0].2);
        for &(_, start, end) in spans {
            // An island is in one piece, so after a break it goes on across the border.
            if start > high {
                return between(start, high + size);
            }
            high = high.max(end);
        }
        if frame.wraps(axis) && high - low == size {
            [0.0, f32::INFINITY]
        } else {
            between(low, high)
        }
    };
    spans.chunk_by(|a, b| a.0 == b.0).map(extent).collect()
}

fn paint_uv(frame: Frame, islands: &Islands, out: &mut PlanesMut) {
    for (axis, plane) in Axis::BOTH.into_iter().zip(out.iter()) {
        let (extents, size) = (extents(frame, islands, axis), frame.size(axis) as f32);
        let rows =
            plane.chunks_exact_mut(frame.width).zip(islands.labels.chunks_exact(frame.width));
        for (y, (row, labels)) in rows.enumerate() {
            for (x, &label) in labels.iter().enumerate().filter(|&(_, &label)| label != GAP) {
                let [middle, length] = extents[label as usize];
                let offset = [x, y][axis as usize] as f32 + 0.5 - middle;
                let laps = if frame.wraps(axis) { math::to_int(offset / size) } else { 0 };
                row[x] = saturate(0.5 + (offset - laps as f32 * size) / length);
            }
        }
    }
}
