//! Bricks, planks and parquet.

mod layout;

use layout::{Courses, Layout, Slot};

use super::grid::{self, Grid, Patch};
use crate::nodes::neighbourhood::profile::{Curve, Profile};
use crate::prelude::*;

choice! {
    pub enum Bond {
        /// Rows, each moved along by `offset`.
        Running,
        /// Rows with their joints in line.
        Stack,
        /// Level and upright bricks in a zigzag.
        Herringbone,
        /// Squares of level and of upright bricks in turn.
        Basket,
    }
}

choice! {
    pub enum Output {
        /// 0 in the mortar, rising over the bevel to 1.
        Height,
        /// 1 on the bricks and 0 in the mortar, antialiased.
        Mask,
        /// The distance to the brick's edge, in brick widths. It is negative in the mortar.
        Edges,
        /// A random value in 0..1 for each brick and its half of the mortar.
        Id,
        /// From 0 to 1 along the brick in red and across it in green, whichever way it lies.
        Uv,
    }
}

node! {
    /// Bricks in mortar, or planks and parquet.
    ///
    /// Nodes that differ only in `output` show the same bricks. For planks, try `scale: (2, 10)`,
    /// `offset_jitter: 1` and a thin `mortar`.
    Bricks {
        /// How the bricks are laid.
        bond: Bond = Running,
        /// Brick lengths across. A pair also gives the rows, or for `Herringbone` and `Basket` the
        /// brick lengths down; those two tile in even numbers.
        scale: Scale = 4 => slider(1, 32),
        /// A brick's length over its width, unless `scale` gives the rows. `Herringbone` and
        /// `Basket` need a whole number.
        ratio: f64 = 3 => range(0.01, 1000).slider(1, 12),
        /// What to show.
        output: Output = Height,
        /// The width of the joints, as a length.
        mortar: f64 = 0.01 => range(0, 10).slider(0, 0.05),
        /// The length over which `Height` rises.
        bevel: f64 = 0.01 => range(0, 10).slider(0, 0.05),
        /// The shape of that rise.
        profile: Profile = Round,
        /// The radius of the corners, as a length.
        corner: f64 = 0.004 => range(0, 10).slider(0, 0.05),
        /// For `Running`: how far each row moves against the one above, in brick lengths.
        offset: f64 = 0.5 => range(-1, 1).slider(0, 1),
        /// For `Running`: how far rows move at random besides, in brick lengths.
        offset_jitter: f64 = 0 => range(0, 1),
        /// For `Running` and `Stack`: how much the bricks differ in length.
        uneven: f64 = 0 => range(0, 1),
        /// For `Running` and `Stack`: how much the rows differ in height.
        uneven_rows: f64 = 0 => range(0, 1),
        /// Each side of each brick is cut back at random by up to this length.
        shrink: f64 = 0 => range(0, 10).slider(0, 0.02),
        /// For `Height`: each brick is lowered at random by up to this share.
        sink: f32 = 0 => range(0, 1),
        /// For `Height`: each brick leans at random, by up to this share from corner to corner.
        tilt: f32 = 0 => range(0, 1),
        /// Picks other random values.
        seed: Seed = 0,
    } => example("Bricks(scale: 3, mortar: 0.015, bevel: 0.02, corner: 0.012, uneven: 0.3, sink: 0.4, tilt: 0.3)")
}

