//! Filters that read the pixels around each pixel.

mod bevel;
mod blur;
mod convolve;
mod curvature;
mod distance;
mod flood_fill;
mod gradient;
mod morphology;
mod normal_blend;
mod normal_map;
mod occlusion;
pub(super) mod profile;
mod sharpen;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        blur::Blur::declaration(),
        sharpen::Sharpen::declaration(),
        gradient::EdgeDetect::declaration(),
        gradient::Emboss::declaration(),
        convolve::Convolve::declaration(),
        morphology::Dilate::declaration(),
        morphology::Erode::declaration(),
        distance::Distance::declaration(),
        bevel::Bevel::declaration(),
        flood_fill::FloodFill::declaration(),
        normal_map::NormalMap::declaration(),
        normal_blend::NormalBlend::declaration(),
        occlusion::AmbientOcclusion::declaration(),
        curvature::Curvature::declaration(),
    ]
}
