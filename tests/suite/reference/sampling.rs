//! Transforms, warps and scattering.
