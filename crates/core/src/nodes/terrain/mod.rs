//! Making and weathering height fields.

mod diffusion;
mod erosion;
mod gradient;
mod relief;
mod terraces;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![
        diffusion::Diffuse::declaration(),
        diffusion::DiffusionNoise::declaration(),
        relief::Relief::declaration(),
        terraces::Terraces::declaration(),
        erosion::HydraulicErosion::declaration(),
        erosion::ThermalErosion::declaration(),
        gradient::Slope::declaration(),
        gradient::Hillshade::declaration(),
    ]
}
