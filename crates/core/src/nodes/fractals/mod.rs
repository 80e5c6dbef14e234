//! Escape-time fractals.

mod escape;
mod sets;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![sets::Mandelbrot::declaration(), sets::Julia::declaration()]
}
