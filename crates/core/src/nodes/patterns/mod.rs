//! Regular figures, and the marks that tools and wear leave.

mod anisotropic;
mod bricks;
mod grid;
mod ramp;
mod scratches;
mod truchet;
mod waves;
mod weave;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        ramp::Ramp::declaration(),
        bricks::Bricks::declaration(),
        weave::Weave::declaration(),
        truchet::Truchet::declaration(),
        waves::Waves::declaration(),
        scratches::Scratches::declaration(),
        anisotropic::Anisotropic::declaration(),
    ]
}
