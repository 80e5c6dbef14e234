//! Changes to each pixel's own value.

mod adjust;
mod colorize;
mod curve;
mod hsv;
mod normalize;
mod remap;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        adjust::Brightness::declaration(),
        adjust::Contrast::declaration(),
        adjust::Invert::declaration(),
        adjust::Opacity::declaration(),
        adjust::Grayscale::declaration(),
        colorize::Colorize::declaration(),
        remap::Levels::declaration(),
        curve::Curve::declaration(),
        remap::Threshold::declaration(),
        remap::Smoothstep::declaration(),
        remap::Quantize::declaration(),
        normalize::Normalize::declaration(),
        hsv::Hsv::declaration(),
        remap::SrgbToLinear::declaration(),
        remap::LinearToSrgb::declaration(),
    ]
}
