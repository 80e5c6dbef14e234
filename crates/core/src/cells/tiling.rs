//! Regular tilings, as the cells around regularly placed sites.

use super::paint::{Paint, Palette};
use super::search::Query;
use super::sites::{Metric, Site, Sites};
use crate::prelude::*;

const TRIANGLE_HEIGHT: f64 = 0.866_025_403_784_438_6;
const PALETTE: [&str; 4] = ["#efe6d2", "#2f5d73", "#c8683f", "#86a68c"];

choice! {
    pub enum Shape {
        /// Squares.
        Square,
        /// Triangles that point up and down in turn. `scale` counts their bases.
        Triangle,
        /// Hexagons with a point at the top.
        Hexagon,
        /// Octagons, with small squares at their corners.
        Octagon,
    }
}

choice! {
    pub enum Output {
        /// A colour for each tile, never that of a neighbour.
        Color,
        /// The distance to the tile's border, in tile widths.
        Edges,
        /// A random value in 0..1 for each tile.
        Id,
        /// The place within the tile in red and green, with 0.5 at its centre.
        Uv,
    }
}

node! {
    /// Regular tiles.
    ///
    /// To tile down the frame, triangles and hexagons come in an even number of rows, stretched a
    /// little to fit.
    Tiling {
        /// The shape of the tiles.
        kind: Shape = Square,
        /// Tiles across, or across and down.
        scale: Scale = 8 => slider(1, 64),
        /// What to show.
        output: Output = Color,
        /// For `Color`: the palette. Colours beyond those that keep neighbours apart are dealt at
        /// random.
        colors: Option<Vec<Color>>,
        /// For `Color`: whether the pixels on a border mix its two tiles.
        antialias: bool = true,
        /// Picks other random values.
        seed: Seed = 0,
    } => example("Tiling(kind: Hexagon, scale: 6)")
}

impl Node for Tiling {
    fn build(mut self, builder: &mut Builder) -> Result<Signal, Problem> {
        let frame = builder.frame();
        let staggered = matches!(self.kind, Shape::Triangle | Shape::Hexagon);
        let (row_height, row_period) = if staggered { (TRIANGLE_HEIGHT, 2.0) } else { (1.0, 1.0) };
        let cells = self.scale.cells_shaped(frame, row_height, row_period)?;
        let coloring = Coloring { shape: self.kind, period: Sites::periods(frame, cells) };
        let classes = coloring.classes();
        let built_in = || PALETTE.into_iter().take(classes).filter_map(Color::parse).collect();
        let palette: Vec<Color> = self.colors.take().unwrap_or_else(built_in);
        if self.output == Output::Color && (2..classes).contains(&palette.len()) {
            let [across, down] = cells.map(f64::round);
            let message = format!(
                "some neighbours share a colour: {across} by {down} such tiles need {classes} colours"
            );
            let help =
                "add a colour; or use an even scale for squares, a multiple of 3 for hexagons";
            builder.warn(Problem::new("colors", message).help(help));
        }
        let (key, colors) = (builder.random(self.seed, "tiling").key(), palette.len());
        let sites = Sites {
            pixel: [cells[0] / frame.width as f64, cells[1] * row_height / frame.height as f64],
            slot: [1.0, row_height],
            period: coloring.period,
            single: false,
            nearest_within: 0.75,
            neighbours_within: 1.01,
            handicapped: self.kind == Shape::Octagon,
            place: Box::new(move |at, sites| {
                for (part, (offset, handicap)) in self.kind.sites(at.index[1]).enumerate() {
                    let hash = random::derive(key.at(at.index[0], at.index[1]), part as u32);
                    let class = coloring.class(at.index, part);
                    let choices = colors.saturating_sub(class).div_ceil(classes).max(1);
                    let color = class + classes * (hash as usize % choices);
                    let position =
                        [at.corner[0] + offset[0], at.corner[1] + offset[1] * row_height];
                    sites.push(Site {
                        position,
                        handicap,
                        id: random::unit(hash),
                        tag: color as f32,
                    });
                }
            }),
        };
        let paint = match self.output {
            Output::Color => Paint::Colors { palette: Palette(palette), antialias: self.antialias },
            Output::Edges => Paint::Field(Query::Border),
            Output::Id => Paint::Field(Query::Id),
            Output::Uv => Paint::Uv { extent: (1.0 / row_height) as f32 },
        };
        Ok(paint.step(builder, sites, Metric::Euclidean))
    }
}

impl Shape {
    /// The centres of the tiles in one slot of a row, as shares of the slot, and their handicaps.
    fn sites(self, row: i64) -> impl Iterator<Item = ([f64; 2], f32)> {
        let (this, other) = if row % 2 == 0 { (0.5, 1.0) } else { (1.0, 0.5) };
        // It puts the border with a small square as far out as that with the next octagon.
        let small = std::f32::consts::FRAC_1_SQRT_2 - 0.5;
        let (first, second) = match self {
            Self::Square => (([0.5, 0.5], 0.0), None),
            Self::Hexagon => (([this, 0.5], 0.0), None),
            Self::Triangle => (([this, 2.0 / 3.0], 0.0), Some(([other, 1.0 / 3.0], 0.0))),
            Self::Octagon => (([0.5, 0.5], 0.0), Some(([0.0, 0.0], small))),
        };
        std::iter::once(first).chain(second)
    }
}

/// Sorts tiles into as few classes as keep neighbours apart, across a wrapped border too.
#[derive(Clone, Copy)]
struct Coloring {
    shape: Shape,
    period: [Option<i64>; 2],
}

impl Coloring {
    fn classes(self) -> usize {
        match self.shape {
            Shape::Square => self.square_classes(),
            Shape::Octagon => self.square_classes() + 1,
            Shape::Triangle => 2,
            Shape::Hexagon => 3 + usize::from(self.hexagon_fours() > 0),
        }
    }

    fn square_classes(self) -> usize {
        2 + usize::from(self.period.iter().flatten().any(|&count| count > 1 && count % 2 != 0))
    }

    /// Two rows of hexagons zigzag, and any three in a line touch. Runs of three classes go round
    /// only if they fit, and this many runs of four make up the difference.
    fn hexagon_fours(self) -> i64 {
        self.period[0].map_or(0, |count| 2 * count % 3)
    }

    fn class(self, [column, row]: [i64; 2], part: usize) -> usize {
        // Alternating fails on the last of an odd ring, which takes a third class.
        let ring = |index: i64, period: Option<i64>| match period {
            Some(count) if count > 1 && count % 2 != 0 && index == count - 1 => 2,
            _ => index.rem_euclid(2) as usize,
        };
        match (self.shape, part) {
            (Shape::Triangle, _) => part,
            (Shape::Octagon, 1) => self.square_classes(),
            (Shape::Square | Shape::Octagon, _) => {
                (ring(column, self.period[0]) + ring(row, self.period[1])) % self.square_classes()
            }
            (Shape::Hexagon, _) => {
                let (place, in_fours) = (2 * column + row.rem_euclid(2), 4 * self.hexagon_fours());
                let is_in_fours = (0..in_fours).contains(&place);
                (if is_in_fours { place % 4 } else { (place - in_fours).rem_euclid(3) }) as usize
            }
        }
    }
}
