//! The little 3D arithmetic that normals need.

pub(crate) type Vector = [f64; 3];

pub(crate) const ZERO: Vector = [0.0; 3];

pub(crate) fn add(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// The right-hand normal of a triangle, as long as twice its area.
pub(crate) fn area_normal([a, b, c]: [Vector; 3]) -> Vector {
    let u = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
    let v = [c[0] - a[0], c[1] - a[1], c[2] - a[2]];
    [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]
}

/// Scales to unit length. Zero stays zero.
pub(crate) fn normalize([x, y, z]: Vector) -> Vector {
    let length = (x * x + y * y + z * z).sqrt();
    if length == 0.0 {
        return ZERO;
    }
    let scale = 1.0 / length;
    [x * scale, y * scale, z * scale]
}