impl Node for Bricks {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let frame = builder.frame();
        let (layout, grid) = match self.bond {
            Bond::Running | Bond::Stack => self.courses(builder)?,
            Bond::Herringbone => self.parquet(frame, Layout::Herringbone)?,
            Bond::Basket => self.parquet(frame, Layout::Basket)?,
        };
        let size = match layout {
            Layout::Courses(_) => grid.size,
            _ => [grid.size[0] * self.ratio, grid.size[1]],
        };
        let Self { output, sink, tilt, .. } = self;
        let profile = self.profile.curve();
        let [mortar, bevel, corner, shrink] = [self.mortar, self.bevel, self.corner, self.shrink]
            .map(|length| frame.pixels(length) as f32);
        let width = grid.shorter_side() as f32;
        let style = Style { output, profile, mortar, bevel, corner, shrink, sink, tilt, width };
        let format = if output == Output::Uv { Format::Xyz } else { Format::Gray };
        let (mean, visibility) = (style.mean(size), grid::visibility(grid.shorter_side()));
        if visibility == 0.0 {
            return Ok(grid::mean_only(builder, format, mean));
        }
        let key = builder.random(self.seed, "bricks").key();
        let signal = builder.step(format).cost(1.0).tiles(move |tile, out| {
            let mut scratch = Vec::new();
            for slot in layout.slots(grid, key, tile.rect) {
                vectorized!(tile.simd, style.paint(&slot, tile.rect, &mut scratch, out));
            }
            grid::fade_to_mean(out, mean, visibility);
        });
        Ok(signal.with_slope((output == Output::Edges).then_some(frame.width as f32 / width)))
    }
}

impl Bricks {
    fn courses(&self, builder: &mut Builder) -> Result<(Layout, Grid), Problem> {
        let (offset, offset_jitter) =
            if self.bond == Bond::Running { (self.offset, self.offset_jitter) } else { (0.0, 0.0) };
        let comes_round = |rows: f64| (rows * offset - (rows * offset).round()).abs() < 0.02;
        let repeat = [1.0, 2.0, 3.0, 4.0].into_iter().find(|&rows| comes_round(rows));
        let repeat = repeat.filter(|_| self.scale.down.is_none()).unwrap_or(1.0);
        let frame = builder.frame();
        let cells = self.scale.cells_shaped(frame, 1.0 / self.ratio, repeat)?;
        let is_regular = offset_jitter == 0.0 && self.uneven == 0.0 && !comes_round(1.0);
        if frame.wrap[1] && is_regular && cells[1] > 1.0 && comes_round(cells[1] - 1.0) {
            let message = format!("with {} rows, the last has the joints of the first", cells[1]);
            builder.warn(Problem::new("scale", message).help("take a row away"));
        }
        let courses = Courses { offset, offset_jitter, uneven: [self.uneven, self.uneven_rows] };
        Ok((Layout::Courses(courses), Grid::new(frame, cells)))
    }

    fn parquet(&self, frame: Frame, layout: fn(i64) -> Layout) -> Result<(Layout, Grid), Problem> {
        let length = self.ratio.round().max(1.0);
        if (self.ratio - length).abs() > 1e-9 {
            let message = format!("`{:?}` needs a whole number, not {}", self.bond, self.ratio);
            return Err(Problem::new("ratio", message));
        }
        grid::check_repeat(frame, self.scale, 2.0, &format!("`{:?}`", self.bond))?;
        let cells = self.scale.cells_shaped(frame, 1.0, 2.0)?.map(|bricks| bricks * length);
        Ok((layout(length as i64), Grid::new(frame, cells)))
    }
}

/// How a brick fills its slot. Lengths are in pixels.
#[derive(Clone, Copy)]
struct Style {
    output: Output,
    profile: Curve,
    mortar: f32,
    bevel: f32,
    corner: f32,
    shrink: f32,
    sink: f32,
    tilt: f32,
    /// Of an average slot.
    width: f32,
}

impl Style {
    fn mean(self, size: [f64; 2]) -> f32 {
        let gap = self.mortar + self.shrink;
        let inside =
            |gap: f32| size.iter().map(|&side| saturate(1.0 - gap / side as f32)).product();
        match self.output {
            Output::Height => {
                let foot = 2.0 * self.bevel * (1.0 - self.profile.mean());
                let top: f32 = inside(gap + foot);
                top * (1.0 - self.sink / 2.0) * (1.0 - self.tilt / 4.0)
            }
            Output::Mask => inside(gap),
            Output::Edges => 0.25 - gap / self.width / 2.0,
            Output::Id | Output::Uv => 0.5,
        }
    }

