use super::grid::{self, Grid};
use crate::prelude::random::Key;
use crate::prelude::*;
use crate::shared::formulas::chance;

node! {
    /// Scattered scratches, as grooves of up to 1 on 0: subtract them from a height.
    ///
    /// Scratches thinner than a pixel grow fainter rather than break up. Raising `count` adds
    /// scratches and moves none.
    Scratches {
        /// About how many there are in a square as wide as the frame.
        count: f64 = 150 => range(0, 100_000).slider(0, 3000),
        /// The length of the longest.
        length: f64 = 0.35 => range(0, 2).slider(0.01, 1),
        /// The width of the widest at half its depth, as a length.
        width: f64 = 0.003 => range(0, 0.1).slider(0.0002, 0.01),
        /// Their mean direction.
        angle: f64 = 0 => slider(0, 180),
        /// The range of each one's random turn, in degrees. At 180 they lie every way.
        vary_angle: f64 = 180 => range(0, 180),
        /// How much they bend.
        bend: f32 = 0.3 => range(0, 1),
        /// How much they thin towards their ends.
        taper: f32 = 1 => range(0, 1),
        /// How much they differ in length, width and depth.
        uneven: f32 = 0.7 => range(0, 1),
        /// Picks another pattern.
        seed: Seed = 0,
    } => example("Scratches(count: 220, length: 0.6, width: 0.005)").within(0.0, 1.0)
}

/// Scratches are dealt to this many cells across, so that a tile need only look at those near it.
const CELLS: f64 = 8.0;
/// With more scratches than this to a pixel, only their mean shows.
const MOST_IN_A_PIXEL: f64 = 4.0;
/// Rows are drawn in multiples of this many pixels, so that none is left to a scalar loop.
const LANES: usize = 8;

impl Node for Scratches {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let frame = builder.frame();
        let [length, width] = [self.length, self.width].map(|length| frame.pixels(length));
        let density = self.count / frame.pixels(1.0) / frame.pixels(1.0);
        if density > MOST_IN_A_PIXEL {
            return Ok(grid::mean_only(builder, Format::Gray, self.mean()));
        }
        let grid = Grid::new(frame, [CELLS, Scale::nearest_multiple(CELLS * frame.aspect(), 1.0)]);
        let (key, in_cell) =
            (builder.random(self.seed, "scratches").key(), density * grid.size[0] * grid.size[1]);
        let cost = 0.3 + density * length * (width + 8.0);
        let field = Field { grid, key, in_cell, length, width, node: self };
        Ok(builder.step(Format::Gray).cost(cost as f32).tiles(move |tile, out| {
            // The padding takes what the last lanes of a row spill.
            let stride = tile.rect.width + LANES;
            let mut canvas = vec![0.0; stride * tile.rect.height];
            field.near(tile.rect, |scratch| {
                vectorized!(tile.simd, scratch.draw(tile.rect, &mut canvas));
            });
            for ((_, row), drawn) in tile.rows(out.gray()).zip(canvas.chunks_exact(stride)) {
                row.copy_from_slice(&drawn[..row.len()]);
            }
        }))
    }
}

impl Scratches {
    fn mean(&self) -> f32 {
        let kept = f64::from(1.0 - self.uneven / 2.0);
        let each =
            self.length * self.width * kept * kept * kept * f64::from(1.0 - 0.38 * self.taper);
        (1.0 - libm::exp(-self.count * each)) as f32
    }
}

/// All the scratches. Lengths are in pixels.
struct Field {
    node: Scratches,
    grid: Grid,
    key: Key,
    in_cell: f64,
    length: f64,
    width: f64,
}

impl Field {
    /// Visits those that may touch `rect`, in an order that does not depend on it.
    fn near(&self, rect: Rect, mut visit: impl FnMut(Scratch)) {
        let reach = 0.55 * self.length + 2.0 * self.width + 4.0;
        let [columns, rows] = self.grid.near(rect, [reach; 2]);
        for cell in rows.flat_map(|row| columns.clone().map(move |column| [column, row])) {
            let hash = self.grid.hash(self.key, cell);
            for index in 0..(self.in_cell + f64::from(random::unit(hash))) as u32 {
                let hash = random::derive(hash, index);
                let center = [0, 1].map(|axis| {
                    let within = chance(hash, axis as u32);
                    (cell[axis] as f64 + f64::from(within)) * self.grid.size[axis]
                });
                let is_near = Axis::BOTH.iter().zip(center).all(|(&axis, at)| {
                    let pixels = rect.along(axis);
                    (pixels.start as f64 - reach..pixels.end as f64 + reach).contains(&at)
                });
                if is_near {
                    visit(self.scratch(center, hash));
                }
            }
        }
    }

