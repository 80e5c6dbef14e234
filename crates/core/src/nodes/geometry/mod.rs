//! Moving pixels about.

mod translate;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![translate::Translate::declaration()]
}
