//! Changes to each pixel's own value.

mod adjust;
mod colorize;
mod curve;
mod hsv;
mod normalize;
mod oklab;
mod remap;

pub use colorize::Interpolation;
pub use colorize::Space as ColorSpace;

family! {
    adjust::Brightness,
    adjust::Contrast,
    adjust::Invert,
    adjust::Opacity,
    adjust::Grayscale,
    colorize::Colorize,
    remap::Levels,
    curve::Curve,
    remap::Threshold,
    remap::Smoothstep,
    remap::Quantize,
    normalize::Normalize,
    hsv::Hsv,
    remap::SrgbToLinear,
    remap::LinearToSrgb,
}
