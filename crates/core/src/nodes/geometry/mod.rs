//! Moving pixels about.

mod affine;
mod directional_blur;
mod polar;
mod sample;
mod scatter;
mod seamless;
mod slope;
mod symmetry;
mod translate;
mod warp;

pub use directional_blur::Profile as BlurProfile;
pub use polar::Direction as PolarDirection;
pub use scatter::Blend as ScatterBlend;
pub use scatter::Output as ScatterOutput;
pub use slope::Mode as SlopeBlurMode;
pub use symmetry::Axes as MirrorAxis;

family! {
    translate::Translate,
    affine::Transform,
    affine::Repeat,
    symmetry::Mirror,
    symmetry::Kaleidoscope,
    polar::Polar,
    slope::Warp,
    warp::DirectionalWarp,
    warp::Displace,
    sample::Sample,
    scatter::Scatter,
    seamless::MakeSeamless,
    directional_blur::DirectionalBlur,
    slope::SlopeBlur,
}
