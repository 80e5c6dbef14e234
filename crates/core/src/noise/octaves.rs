//! Fits octaves of noise to the frame, and sums them.

use super::lattice::{self, Basis, Octave, Profile};
use crate::prelude::*;
use crate::shared::phase::Phase;

pub struct Octaves {
    pub basis: Basis,
    pub profile: Profile,
    pub scale: Scale,
    pub seed: Seed,
    pub phase: f64,
    /// Whether the first octave has a lattice point at the corner of the frame.
    pub align: bool,
}

impl Octaves {
    /// `spectrum` has the frequency and the strength of each octave.
    pub fn build(&self, builder: &mut Builder, spectrum: &[(f64, f64)]) -> Result<Signal, Problem> {
        let frame = builder.frame();
        self.scale.cells(frame)?;
        let mut random = builder.random(self.seed, "octaves");
        let total: f64 = spectrum.iter().map(|(_, strength)| strength).sum();
        let mut octaves = Vec::new();
        // What fades out of an octave is replaced by its mean.
        let mut base = 0.0;
        for (index, &(frequency, strength)) in spectrum.iter().enumerate() {
            let (key, shift) = (random.key(), [random.unit(), random.unit()]);
            let (cells, visibility) = self.fit(frame, frequency);
            let (share, (gain, offset)) = (strength / total, self.profile.gain_and_offset());
            base += share * (visibility * offset + (1.0 - visibility) * self.mean());
            if share * visibility > 0.0 {
                octaves.push(Octave {
                    basis: self.basis,
                    profile: self.profile,
                    phase: Phase::new(self.phase),
                    key,
                    cells,
                    // Gradient noise is 0 at its lattice points. Aligned octaves would show them.
                    shift: if index == 0 && self.align { [0.0; 2] } else { shift },
                    weight: (share * visibility * gain) as f32,
                });
            }
        }
        let octave_cost = if self.basis == Basis::Simplex { 0.7 } else { 0.25 };
        let step = builder.step(Format::Gray).cost(0.1 + octave_cost * octaves.len() as f32);
        Ok(step
            .in_place()
            .tiles(move |tile, out| lattice::sum(tile, &octaves, base as f32, out.gray())))
    }

    /// An octave's lattice columns and rows in the frame, and how much of it can be shown.
    fn fit(&self, frame: Frame, frequency: f64) -> ([f64; 2], f64) {
        let whole = |count: f64, axis: Axis, step: f64| {
            if frame.wraps(axis) { Scale::nearest_multiple(count, step) } else { count }
        };
        let across = whole(self.scale.across * frequency, Axis::X, 1.0);
        let down = self.scale.down.map_or(across * frame.aspect(), |down| down * frequency);
        let rows = match self.basis {
            Basis::Simplex => whole(down / f64::from(lattice::TRIANGLE_HEIGHT), Axis::Y, 2.0),
            _ => whole(down, Axis::Y, 1.0),
        };
        let cell_pixels = (frame.width as f64 / across).min(frame.height as f64 / down);
        // The kernel counts on a step of less than one cell from pixel to pixel.
        ([across, rows], if cell_pixels < 1.01 { 0.0 } else { (cell_pixels - 1.0).min(1.0) })
    }

    /// The mean of one octave, measured over 160,000 cells.
    fn mean(&self) -> f64 {
        match (self.profile, self.basis) {
            (Profile::Fbm, _) => 0.5,
            (Profile::Ridged, Basis::Perlin) => 0.594,
            (Profile::Ridged, Basis::Value) => 0.448,
            (Profile::Ridged, Basis::Simplex) => 0.356,
            (Profile::Billow, Basis::Perlin) => 0.249,
            (Profile::Billow, Basis::Value) => 0.378,
            (Profile::Billow, Basis::Simplex) => 0.467,
        }
    }
}
