//! Drawing one brick.

use super::Output;
use super::layout::Slot;
use crate::patterns::grid::Patch;
use crate::prelude::*;
use crate::shared::formulas::{box_distance, chance};
use crate::shared::profile::Curve;

/// For each output, its planes of a tile. Those of one that is not wanted are empty.
pub type Outputs<'a> = [&'a mut [f32]; Output::Uv as usize + 1];

/// The pattern for an item of iterators that are zipped one after another.
macro_rules! zipped {
    ($all:pat) => { $all };
    ($first:pat, $second:pat $(, $rest:pat)*) => { zipped!(($first, $second) $(, $rest)*) };
}

/// How a brick fills its slot. Lengths are in pixels.
#[derive(Clone, Copy)]
pub struct Style {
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
    pub fn mean(self, output: Output, size: [f64; 2]) -> f32 {
        let gap = self.mortar + self.shrink;
        let inside =
            |gap: f32| size.iter().map(|&side| saturate(1.0 - gap / side as f32)).product();
        match output {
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
    pub fn paint(self, slot: &Slot, tile: Rect, scratch: &mut Vec<f32>, outputs: &mut Outputs) {
        let patch = Patch::new(tile, slot.low, slot.high);
        if patch.is_empty() {
            return;
        }
        let center = [0, 1].map(|axis| (slot.low[axis] + slot.high[axis]) / 2.0);
        let half = [0, 1].map(|axis| (slot.high[axis] - center[axis]) as f32);
        let (offsets, brick) = (patch.around(center, scratch), Brick::new(self, slot, half));
        // In one loop, these outputs find the distance to the outline once between them. Indexing
        // in place of zipping would leave the last vector of each row to scalar code.
        macro_rules! together {
            ($($output:ident),+) => {
                for (y, start) in offsets.rows() {
                    let pixels = offsets.across.iter()$(.zip(&mut $output[start..]))+;
                    for zipped!(&x, $($output),+) in pixels {
                        $(*$output = brick.$output(x, y);)+
                    }
                }
            };
        }
        let [height, mask, edges, id, uv] = outputs;
        match [&height, &mask, &edges].map(|planes| !planes.is_empty()) {
            [true, true, true] => together!(height, mask, edges),
            [true, true, false] => together!(height, mask),
            [true, false, true] => together!(height, edges),
            [false, true, true] => together!(mask, edges),
            [true, false, false] => together!(height),
            [false, true, false] => together!(mask),
            [false, false, true] => together!(edges),
            [false, false, false] => {}
        }
        if !id.is_empty() {
            let value = random::unit(slot.hash);
            offsets.paint(id, |_, _| value);
        }
        if !uv.is_empty() {
            let [right, down] = half.map(|half| 0.5 / half);
            // A quarter turn, so that upright bricks are not mirrored.
            let axes = match slot.upright {
                true => [[0.0, down], [-right, 0.0]],
                false => [[right, 0.0], [0.0, down]],
            };
            for (plane, [right, down]) in uv.chunks_exact_mut(tile.area()).zip(axes) {
                offsets.paint(
                    plane,
                    #[inline(always)]
                    |x, y| saturate(0.5 + x * right + y * down),
                );
            }
        }
    }
}

/// One brick, as formulas of the offset from the centre of its slot.
#[derive(Clone, Copy)]
struct Brick {
    style: Style,
    outline: Outline,
    top: f32,
    level: f32,
    lean: [f32; 2],
}

impl Brick {
    #[inline(always)]
    fn new(style: Style, slot: &Slot, half: [f32; 2]) -> Self {
        let random = |purpose: u32| chance(slot.hash, purpose);
        let cuts = [0, 1].map(|axis| [0, 1].map(|side| style.shrink * random(2 * axis + side)));
        let lean = [5, 6].map(|purpose| style.tilt * (random(purpose) - 0.5) / 2.0);
        Self {
            style,
            outline: Outline::new(half, cuts, style.mortar, style.corner),
            top: 1.0 - style.sink * random(4),
            level: 1.0 - lean[0].abs() - lean[1].abs(),
            lean: [lean[0] / half[0], lean[1] / half[1]],
        }
    }

    #[inline(always)]
    fn height(self, x: f32, y: f32) -> f32 {
        let Self { style: Style { bevel, profile, .. }, outline, top, level, lean } = self;
        let rise = outline.rise(x, y, bevel);
        // A bevel within one pixel is just an antialiased edge.
        let height = rise + (profile.height(rise) - rise) * saturate(bevel);
        height * top * (level + x * lean[0] + y * lean[1])
    }

    #[inline(always)]
    fn mask(self, x: f32, y: f32) -> f32 {
        self.outline.rise(x, y, 0.0)
    }

    #[inline(always)]
    fn edges(self, x: f32, y: f32) -> f32 {
        self.outline.depth(x, y) / self.style.width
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
