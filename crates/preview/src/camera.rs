//! Rays through a picture.

use glam::{Vec2, Vec3};

use crate::Bearing;

pub struct Camera {
    pub eye: Vec3,
    right: Vec3,
    up: Vec3,
    back: Vec3,
    middle: Vec2,
    /// The width of a pixel at a distance of 1.
    pub pixel: f32,
}

impl Camera {
    /// Looks at `target`, where the picture is `span` wide.
    pub fn new(
        target: Vec3,
        from: Bearing,
        distance: f32,
        span: f32,
        (width, height): (usize, usize),
    ) -> Self {
        let back = from.vector();
        let right = Bearing::new(from.azimuth - 90.0, 0.0).vector();
        Self {
            eye: target + back * distance,
            right,
            up: back.cross(right),
            back,
            middle: Vec2::new(width as f32, height as f32) / 2.0,
            pixel: span / distance / width as f32,
        }
    }

    /// Shifts the lens and zooms so that `points` just fill the picture.
    pub fn frame(&mut self, points: impl Iterator<Item = Vec3>, zoom: f32) {
        let seen = points.map(|point| self.local(point - self.eye));
        let (low, high) = seen
            .map(|point| Vec2::new(point.x, -point.y) / -point.z)
            .fold((Vec2::MAX, Vec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
        self.pixel = ((high - low) / (self.middle * 2.0)).max_element() / zoom;
        self.middle -= (low + high) / 2.0 / self.pixel;
    }

    /// The unit direction through a point of the picture, in pixels.
    #[inline(always)]
    pub fn ray(&self, at: Vec2) -> Vec3 {
        let offset = (at - self.middle) * self.pixel;
        (self.right * offset.x - self.up * offset.y - self.back).normalize()
    }

    /// A direction as right, up and towards the viewer.
    #[inline(always)]
    pub fn local(&self, direction: Vec3) -> Vec3 {
        Vec3::new(direction.dot(self.right), direction.dot(self.up), direction.dot(self.back))
    }
}
