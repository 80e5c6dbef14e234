//! Checked height samples, and what lies beyond their border.

/// Keeps the triangulation's integer predicates far from overflow.
pub(crate) const MAX_SIDE: usize = 1 << 17;
/// Lets vertices and triangles be numbered in 32 bits.
const MAX_SAMPLES: u64 = 2_000_000_000;

/// Why samples do not make a height field.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// There is no cell to make triangles of.
    #[error("a mesh needs at least 2x2 samples, but the height field is {width}x{height}")]
    TooSmall {
        /// Samples across.
        width: usize,
        /// Samples down.
        height: usize,
    },
    /// There are more samples than a mesh can number.
    #[error(
        "a {width}x{height} height field is too large: \
         the limits are {MAX_SIDE} samples a side and {MAX_SAMPLES} in all"
    )]
    #[non_exhaustive]
    TooLarge {
        /// Samples across.
        width: usize,
        /// Samples down.
        height: usize,
    },
    /// The slice does not match the size.
    #[error("the height field's size calls for {expected} samples, but there are {found}")]
    #[non_exhaustive]
    WrongLength {
        /// The length that the size implies, apron included.
        expected: usize,
        /// The length of the slice.
        found: usize,
    },
    /// A sample is NaN or infinite.
    #[error("the height at column {x}, row {y} is {value}, not a finite number")]
    #[non_exhaustive]
    NotFinite {
        /// The column, which is -1 in the left apron.
        x: isize,
        /// The row, which is -1 in the top apron.
        y: isize,
        /// The sample.
        value: f32,
    },
}

/// A sample's column and row.
pub(crate) type Point = [i32; 2];

/// Borrowed heights, row by row from the top: at least 2x2, and all finite.
#[derive(Clone, Copy)]
pub struct HeightField<'a> {
    samples: &'a [f32],
    size: [i32; 2],
    apron: i32,
    pub(crate) origin: [i64; 2],
    pub(crate) wraps: [bool; 2],
}

impl<'a> HeightField<'a> {
    /// Checks `width * height` samples.
    pub fn new(samples: &'a [f32], width: usize, height: usize) -> Result<Self, FieldError> {
        Self::checked(samples, width, height, 0)
    }

    /// Checks `(width + 2) * (height + 2)` samples: the field, and one more sample on every side.
    ///
    /// The apron gets no vertices. It gives border vertices the normals they would have inside a
    /// larger mesh.
    pub fn with_apron(samples: &'a [f32], width: usize, height: usize) -> Result<Self, FieldError> {
        Self::checked(samples, width, height, 1)
    }

    /// Places the top left sample at this column and row of a larger world.
    #[must_use]
    pub fn with_origin(self, x: i64, y: i64) -> Self {
        Self { origin: [x, y], ..self }
    }

    /// Makes the field periodic across, down or both.
    ///
    /// A wrapped axis gains a last column or row that repeats the first, so that copies of the mesh
    /// set one period apart meet. Normals read round the wrap, in preference to an apron.
    #[must_use]
    pub fn wrapping(self, across: bool, down: bool) -> Self {
        Self { wraps: [across, down], ..self }
    }

    fn checked(
        samples: &'a [f32],
        width: usize,
        height: usize,
        apron: usize,
    ) -> Result<Self, FieldError> {
        if width.min(height) < 2 {
            return Err(FieldError::TooSmall { width, height });
        }
        if width.max(height) > MAX_SIDE || width as u64 * height as u64 > MAX_SAMPLES {
            return Err(FieldError::TooLarge { width, height });
        }
        let stride = width + 2 * apron;
        let expected = stride * (height + 2 * apron);
        if samples.len() != expected {
            return Err(FieldError::WrongLength { expected, found: samples.len() });
        }
        if let Some(index) = samples.iter().position(|sample| !sample.is_finite()) {
            let [x, y] = [index % stride, index / stride].map(|at| at as isize - apron as isize);
            return Err(FieldError::NotFinite { x, y, value: samples[index] });
        }
        let size = [width as i32, height as i32];
        Ok(Self { samples, size, apron: apron as i32, origin: [0; 2], wraps: [false; 2] })
    }

    /// Samples across and down, without the apron or a repeated column or row.
    pub(crate) fn size(&self) -> [i32; 2] {
        self.size
    }

    /// The bottom right vertex.
    pub(crate) fn last(&self) -> Point {
        [0, 1].map(|axis| self.size[axis] - 1 + i32::from(self.wraps[axis]))
    }

    /// Whether the samples one step outside the mesh are known on this axis.
    pub(crate) fn sees_beyond(&self, axis: usize) -> bool {
        self.wraps[axis] || self.apron > 0
    }

    /// The height at a vertex, or one step outside where [`Self::sees_beyond`].
    #[inline]
    pub(crate) fn sample(&self, point: Point) -> f32 {
        let stored = |axis: usize| {
            let (at, size) = (point[axis], self.size[axis]);
            let wrapped = self.wraps[axis] && !(0..size).contains(&at);
            (if wrapped { at.rem_euclid(size) } else { at } + self.apron) as usize
        };
        self.samples[stored(1) * (self.size[0] + 2 * self.apron) as usize + stored(0)]
    }

    /// The rows of samples, without the apron or a repeated column or row.
    pub(crate) fn rows(&self) -> impl Iterator<Item = &'a [f32]> + Clone {
        let [width, height] = self.size.map(|side| side as usize);
        let apron = self.apron as usize;
        let rows = self.samples.chunks(width + 2 * apron).skip(apron).take(height);
        rows.map(move |row| &row[apron..][..width])
    }
}

impl std::fmt::Debug for HeightField<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("HeightField")
            .field("size", &self.size)
            .field("apron", &self.apron)
            .field("origin", &self.origin)
            .field("wraps", &self.wraps)
            .finish_non_exhaustive()
    }
}

/// The least and greatest value. Unlike `f32::min`, it treats -0 and 0 alike on every platform.
pub(crate) fn range_of(values: impl Iterator<Item = f32>) -> [f32; 2] {
    values.fold([f32::INFINITY, f32::NEG_INFINITY], |[low, high], value| {
        [if value < low { value } else { low }, if value > high { value } else { high }]
    })
}
