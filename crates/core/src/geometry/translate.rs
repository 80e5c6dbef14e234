use crate::prelude::*;
use crate::shared::copy;
use crate::shared::moving::{Cargo, Content};
use crate::shared::sampler;
use crate::shared::separable::{Filter, Taps};

/// A move this close to whole pixels counts as whole: `0.33333` of 300 is meant to be 100.
pub const SNAP: f64 = 0.002;

node! {
    /// Moves a texture right and down.
    ///
    /// A move by whole pixels is exact. Any other is interpolated, with colour weighted by alpha.
    Translate {
        /// The texture to move.
        input: Signal,
        /// How far, as fractions of the width and the height.
        offset: (f64, f64) = (0, 0) => slider(-1, 1),
        /// What comes in at the side that is vacated. `Transparent` leaves it empty.
        edge: Edge = Auto,
    } => example("Translate(input: Fill(input: Star), offset: (0.5, 0.25))").within(0.0, 1.0)
        .moves("input")
}

impl Node for Translate {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let cargo = Cargo::new(builder, self.input, self.edge);
        let offset = sampler::in_pixels(builder.frame(), self.offset);
        let taps = offset.map(|offset| {
            taps(if cargo.content == Content::Ids { offset.round() } else { offset })
        });
        let moved = if taps.iter().all(|taps| taps.weights.len() == 1) {
            let input = builder.ready_for(cargo.signal, cargo.edge);
            let first = taps.map(|taps| taps.first);
            let moved = copy::shifted(builder, input, input.borders(cargo.edge), first);
            // Colour was not weighted, and so has nothing to undo.
            if cargo.content == Content::Normals { cargo.arrived(builder, moved) } else { moved }
        } else {
            let weighted = builder.premultiplied(cargo.signal, cargo.edge);
            let [across, down] = taps;
            let mut moved =
                Filter { smoothing: None, across, down }.apply(builder, weighted, cargo.edge);
            if moved.frame() != builder.frame() {
                moved = copy::shifted(builder, moved, Border::natural(moved.frame()), [0; 2]);
            }
            cargo.arrived(builder, moved)
        };
        Ok(moved.with_slope(self.input.slope()))
    }
}

fn taps(offset: f64) -> Taps {
    let source = -offset;
    if (source - source.round()).abs() < SNAP {
        return Taps { first: source.round() as i64, weights: vec![1.0] };
    }
    let fraction = (source - source.floor()) as f32;
    Taps { first: source.floor() as i64, weights: vec![1.0 - fraction, fraction] }
}
