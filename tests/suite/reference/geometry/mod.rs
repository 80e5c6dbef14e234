//! Transforms, warps and scattering.

mod mappings;
mod scatter;
mod seamless;
mod warps;
