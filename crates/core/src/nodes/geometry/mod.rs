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

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        translate::Translate::declaration(),
        affine::Transform::declaration(),
        affine::Repeat::declaration(),
        symmetry::Mirror::declaration(),
        symmetry::Kaleidoscope::declaration(),
        polar::Polar::declaration(),
        slope::Warp::declaration(),
        warp::DirectionalWarp::declaration(),
        warp::Displace::declaration(),
        sample::Sample::declaration(),
        scatter::Scatter::declaration(),
        seamless::MakeSeamless::declaration(),
        directional_blur::DirectionalBlur::declaration(),
        slope::SlopeBlur::declaration(),
    ]
}
