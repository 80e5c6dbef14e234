//! Cells against pixels. Every length here is in pixels.

use std::ops::Range;

use crate::prelude::*;

/// Equal cells, starting at the top left corner of the frame.
#[derive(Clone, Copy)]
pub struct Grid {
    /// Of a cell.
    pub size: [f64; 2],
    /// The cells after which a wrapped axis repeats.
    pub period: [Option<i64>; 2],
}

impl Grid {
    pub fn new(frame: Frame, cells: [f64; 2]) -> Self {
        Self {
            size: [frame.width as f64 / cells[0], frame.height as f64 / cells[1]],
            period: [0, 1].map(|axis| frame.wrap[axis].then_some(cells[axis] as i64)),
        }
    }

    /// The cell of the frame that `cell` is a copy of.
    pub fn wrap(self, axis: usize, cell: i64) -> i64 {
        self.period[axis].map_or(cell, |period| cell.rem_euclid(period))
    }

    pub fn hash(self, key: random::Key, [column, row]: [i64; 2]) -> u32 {
        key.at(self.wrap(0, column), self.wrap(1, row))
    }

    /// The columns and rows of the cells that come within `margin` of `rect`.
    pub fn near(self, rect: Rect, margin: [f64; 2]) -> [Range<i64>; 2] {
        Axis::BOTH.map(|axis| {
            let (pixels, axis) = (rect.along(axis), axis as usize);
            let cell = |at: f64| (at / self.size[axis]).floor() as i64;
            cell(pixels.start as f64 - margin[axis])..cell(pixels.end as f64 + margin[axis]) + 1
        })
    }

    pub fn shorter_side(self) -> f64 {
        self.size[0].min(self.size[1])
    }
}

/// How much of a pattern shows rather than its mean: all from cells of two pixels, none at one.
pub fn visibility(cell: f64) -> f32 {
    saturate((cell - 1.0) as f32)
}

/// What is left of a pattern that is too fine to show. Blue is 0, as in a UV map.
pub fn mean_only(builder: &mut Builder, format: Format, mean: f32) -> Signal {
    builder.step(format).tiles(move |_, out| {
        out.iter().zip([mean, mean, 0.0]).for_each(|(plane, value)| plane.fill(value));
    })
}

/// Fades the first two channels towards `mean`.
pub fn fade_to_mean(out: &mut PlanesMut, mean: f32, visibility: f32) {
    if visibility < 1.0 {
        out.iter().take(2).flatten().for_each(|value| *value = lerp(mean, *value, visibility));
    }
}

/// Refuses a count of cells that is not a whole number of repeats across a wrapped frame.
pub fn check_repeat(frame: Frame, scale: Scale, repeat: f64, what: &str) -> Result<(), Problem> {
    if frame.wrap[0] {
        let message =
            || format!("{} cannot tile: {what} needs a multiple of {repeat}", scale.across);
        Scale::tiling(scale.across, repeat, "scale", message)?;
    }
    Ok(())
}

/// The pixels of a tile whose centres lie in a box. Boxes that share an edge share no pixel.
pub struct Patch {
    columns: Range<i64>,
    rows: Range<i64>,
    tile: Rect,
}

impl Patch {
    pub fn new(tile: Rect, low: [f64; 2], high: [f64; 2]) -> Self {
        let [columns, rows] = Axis::BOTH.map(|axis| {
            let within = tile.along(axis);
            let pixel = |edge: f64| ((edge - 0.5).ceil() as i64).clamp(within.start, within.end);
            pixel(low[axis as usize])..pixel(high[axis as usize])
        });
        Self { columns, rows, tile }
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty() || self.rows.is_empty()
    }

    /// Its pixels as offsets from `origin`, with those of the columns kept in `scratch`.
    #[inline(always)]
    pub fn around<'a>(&'a self, origin: [f64; 2], scratch: &'a mut Vec<f32>) -> Offsets<'a> {
        scratch.clear();
        scratch.extend(self.columns.clone().map(|x| offset(x, origin[0])));
        Offsets { patch: self, across: scratch, origin: origin[1] }
    }
}

#[inline(always)]
fn offset(pixel: i64, origin: f64) -> f32 {
    (pixel as f64 + 0.5 - origin) as f32
}

/// A [`Patch`] with an origin.
pub struct Offsets<'a> {
    patch: &'a Patch,
    /// Of each column.
    pub across: &'a [f32],
    origin: f64,
}

impl Offsets<'_> {
    /// Each row's offset, and where its pixels start in a plane of the tile.
    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = (f32, usize)> {
        let Patch { columns, rows, tile } = self.patch;
        let left = (columns.start - tile.x) as usize;
        rows.clone()
            .map(move |y| (offset(y, self.origin), (y - tile.y) as usize * tile.width + left))
    }

    /// Sets the patch's pixels of `plane` to a formula of their offsets.
    #[inline(always)]
    pub fn paint(&self, plane: &mut [f32], formula: impl Fn(f32, f32) -> f32) {
        for (y, start) in self.rows() {
            for (out, &x) in plane[start..].iter_mut().zip(self.across) {
                *out = formula(x, y);
            }
        }
    }
}

/// The share of a pixel that bands cover, one to each unit of length. `distance` is to the middle
/// of the nearest, and `pixels` is the pixels in a unit.
#[inline(always)]
pub fn bands(distance: f32, width: f32, pixels: f32) -> f32 {
    let below = |edge: f32| saturate(0.5 + (edge - distance) * pixels);
    let half = width / 2.0;
    below(half) - below(-half) + (1.0 - below(1.0 - half))
}
