//! Linear maps between colour spaces.

/// By rows.
pub(super) type Matrix = [[f64; 3]; 3];

/// The chromaticities of red, green, blue and white.
pub(crate) type Primaries = [[f64; 2]; 4];

pub(super) const D65: [f64; 2] = [0.3127, 0.3290];
pub(super) const SRGB: Primaries = [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06], D65];
/// The white that ICC profiles and Lab refer to, as XYZ.
pub(super) const D50: [f64; 3] = [0.9642, 1.0, 0.8249];
pub(super) const IDENTITY: Matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// From XYZ to the cone responses in which one white is scaled to another.
const BRADFORD: Matrix =
    [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]];

/// From linear RGB with these primaries to XYZ under D50.
pub(super) fn to_xyz(primaries: Primaries) -> Matrix {
    let [red, green, blue, white] = primaries.map(|[x, y]| [x, y, 1.0 - x - y]);
    let (white, unscaled) = (white.map(|part| part / white[1]), columns([red, green, blue]));
    let native = product(unscaled, diagonal(apply(inverse(unscaled), white)));
    let (from, to) = (apply(BRADFORD, white), apply(BRADFORD, D50));
    let gains = diagonal([0, 1, 2].map(|cone| to[cone] / from[cone]));
    product(product(inverse(BRADFORD), product(gains, BRADFORD)), native)
}

/// From XYZ under D50 to linear sRGB.
pub(super) fn xyz_to_srgb() -> Matrix {
    inverse(to_xyz(SRGB))
}

pub(super) fn columns(columns: [[f64; 3]; 3]) -> Matrix {
    [0, 1, 2].map(|row| columns.map(|column| column[row]))
}

pub(super) fn apply(matrix: Matrix, [x, y, z]: [f64; 3]) -> [f64; 3] {
    matrix.map(|[a, b, c]| a * x + b * y + c * z)
}

pub(super) fn product(left: Matrix, right: Matrix) -> Matrix {
    columns(columns(right).map(|column| apply(left, column)))
}

fn diagonal(scales: [f64; 3]) -> Matrix {
    [0, 1, 2].map(|row| IDENTITY[row].map(|one| one * scales[row]))
}

fn inverse([a, b, c]: Matrix) -> Matrix {
    let cross = |p: [f64; 3], q: [f64; 3]| {
        [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]]
    };
    let determinant = apply([a; 3], cross(b, c))[0];
    columns([cross(b, c), cross(c, a), cross(a, b)].map(|column| column.map(|v| v / determinant)))
}
