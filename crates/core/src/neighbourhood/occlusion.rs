use crate::prelude::*;
use crate::shared::occlusion;

node! {
    /// How much of the sky each point of a height field sees: 1 in the open, darker in hollows.
    AmbientOcclusion {
        /// The height field.
        input: Gray,
        /// The length that a value of 1 stands for, as in `NormalMap`.
        height: f64 = 0.05 => range(-1000, 1000).slider(0, 0.5),
        /// About how far shade reaches, as a length.
        radius: f64 = 0.04 => range(0, 1).slider(0.005, 0.25),
        /// The power that the result is raised to. Above 1 darkens.
        amount: f32 = 1 => range(0, 100).slider(0, 4),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("AmbientOcclusion(input: Bricks(scale: 2, mortar: 0.03, sink: 0.8), height: 0.12, radius: 0.08)")
        .within(0.0, 1.0)
}

impl Node for AmbientOcclusion {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { input, height, radius, amount, edge } = self;
        Ok(occlusion::of_heights(builder, input, [height, radius], amount, edge))
    }
}
