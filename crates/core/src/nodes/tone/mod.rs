//! Changes to each pixel's own value.

mod adjust;
mod colorize;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        adjust::Brightness::declaration(),
        adjust::Contrast::declaration(),
        adjust::Invert::declaration(),
        adjust::Opacity::declaration(),
        adjust::Grayscale::declaration(),
        colorize::Colorize::declaration(),
    ]
}