    #[inline(always)]
    fn paint(self, slot: &Slot, tile: Rect, scratch: &mut Vec<f32>, out: &mut PlanesMut) {
        let patch = Patch::new(tile, slot.low, slot.high);
        let center = [0, 1].map(|axis| (slot.low[axis] + slot.high[axis]) / 2.0);
        let half = [0, 1].map(|axis| (slot.high[axis] - center[axis]) as f32);
        let random = |purpose: u32| random::unit(random::derive(slot.hash, purpose));
        let cuts = [0, 1].map(|axis| [0, 1].map(|side| self.shrink * random(2 * axis + side)));
        let outline = Outline::new(half, cuts, self.mortar, self.corner);
        macro_rules! paint {
            ($channel:expr, |$x:pat_param, $y:pat_param| $formula:expr) => {
                patch.paint(
                    out.plane($channel),
                    center,
                    scratch,
                    #[inline(always)]
                    move |$x, $y| $formula,
                )
            };
        }
        match self.output {
            Output::Height => {
                let top = 1.0 - self.sink * random(4);
                let lean = [5, 6].map(|purpose| self.tilt * (random(purpose) - 0.5) / 2.0);
                let level = 1.0 - lean[0].abs() - lean[1].abs();
                let lean = [lean[0] / half[0], lean[1] / half[1]];
                // A bevel within one pixel is just an antialiased edge.
                let shaped = saturate(self.bevel);
                paint!(0, |x, y| {
                    let rise = outline.rise(x, y, self.bevel);
                    let height = rise + (self.profile.height(rise) - rise) * shaped;
                    height * top * (level + x * lean[0] + y * lean[1])
                });
            }
            Output::Mask => paint!(0, |x, y| outline.rise(x, y, 0.0)),
            Output::Edges => paint!(0, |x, y| outline.depth(x, y) / self.width),
            Output::Id => {
                let id = random::unit(slot.hash);
                paint!(0, |_, _| id);
            }
            Output::Uv => {
                let [right, down] = half.map(|half| 0.5 / half);
                // A quarter turn, so that upright bricks are not mirrored.
                let axes = match slot.upright {
                    true => [[0.0, down], [-right, 0.0], [0.0; 2]],
                    false => [[right, 0.0], [0.0, down], [0.0; 2]],
                };
                for (channel, [right, down]) in axes.into_iter().enumerate() {
                    let middle = if channel < 2 { 0.5 } else { 0.0 };
                    paint!(channel, |x, y| saturate(middle + x * right + y * down));
                }
            }
        }
    }
}

/// A rounded rectangle, placed against the centre of its slot.
#[derive(Clone, Copy)]
struct Outline {
    slot: [f32; 2],
    center: [f32; 2],
    /// Half the rectangle between the centres of the corners.
    core: [f32; 2],
    radius: f32,
}

impl Outline {
    fn new(slot: [f32; 2], cuts: [[f32; 2]; 2], mortar: f32, corner: f32) -> Self {
        let half = [0, 1].map(|axis| slot[axis] - (mortar + cuts[axis][0] + cuts[axis][1]) / 2.0);
        let radius = math::clamp(min(half[0], half[1]), 0.0, corner);
        let center = cuts.map(|[before, after]| (before - after) / 2.0);
        Self { slot, center, core: half.map(|half| half - radius), radius }
    }

    /// The distance to the edge, positive inside.
    #[inline(always)]
    fn depth(self, x: f32, y: f32) -> f32 {
        let x = (x - self.center[0]).abs() - self.core[0];
        let y = (y - self.center[1]).abs() - self.core[1];
        self.radius - math::length(max(x, 0.0), max(y, 0.0)) - min(max(x, y), 0.0)
    }

    /// From 0 at the edge to 1 at `bevel` inside it, antialiased.
    #[inline(always)]
    fn rise(self, x: f32, y: f32, bevel: f32) -> f32 {
        let steepness = 1.0 / math::length(bevel, 1.0);
        let own = 0.5 + (self.depth(x, y) - bevel / 2.0) * steepness;
        // A joint thinner than a pixel lets the next brick in, taken to mirror this one.
        let to_border = min(self.slot[0] - x.abs(), self.slot[1] - y.abs());
        saturate(saturate(own) + saturate(own - 2.0 * to_border * steepness))
    }
}
