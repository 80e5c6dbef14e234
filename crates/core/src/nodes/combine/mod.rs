//! Several textures made into one.

mod arithmetic;
mod blend;
mod blend_modes;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        arithmetic::Add::declaration(),
        arithmetic::Subtract::declaration(),
        arithmetic::Multiply::declaration(),
        arithmetic::Divide::declaration(),
        arithmetic::Min::declaration(),
        arithmetic::Max::declaration(),
        blend::Blend::declaration(),
    ]
}
