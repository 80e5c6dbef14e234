//! How a surface answers light: Lambert under a GGX lobe, as in glTF.

use glam::Vec3;
use texgraph::node::math::{saturate, smoothstep};

/// One spot of a surface, in linear light.
pub struct Spot {
    pub albedo: Vec3,
    pub alpha: f32,
    pub normal: Vec3,
    pub roughness: f32,
    pub metallic: f32,
    pub ao: f32,
    pub emission: Vec3,
}

impl Spot {
    #[inline(always)]
    pub fn diffuse(&self) -> Vec3 {
        self.albedo * (1.0 - self.metallic)
    }

    /// The reflectance seen head-on.
    #[inline(always)]
    fn facing(&self) -> Vec3 {
        Vec3::splat(0.04).lerp(self.albedo, self.metallic)
    }

    /// The highlight of a lamp that would light a white matt surface facing it to 1.
    #[inline(always)]
    pub fn highlight(&self, to_eye: Vec3, to_lamp: Vec3) -> Vec3 {
        /// No lamp is a point, so even a mirror shows a spot of some size.
        const LAMP_SIZE: f32 = 0.025;
        let lit = self.normal.dot(to_lamp);
        if lit <= 0.0 {
            return Vec3::ZERO;
        }
        let seen = self.normal.dot(to_eye).max(0.02);
        let half = (to_eye + to_lamp).normalize_or_zero();
        let width = (self.roughness * self.roughness).max(LAMP_SIZE);
        let aligned = saturate(self.normal.dot(half));
        let lobe = width / (aligned * aligned * (width * width - 1.0) + 1.0);
        // Hammon's fit to the height-correlated Smith term.
        let unmasked = 0.5 / (2.0 * lit * seen * (1.0 - width) + (lit + seen) * width);
        self.facing().lerp(Vec3::ONE, grazing(half.dot(to_eye))) * (lobe * lobe * unmasked * lit)
    }

    /// The share of its surroundings that the surface mirrors.
    #[inline(always)]
    pub fn reflectance(&self, to_eye: Vec3) -> Vec3 {
        let facing = self.facing();
        let gloss = 1.0 - self.roughness;
        facing.lerp(facing.max(Vec3::splat(gloss * gloss)), grazing(self.normal.dot(to_eye)))
    }

    /// The direction that most of the mirrored light comes from.
    #[inline(always)]
    pub fn mirrored(&self, to_eye: Vec3) -> Vec3 {
        let sharp = self.normal * (2.0 * self.normal.dot(to_eye)) - to_eye;
        sharp.lerp(self.normal, self.roughness * self.roughness * 0.8).normalize_or_zero()
    }
}

/// Schlick's weight for the Fresnel effect.
#[inline(always)]
fn grazing(cosine: f32) -> f32 {
    let away = saturate(1.0 - cosine);
    (away * away) * (away * away) * away
}

/// Eases from 0 at `from` to 1 at `to`.
#[inline(always)]
pub fn ease(from: f32, to: f32, value: f32) -> f32 {
    smoothstep(saturate((value - from) / (to - from)))
}
