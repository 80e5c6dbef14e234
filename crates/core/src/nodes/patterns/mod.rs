//! Regular figures.

mod ramp;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![ramp::Ramp::declaration()]
}
