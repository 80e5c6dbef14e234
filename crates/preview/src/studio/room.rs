//! The studio's walls and soft boxes, blurred in closed form. Directions are the camera's.

use std::f32::consts::PI;

use glam::{Vec2, Vec3};

const FLOOR: Vec3 = Vec3::new(0.085, 0.078, 0.07);
const CEILING: Vec3 = Vec3::new(0.33, 0.345, 0.37);

struct SoftBox {
    toward: Vec3,
    across: Vec3,
    up: Vec3,
    /// The sines of half its width and height.
    half: Vec2,
    radiance: Vec3,
}

pub struct Room([SoftBox; 3]);

impl Room {
    pub fn new() -> Self {
        let soft_box = |toward: [f32; 3], half: [f32; 2], radiance: [f32; 3]| {
            let toward = Vec3::from(toward).normalize();
            let across = Vec3::Y.cross(toward).normalize();
            let (half, radiance) = (half.into(), radiance.into());
            SoftBox { toward, across, up: toward.cross(across), half, radiance }
        };
        Self([
            // Nearly behind the camera, where a flat metal that faces it can mirror it.
            soft_box([-0.3, 0.22, 1.0], [0.36, 0.36], [1.15, 1.13, 1.1]),
            soft_box([1.0, 0.1, 0.35], [0.14, 0.5], [1.5, 1.65, 1.9]),
            soft_box([0.45, 0.8, -0.8], [0.5, 0.16], [3.0, 3.0, 3.1]),
        ])
    }

    /// What a surface of this roughness mirrors from `direction`.
    #[inline(always)]
    pub fn mirrored(&self, direction: Vec3, roughness: f32) -> Vec3 {
        let blur = 0.015 + roughness * roughness * 0.9;
        // A step blurred by a kernel with long tails, like those of GGX.
        let step = |at: f32| 0.5 * at / (at * at + blur * blur).sqrt();
        let band = |at: f32, half: f32| step(at + half) - step(at - half);
        let mut light =
            FLOOR.lerp(CEILING, 0.5 + 0.7 * step(direction.y + 0.45) + 0.15 * direction.y);
        for lamp in &self.0 {
            let facing = direction.dot(lamp.toward);
            if facing > 0.0 {
                let across = band(direction.dot(lamp.across), lamp.half.x);
                let up = band(direction.dot(lamp.up), lamp.half.y);
                light += lamp.radiance * (across * up * facing);
            }
        }
        light
    }

    /// The light on a white matt surface.
    #[inline(always)]
    pub fn ambient(&self, normal: Vec3) -> Vec3 {
        let share = |lamp: &SoftBox| {
            let solid_angle = 4.0 * lamp.half.x * lamp.half.y;
            lamp.radiance * (solid_angle / PI * normal.dot(lamp.toward).max(0.0))
        };
        FLOOR.lerp(CEILING, 0.45 + 0.4 * normal.y) + self.0.iter().map(share).sum::<Vec3>() * 0.8
    }
}
