//! What can be asked of a mesh, and why a request can be refused.

/// The axis that heights run along. Columns always run along +x.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum UpAxis {
    /// As in glTF, Godot and Unity. Rows run along +z if right-handed, else -z.
    #[default]
    Y,
    /// As in Blender, Unreal and slicers. Rows run along -y if right-handed, else +y.
    Z,
}

/// The handedness of the space that the mesh will be shown in.
///
/// Either way the field looks upright from above, and `(b - a) x (c - a)` points out of a face.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Handedness {
    /// Faces look counter-clockwise from outside.
    #[default]
    Right,
    /// Faces look clockwise from outside.
    Left,
}

/// Where the underside of a solid lies, in the units of the mesh.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Floor {
    /// Below the lowest sample by a fiftieth of the mesh's longest dimension.
    #[default]
    Auto,
    /// This far below the lowest sample.
    Below(f32),
    /// At this level, which lets tiles stand on one floor. It must be under every sample.
    At(f32),
}

/// The scale, orientation and closure of a mesh.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct MeshOptions {
    /// The distance between neighbouring samples. Positive; 1 by default.
    pub spacing: f32,
    /// The distance between rows, if it is not `spacing`.
    pub row_spacing: Option<f32>,
    /// The height that a sample of 1 stands for. Positive; 1 by default.
    pub height: f32,
    /// The axis that heights run along.
    pub up: UpAxis,
    /// The handedness of the axes, which the winding follows.
    pub handedness: Handedness,
    /// Closes the surface into a watertight solid, with four walls down to this floor.
    pub floor: Option<Floor>,
    /// Moves the mesh so that its least coordinate on each axis is 0, as on a printer's bed.
    pub from_origin: bool,
}

impl MeshOptions {
    /// The distance between columns, and that between rows.
    pub(crate) fn spacings(&self) -> [f32; 2] {
        [self.spacing, self.row_spacing.unwrap_or(self.spacing)]
    }
}

impl Default for MeshOptions {
    fn default() -> Self {
        Self {
            spacing: 1.0,
            row_spacing: None,
            height: 1.0,
            up: UpAxis::Y,
            handedness: Handedness::Right,
            floor: None,
            from_origin: false,
        }
    }
}

/// When an adaptive mesh is fine enough. Refinement stops at the first limit it meets.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Detail {
    /// The vertical distance allowed between any sample and the surface, as a share of the height
    /// that a sample of 1 stands for. The default of 0 drops only the samples that add nothing.
    pub max_error: f64,
    /// The most triangles allowed, a solid's walls and floor included.
    pub max_triangles: Option<u64>,
    /// Chooses the vertices of each side from that side's samples and `max_error` alone, so that
    /// neighbouring tiles, and the opposite sides of a wrapping field, agree on them.
    pub seamless: bool,
}

/// Why a height field cannot be meshed as asked.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// An option is out of its range.
    #[error("the {name} must be {expected}, not {found}")]
    #[non_exhaustive]
    BadOption {
        /// The option, in words.
        name: &'static str,
        /// The values it takes.
        expected: &'static str,
        /// The value given.
        found: f64,
    },
    /// A coordinate is too large for `f32`.
    #[error("the {name} makes coordinates too large for 32-bit floats")]
    #[non_exhaustive]
    Overflow {
        /// The option to blame, in words.
        name: &'static str,
    },
    /// Neighbouring vertices would round to the same place.
    #[error(
        "32-bit floats cannot tell samples {spacing} apart at {origin} samples from the origin"
    )]
    #[non_exhaustive]
    TooFar {
        /// The field's origin on the axis at fault.
        origin: i64,
        /// The distance between samples.
        spacing: f32,
    },
    /// The solid would have no thickness somewhere.
    #[error("the floor at {floor} must be below the lowest point of the surface, at {lowest}")]
    #[non_exhaustive]
    FloorTooHigh {
        /// The level of the floor.
        floor: f32,
        /// The level of the lowest sample.
        lowest: f32,
    },
    /// The corners, a seamless border, and any walls and floor already exceed the limit.
    #[error("the mesh's outline alone takes {needed} triangles, but only {allowed} are allowed")]
    #[non_exhaustive]
    TooFewTriangles {
        /// The limit given.
        allowed: u64,
        /// The least limit that works. A larger `max_error` lowers it for a seamless mesh.
        needed: u64,
    },
    /// There was no room for an adaptive mesh.
    #[error("not enough memory for an adaptive mesh this fine")]
    OutOfMemory,
}

pub(crate) fn require_positive(name: &'static str, value: f32) -> Result<f32, MeshError> {
    if value > 0.0 && value.is_finite() {
        return Ok(value);
    }
    Err(MeshError::BadOption { name, expected: "a finite number above 0", found: value.into() })
}
