//! Random fields.

mod basis;
mod corners;
mod fractal;
mod lattice;
mod octaves;
mod tables;
mod white;

pub use lattice::Basis;
pub use lattice::Profile as FractalKind;
pub(crate) use white::white_noise;

family! {
    white::White,
    basis::Perlin,
    basis::Value,
    basis::Simplex,
    fractal::Fractal,
}
