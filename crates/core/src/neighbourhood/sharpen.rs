use crate::prelude::*;
use crate::shared::gaussian;

node! {
    /// An unsharp mask: adds the difference between a texture and its blur.
    ///
    /// Values overshoot at edges, and are not clamped. Alpha is left as it is.
    Sharpen {
        /// The texture to sharpen.
        input: Signal,
        /// How many times the difference is added.
        amount: f32 = 1 => range(0, 1000).slider(0, 5),
        /// The size of the detail to bring out: the blur's standard deviation, as a length.
        sigma: f64 = 0.002 => range(0, 8).slider(0, 0.05),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Sharpen(input: Fractal(scale: 4, octaves: 7), amount: 4, sigma: 0.015)")
}

impl Node for Sharpen {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { input, amount, edge, .. } = self;
        let weighted = builder.premultiplied(input, edge);
        let blurred = gaussian::blur(builder, weighted, builder.frame().pixels(self.sigma), edge);
        let inputs = [builder.ready_for(input, edge), builder.straight(blurred)];
        Ok(builder.each_channel(inputs, move |[value, blurred]| value + amount * (value - blurred)))
    }
}
