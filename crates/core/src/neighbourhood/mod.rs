//! Filters that read the pixels around each pixel.

mod bevel;
mod blur;
mod convolve;
mod curvature;
mod distance;
mod envelope;
mod flood_fill;
mod gradient;
mod morphology;
mod normal_blend;
mod normal_map;
mod occlusion;
mod sharpen;

pub use bevel::Side as BevelSide;
pub use curvature::Output as CurvatureOutput;
pub use flood_fill::Output as FloodFillOutput;
pub use normal_map::Convention;

pub use super::shared::profile::Profile as BevelProfile;

family! {
    blur::Blur,
    sharpen::Sharpen,
    gradient::EdgeDetect,
    gradient::Emboss,
    convolve::Convolve,
    morphology::Dilate,
    morphology::Erode,
    distance::Distance,
    bevel::Bevel,
    flood_fill::FloodFill,
    normal_map::NormalMap,
    normal_blend::NormalBlend,
    occlusion::AmbientOcclusion,
    curvature::Curvature,
}
