//! Square tiles that are turned at random and still join up.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, SQRT_2};

use super::grid::{self, Grid, Patch};
use crate::prelude::random::Key;
use crate::prelude::*;

choice! {
    pub enum Motif {
        /// Two quarter circles, which join into winding loops.
        Arcs,
        /// One line from corner to corner, which makes a maze.
        Diagonals,
        /// Two straight lines between the middles of the sides, which join into angular loops.
        Diamonds,
    }
}

choice! {
    pub enum Output {
        /// 1 on the lines and 0 between them, antialiased.
        Mask,
        /// The lines as rounded ridges.
        Height,
        /// The distance to the middle of the tile's nearest line, in tile widths.
        Distance,
        /// 0 and 1 on the two sides of the loops, antialiased. It tiles at an even `scale`.
        Regions,
    }
}

node! {
    /// Truchet tiles: one motif, turned at random, that joins into mazes and loops.
    Truchet {
        /// What each tile shows.
        kind: Motif = Arcs,
        /// Tiles across, or across and down.
        scale: Scale = 8 => slider(1, 64),
        /// What to show.
        output: Output = Mask,
        /// For `Mask` and `Height`: the width of the lines, in tile widths.
        width: f32 = 0.25 => range(0, 1).slider(0, 0.5),
        /// The share of the tiles that are turned.
        turned: f32 = 0.5 => range(0, 1),
        /// Picks another pattern.
        seed: Seed = 0,
    } => within(0.0, 1.0)
}

impl Node for Truchet {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let frame = builder.frame();
        let repeat = if self.output == Output::Regions { 2.0 } else { 1.0 };
        if self.output == Output::Regions {
            if self.kind == Motif::Diagonals {
                let problem =
                    Problem::new("output", "`Diagonals` have loose ends, so no `Regions`");
                return Err(problem.help("use `kind: Diamonds`"));
            }
            grid::check_repeat(frame, self.scale, repeat, "`Regions`")?;
        }
        // Every output gets the same rows wherever `Regions` is possible.
        let even = self.scale.down.is_none() && self.scale.across % 2.0 == 0.0;
        let cells = self.scale.cells_shaped(frame, 1.0, if even { 2.0 } else { repeat })?;
        let grid = Grid::new(frame, cells);
        // Lines are half a tile apart.
        let (mean, visibility) = (self.mean(), grid::visibility(grid.shorter_side() / 2.0));
        if visibility == 0.0 {
            return Ok(grid::mean_only(builder, Format::Gray, mean));
        }
        let is_square = (grid.size[0] / grid.size[1] - 1.0).abs() < 1e-9;
        let slope = (is_square && self.output == Output::Distance).then_some(cells[0] as f32);
        let key = builder.random(self.seed, "truchet").key();
        let part = Part { output: self.output, cells, mean, visibility };
        let signal = builder.step(Format::Gray).cost(1.0).joint(part, move |siblings| {
            for siblings in siblings.chunk_by_mut(|a, b| a.part.cells == b.part.cells) {
                self.draw(key, siblings);
            }
        });
        Ok(signal.with_slope(slope))
    }
}

/// What differs between outputs. `Regions` may have a row more or less than the others.
struct Part {
    output: Output,
    cells: [f64; 2],
    mean: f32,
    visibility: f32,
}

impl Truchet {
    /// Outputs with the same cells are shaded from the same distances.
    fn draw(&self, key: Key, siblings: &mut [Sibling<Part>]) {
        let [first, others @ ..] = siblings else { return };
        let (tile, plane) = (first.tile, first.out.gray());
        let grid = Grid::new(tile.frame, first.part.cells);
        let ([columns, rows], mut scratch) = (grid.near(tile.rect, [0.0; 2]), Vec::new());
        for cell in rows.flat_map(|row| columns.clone().map(move |column| [column, row])) {
            vectorized!(tile.simd, self.paint(grid, key, cell, tile.rect, &mut scratch, plane));
        }
        others.iter_mut().for_each(|other| other.out.gray().copy_from_slice(plane));
        let pixels = (grid.size[0] * grid.size[1]).sqrt() as f32;
        for Sibling { part, out, .. } in siblings {
            vectorized!(tile.simd, self.shade(part.output, pixels, out.gray()));
            grid::fade_to_mean(out, part.mean, part.visibility);
        }
    }

