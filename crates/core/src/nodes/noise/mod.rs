//! Random fields.

mod basis;
mod fractal;
mod lattice;
mod octaves;
mod white;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        white::White::declaration(),
        basis::Perlin::declaration(),
        basis::Value::declaration(),
        basis::Simplex::declaration(),
        fractal::Fractal::declaration(),
    ]
}
