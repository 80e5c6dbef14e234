//! Several textures made into one.

mod arithmetic;
mod blend;
mod blend_modes;
mod channels;
mod expr;
mod mix;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        arithmetic::Add::declaration(),
        arithmetic::Subtract::declaration(),
        arithmetic::Multiply::declaration(),
        arithmetic::Divide::declaration(),
        arithmetic::Min::declaration(),
        arithmetic::Max::declaration(),
        blend::Blend::declaration(),
        mix::Mix::declaration(),
        mix::HeightBlend::declaration(),
        channels::Channel::declaration(),
        channels::Combine::declaration(),
        expr::Expr::declaration(),
    ]
}