    fn mean(&self) -> f32 {
        let line_length = if self.kind == Motif::Arcs { FRAC_PI_2 } else { SQRT_2 };
        let covered = saturate(line_length * self.width);
        match self.output {
            Output::Mask => covered,
            Output::Height => covered * 2.0 / 3.0,
            Output::Distance => 0.25 / line_length,
            Output::Regions => 0.5,
        }
    }

    /// Writes the distance to the lines, with a sign that tells the two regions apart.
    #[inline(always)]
    fn paint(
        &self,
        grid: Grid,
        key: Key,
        [column, row]: [i64; 2],
        tile: Rect,
        scratch: &mut Vec<f32>,
        plane: &mut [f32],
    ) {
        let at =
            |x: f64, y: f64| [(column as f64 + x) * grid.size[0], (row as f64 + y) * grid.size[1]];
        let is_turned =
            |x: i64, y: i64| random::unit(grid.hash(key, [column + x, row + y])) < self.turned;
        let turned = is_turned(0, 0);
        let flip: i64 = if turned { -1 } else { 1 };
        let (right, down) = ((flip as f64 / grid.size[0]) as f32, (1.0 / grid.size[1]) as f32);
        let sign = if ((column + row) % 2 == 0) == turned { 1.0 } else { -1.0 };
        // At each corner that this tile's diagonal misses, a line of the three other tiles there
        // may end. One that does not is put out of reach.
        let touching = [1, -1].map(|side| {
            [(side * flip, 0, turned), (0, side, turned), (side * flip, side, !turned)]
                .map(|(x, y, needed)| self.kind == Motif::Diagonals && is_turned(x, y) == needed)
                .map(|touches| if touches { 0.0 } else { 1.0 })
        });
        let kind = self.kind;
        Patch::new(tile, at(0.0, 0.0), at(1.0, 1.0)).around(at(0.5, 0.5), scratch).paint(
            plane,
            #[inline(always)]
            move |x, y| {
                let (x, y) = (x * right, y * down);
                let (a, b, absent) = match x + y > 0.0 {
                    true => (0.5 - x, 0.5 - y, touching[0]),
                    false => (0.5 + x, 0.5 + y, touching[1]),
                };
                let (round, straight) = (math::length(a, b), (a + b) * FRAC_1_SQRT_2);
                sign * match kind {
                    Motif::Arcs => round - 0.5,
                    Motif::Diamonds => straight - 0.5 * FRAC_1_SQRT_2,
                    Motif::Diagonals => {
                        let beside = absent[0] + if b > a { straight } else { round };
                        let beyond = absent[1] + if a > b { straight } else { round };
                        min(min(FRAC_1_SQRT_2 - straight, absent[2] + round), min(beside, beyond))
                    }
                }
            },
        );
    }

    /// Turns distances into the output. `pixels` is the side of a tile.
    #[inline(always)]
    fn shade(&self, output: Output, pixels: f32, plane: &mut [f32]) {
        let width = self.width;
        // A ridge thinner than a pixel spreads out and keeps its volume.
        let spread = math::length(width, 1.0 / pixels);
        for value in plane {
            let across = 2.0 * *value / spread;
            *value = match output {
                Output::Mask => grid::bands(value.abs() / 2.0, width / 2.0, 2.0 * pixels),
                Output::Height => max(1.0 - across * across, 0.0) * (width / spread),
                Output::Distance => value.abs(),
                Output::Regions => saturate(0.5 + *value * pixels),
            };
        }
    }
}
