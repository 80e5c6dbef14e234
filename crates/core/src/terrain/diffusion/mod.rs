//! Smoothing layer by layer, and the noise that is made that way.

mod noise;
mod stencil;
mod tile;

pub use noise::DiffusionNoise;
use stencil::Stencil;

use crate::prelude::*;

node! {
    /// Smooths by mixing each pixel with its neighbours, layer after layer.
    ///
    /// Each layer is `h = (1 - alpha) h + alpha (K * h)`, where `K * h` is the convolution with
    /// `kernel` scaled to sum to 1. It counts in pixels: `Blur` keeps its look at any size.
    Diffuse {
        /// The texture to smooth. Colour is weighted by alpha.
        input: Signal,
        /// How much of each layer comes from the kernel.
        alpha: f64 = 0.5 => range(0, 1),
        /// The number of layers. The smoothing widens with its square root.
        layers: u32 = 10 => limited(0, |limits| limits.layers).slider(0, 200),
        /// An odd number of rows of an odd number of weights. A pixel spreads out in this shape.
        kernel: Vec<Vec<f64>> = [[1, 1, 1], [1, 2, 1], [1, 1, 1]] => count(1, 31),
        /// What lies beyond the frame, at every layer.
        edge: Edge = Auto,
    } => example("Diffuse(input: Voronoi(scale: 6, output: Color), layers: 40)")
        .within(0.0, 1.0)
        .counts_pixels()
}

impl Node for Diffuse {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let stencil = Stencil::new(&self.kernel, self.alpha)?;
        if self.layers == 0 || self.alpha == 0.0 {
            return Ok(self.input);
        }
        let weighted = builder.premultiplied(self.input, self.edge);
        let diffused = tile::diffuse(builder, weighted, &stencil, self.layers, self.edge);
        Ok(builder.straight(diffused))
    }
}
