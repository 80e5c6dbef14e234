//! Drawing one brick.

use super::Output;
use super::layout::Slot;
use crate::patterns::grid::Patch;
use crate::prelude::*;
use crate::shared::formulas::{box_distance, chance};
use crate::shared::profile::Curve;

/// How a brick fills its slot. Lengths are in pixels.
#[derive(Clone, Copy)]
pub struct Style {
    pub output: Output,
    pub profile: Curve,
    pub mortar: f32,
    pub bevel: f32,
    pub corner: f32,
    pub shrink: f32,
    pub sink: f32,
    pub tilt: f32,
    /// Of an average slot.
    pub width: f32,
}

impl Style {
    /// The mean over a slot of this size.
    pub fn mean(self, size: [f64; 2]) -> f32 {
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
    pub fn paint(self, slot: &Slot, tile: Rect, scratch: &mut Vec<f32>, out: &mut PlanesMut) {
        let patch = Patch::new(tile, slot.low, slot.high);
        let center = [0, 1].map(|axis| (slot.low[axis] + slot.high[axis]) / 2.0);
        let half = [0, 1].map(|axis| (slot.high[axis] - center[axis]) as f32);
        let random = |purpose: u32| chance(slot.hash, purpose);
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
        self.radius - box_distance(x, y)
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
