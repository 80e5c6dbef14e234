//! The maps that follow from a height.

use crate::prelude::*;
use crate::shared::{normals, occlusion};

/// As `NormalMap` gives them.
pub fn normal(builder: &mut Builder, height: Signal, relief: f64) -> Signal {
    builder.part(&format!("normals {relief}"), |builder| {
        let height = builder.gray(height);
        normals::of_heights(builder, height, [relief; 2], Edge::Auto)
    })
}

/// About how far shade reaches, unless a material says.
pub const AO_RADIUS: f64 = 0.04;

/// As `AmbientOcclusion` gives it.
pub fn ao(builder: &mut Builder, height: Signal, relief: f64, radius: f64) -> Signal {
    builder.part(&format!("occlusion {relief} {radius}"), |builder| {
        let height = builder.gray(height);
        occlusion::of_heights(builder, height, [relief, radius], 1.0, Edge::Auto)
    })
}

/// `maps` with its normals as data, and with `normal` and `ao` if it has a height.
pub fn completed(builder: &mut Builder, mut maps: Maps, ao_radius: f64) -> Maps {
    maps.normal = maps.normal.map(|map| normals::as_data(builder, map));
    if let Some(height) = maps.height {
        maps.normal = maps.normal.or_else(|| Some(normal(builder, height, maps.relief)));
        maps.ao = maps.ao.or_else(|| Some(ao(builder, height, maps.relief, ao_radius)));
    }
    maps
}
