use crate::prelude::*;
use crate::shared::gaussian;

node! {
    /// A Gaussian blur, at a cost that does not grow with its width.
    ///
    /// Colour is weighted by alpha, so what is transparent does not bleed.
    Blur {
        /// The texture to blur.
        input: Signal,
        /// The standard deviation, as a length.
        sigma: f64 = 0.01 => range(0, 8).slider(0, 0.1),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Blur(input: Tiling(kind: Hexagon, scale: 6), sigma: 0.015)").within(0.0, 1.0)
}

impl Node for Blur {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.sigma == 0.0 {
            return Ok(self.input);
        }
        let weighted = builder.premultiplied(self.input, self.edge);
        let sigma = builder.frame().pixels(self.sigma);
        let blurred = gaussian::blur(builder, weighted, sigma, self.edge);
        Ok(builder.straight(blurred))
    }
}
