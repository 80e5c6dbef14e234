//! Making and weathering height fields.

mod diffusion;
mod erosion;
mod gradient;
mod relief;
mod terraces;

pub use erosion::Output as ErosionOutput;
pub use relief::Curve as ReliefCurve;

family! {
    diffusion::Diffuse,
    diffusion::DiffusionNoise,
    relief::Relief,
    terraces::Terraces,
    erosion::HydraulicErosion,
    erosion::ThermalErosion,
    gradient::Slope,
    gradient::Hillshade,
}