    fn scratch(&self, center: [f64; 2], hash: u32) -> Scratch {
        let Scratches { angle, vary_angle, bend, taper, uneven, .. } = self.node;
        let random = |purpose: u32| chance(hash, purpose);
        let signed = |purpose: u32| 2.0 * random(purpose) - 1.0;
        let kept = |purpose: u32| 1.0 - uneven * random(purpose);
        let degrees = angle % 360.0 + vary_angle / 2.0 * f64::from(signed(2));
        let (sin, cos) = math::sin_cos_turns((degrees / 360.0) as f32);
        let length = self.length as f32 * kept(3);
        // One shorter than a pixel is drawn a pixel long, and fainter.
        let half = max(length, 1.0) / 2.0;
        Scratch {
            pixel: center.map(|at| at.floor() as i64),
            within: center.map(|at| (at - at.floor()) as f32),
            direction: [cos, sin],
            half,
            bend: 0.4 * bend * signed(4) / half,
            width: self.width as f32 * kept(5),
            depth: kept(6) * min(length, 1.0),
            taper,
            lopsided: 0.5 * signed(7),
        }
    }
}

/// A groove along a parabola, in pixels.
#[derive(Clone, Copy)]
struct Scratch {
    /// Its middle, as a pixel and a place in that.
    pixel: [i64; 2],
    within: [f32; 2],
    direction: [f32; 2],
    /// Half its length.
    half: f32,
    /// It strays sideways by this times the square of the length from its middle.
    bend: f32,
    width: f32,
    depth: f32,
    taper: f32,
    /// Moves the widest place towards one end.
    lopsided: f32,
}

impl Scratch {
    /// Draws it in short pieces, whose boxes hug it however it lies.
    #[inline(always)]
    fn draw(self, tile: Rect, canvas: &mut [f32]) {
        let [cos, sin] = self.direction;
        let (end, radius) = (self.half + 0.5, 1.4 * math::length(self.width, 1.0) + 0.5);
        let pieces = (2.0 * end / max(12.0, 4.0 * radius)).ceil();
        let cut = |piece: u32| end * (2.0 * piece as f32 / pieces - 1.0);
        for piece in 0..pieces as u32 {
            let stretch = [cut(piece), cut(piece + 1)];
            let aside = stretch.map(|along| self.bend * along * along);
            let sag = self.bend.abs() * (end / pieces) * (end / pieces);
            let pixels = |axis: Axis, forward: f32, sideways: f32| {
                let [a, b] = [0, 1].map(|end| stretch[end] * forward + aside[end] * sideways);
                let (margin, within) = ((radius + sag) * sideways.abs() + 0.1, tile.along(axis));
                let pixel = |at: f32| {
                    let from_middle = (at + self.within[axis as usize] + 0.5).floor() as i64;
                    (self.pixel[axis as usize] + from_middle).clamp(within.start, within.end)
                };
                pixel(min(a, b) - margin)..pixel(max(a, b) + margin)
            };
            let columns = pixels(Axis::X, cos, -sin);
            if columns.is_empty() {
                continue;
            }
            for y in pixels(Axis::Y, sin, cos) {
                let row = &mut canvas[(y - tile.y) as usize * (tile.width + LANES)..];
                let y = (y - self.pixel[1]) as f32 + (0.5 - self.within[1]);
                let left = (columns.start - tile.x) as usize;
                let len = ((columns.end - columns.start) as usize).next_multiple_of(LANES);
                let first = (columns.start - self.pixel[0]) as i32;
                for (index, drawn) in row[left..][..len].iter_mut().enumerate() {
                    let x = first.wrapping_add(index as i32) as f32 + (0.5 - self.within[0]);
                    let (along, across) = (x * cos + y * sin, y * cos - x * sin);
                    let is_here = (along >= stretch[0]) & (along < stretch[1]);
                    let share = if is_here { 1.0 - *drawn } else { 0.0 };
                    *drawn += share * self.groove(along, across);
                }
            }
        }
    }

    #[inline(always)]
    fn groove(self, along: f32, across: f32) -> f32 {
        let slope = 2.0 * self.bend * along;
        let distance = (across - self.bend * along * along).abs() / math::length(slope, 1.0);
        let t = math::clamp(along / self.half, -1.0, 1.0);
        let t = t + self.lopsided * (1.0 - t * t);
        let width = self.width * (1.0 - self.taper * t * t);
        // A pixel widens the groove and makes it shallower, keeping its volume.
        let narrowness = 1.0 / math::length(width, 1.0);
        let ends = saturate(self.half + 0.5 - along.abs());
        self.depth * ends * width * narrowness * max(1.0 - distance * narrowness, 0.0)
    }
}
