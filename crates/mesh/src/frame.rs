//! From samples to the space of the mesh.
//!
//! Geometry is worked out as (east, south, up), which is column, row and height, with faces
//! counter-clockwise from outside. Only this file knows about other axes.

use crate::field::{HeightField, Point, range_of};
use crate::options::{Handedness, MeshError, MeshOptions, UpAxis, require_positive};
use crate::vector::{Vector, ZERO, normalize};

/// A corner of one or more triangles.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// Where it is.
    pub position: [f32; 3],
    /// The outward normal, of unit length.
    pub normal: [f32; 3],
    /// The centre of its sample in the field, with (0, 0) at the top left corner.
    pub uv: [f32; 2],
}

/// A height field placed in space.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub field: HeightField<'a>,
    pub options: MeshOptions,
    /// The levels of the lowest and highest sample.
    pub levels: [f32; 2],
    /// What is taken from every position.
    pub corner: [f32; 3],
}

impl<'a> Frame<'a> {
    pub fn new(field: HeightField<'a>, options: &MeshOptions) -> Result<Self, MeshError> {
        for spacing in options.spacings() {
            require_positive("spacing", spacing)?;
        }
        let height = require_positive("height", options.height)?;
        let levels = range_of(field.rows().flatten().copied()).map(|sample| sample * height);
        if !levels.iter().all(|level| level.is_finite()) {
            return Err(MeshError::Overflow { name: "height" });
        }
        let frame = Self { field, options: *options, levels, corner: [0.0; 3] };
        for (axis, last) in field.last().into_iter().enumerate() {
            let along = |at: i32| frame.ground(axis, at.into());
            if !along(0).is_finite() || !along(last).is_finite() {
                return Err(MeshError::Overflow { name: "spacing" });
            }
            // A solid's floor fans out from the middle, which may lie between two samples.
            let middle = frame.ground(axis, f64::from(last) / 2.0);
            let has_middle = along(0) < middle && middle < along(last);
            if !has_middle || (0..last).any(|at| along(at) == along(at + 1)) {
                let spacing = options.spacings()[axis];
                return Err(MeshError::TooFar { origin: field.origin[axis], spacing });
            }
        }
        Ok(frame)
    }

    /// The origin is added before rounding, so tiles agree on the coordinates they share.
    fn ground(&self, axis: usize, at: f64) -> f32 {
        ((self.field.origin[axis] as f64 + at) * f64::from(self.options.spacings()[axis])) as f32
    }

    pub fn level(&self, point: Point) -> f32 {
        self.field.sample(point) * self.options.height
    }

    fn orient(&self, [east, south, up]: [f32; 3]) -> [f32; 3] {
        // Negation would litter text files with -0.
        let north = 0.0 - south;
        match (self.options.up, self.options.handedness) {
            (UpAxis::Y, Handedness::Right) => [east, up, south],
            (UpAxis::Y, Handedness::Left) => [east, up, north],
            (UpAxis::Z, Handedness::Right) => [east, north, up],
            (UpAxis::Z, Handedness::Left) => [east, south, up],
        }
    }

    pub fn wind(&self, [a, b, c]: [u32; 3]) -> [u32; 3] {
        match self.options.handedness {
            Handedness::Right => [a, b, c],
            Handedness::Left => [a, c, b],
        }
    }

    pub fn position(&self, [x, y]: [f64; 2], level: f32) -> [f32; 3] {
        let position = self.orient([self.ground(0, x), self.ground(1, y), level]);
        [0, 1, 2].map(|axis| position[axis] - self.corner[axis])
    }

    pub fn vertex(&self, at: [f64; 2], level: f32, normal: Vector) -> Vertex {
        let size = self.field.size();
        Vertex {
            position: self.position(at, level),
            normal: self.orient(normal.map(|part| part as f32)),
            uv: [0, 1].map(|axis| ((at[axis] + 0.5) / f64::from(size[axis])) as f32),
        }
    }

    pub fn surface_vertex(&self, point: Point, normal: Vector) -> Vertex {
        self.vertex(point.map(f64::from), self.level(point), normal)
    }

    /// The direction of rising u along the surface, then the sign that turns
    /// `normal x tangent` towards the top of the texture.
    pub fn tangent(&self, normal: [f32; 3]) -> [f32; 4] {
        let up = if self.options.up == UpAxis::Y { 1 } else { 2 };
        let mut along = ZERO;
        along[0] = normal[up].into();
        along[up] = (0.0 - normal[0]).into();
        let along = if along == ZERO { [1.0, 0.0, 0.0] } else { normalize(along) };
        let sign = if self.options.handedness == Handedness::Right { 1.0 } else { -1.0 };
        [along[0] as f32, along[1] as f32, along[2] as f32, sign]
    }
}
