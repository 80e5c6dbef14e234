//! Filters that read the pixels around each pixel.

mod blur;
mod normal_map;
pub(super) mod profile;

pub(super) fn nodes() -> Vec<crate::declare::Declaration> {
    vec![blur::Blur::declaration(), normal_map::NormalMap::declaration()]
}
