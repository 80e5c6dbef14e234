//! Making and weathering height fields.

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    Vec::new()
}
