//! Rectangles of pixels, and the frame they are counted in.

use std::ops::Range;

/// One of the two directions of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// To the right.
    X,
    /// Down.
    Y,
}

impl Axis {
    /// Both axes, in the order of every `[x, y]` pair.
    pub const BOTH: [Self; 2] = [Self::X, Self::Y];
}

/// A rectangle of pixels. It may lie outside the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rect {
    /// The leftmost column.
    pub x: i64,
    /// The top row.
    pub y: i64,
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
}

impl Rect {
    /// The rectangle whose top left pixel is (`x`, `y`).
    pub const fn new(x: i64, y: i64, width: usize, height: usize) -> Self {
        Self { x, y, width, height }
    }

    /// The rectangle of these columns and rows.
    pub fn spanning(columns: Range<i64>, rows: Range<i64>) -> Self {
        let len = |range: &Range<i64>| {
            usize::try_from((range.end - range.start).max(0)).unwrap_or(usize::MAX)
        };
        Self::new(columns.start, rows.start, len(&columns), len(&rows))
    }

    /// The columns covered.
    pub fn columns(self) -> Range<i64> {
        self.x..self.x + self.width as i64
    }

    /// The rows covered.
    pub fn rows(self) -> Range<i64> {
        self.y..self.y + self.height as i64
    }

    /// The columns or the rows.
    pub fn along(self, axis: Axis) -> Range<i64> {
        match axis {
            Axis::X => self.columns(),
            Axis::Y => self.rows(),
        }
    }

    /// This rectangle with its columns or rows replaced.
    pub fn with(self, axis: Axis, range: Range<i64>) -> Self {
        match axis {
            Axis::X => Self::spanning(range, self.rows()),
            Axis::Y => Self::spanning(self.columns(), range),
        }
    }

    /// The number of pixels.
    pub fn area(self) -> usize {
        self.width.saturating_mul(self.height)
    }

    /// This rectangle with `x` more columns and `y` more rows on each side.
    pub fn grow(self, x: usize, y: usize) -> Self {
        Self::new(self.x - x as i64, self.y - y as i64, self.width + 2 * x, self.height + 2 * y)
    }

    /// This rectangle moved right and down.
    pub fn shift(self, x: i64, y: i64) -> Self {
        Self { x: self.x + x, y: self.y + y, ..self }
    }

    /// Whether every pixel of `other` is in this rectangle.
    pub fn contains(self, other: Self) -> bool {
        self.hull(other) == self
    }

    /// The smallest rectangle that holds both.
    pub fn hull(self, other: Self) -> Self {
        let hull = |a: Range<i64>, b: Range<i64>| a.start.min(b.start)..a.end.max(b.end);
        Self::spanning(hull(self.columns(), other.columns()), hull(self.rows(), other.rows()))
    }

    /// The two halves of the longer side.
    pub fn halves(self) -> [Self; 2] {
        let axis = if self.width > self.height { Axis::X } else { Axis::Y };
        let Range { start, end } = self.along(axis);
        let middle = start + (end - start) / 2;
        [self.with(axis, start..middle), self.with(axis, middle..end)]
    }
}

/// The size of a texture in pixels, and whether it repeats along each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Frame {
    /// Pixels across.
    pub width: usize,
    /// Pixels down.
    pub height: usize,
    /// Whether the texture repeats across, and down.
    pub wrap: [bool; 2],
}

impl Frame {
    /// All the pixels of the frame.
    pub fn rect(self) -> Rect {
        Rect::new(0, 0, self.width, self.height)
    }

    /// The width or the height.
    pub fn size(self, axis: Axis) -> usize {
        [self.width, self.height][axis as usize]
    }

    /// Whether the texture repeats along `axis`.
    pub fn wraps(self, axis: Axis) -> bool {
        self.wrap[axis as usize]
    }

    /// This frame with another size.
    pub fn sized(self, width: usize, height: usize) -> Self {
        Self { width, height, ..self }
    }

    /// This frame with other axes that wrap.
    pub fn wrapping(self, wrap: [bool; 2]) -> Self {
        Self { wrap, ..self }
    }

    /// This frame with another size and wrapping along `axis`.
    pub fn with(self, axis: Axis, size: usize, wraps: bool) -> Self {
        match axis {
            Axis::X => Self { width: size, wrap: [wraps, self.wrap[1]], ..self },
            Axis::Y => Self { height: size, wrap: [self.wrap[0], wraps], ..self },
        }
    }

    /// The height as a length, that is, as a fraction of the width.
    pub fn aspect(self) -> f64 {
        self.height as f64 / self.width as f64
    }

    /// A length in pixels.
    pub fn pixels(self, length: f64) -> f64 {
        length * self.width as f64
    }

    /// A position as lengths from the top left corner.
    pub fn lengths(self, (x, y): (f64, f64)) -> [f64; 2] {
        [x, y * self.aspect()]
    }

    /// The centre of a column or row, as a length from the top left corner.
    pub fn center(self, pixel: i64) -> f64 {
        (pixel as f64 + 0.5) / self.width as f64
    }
}
