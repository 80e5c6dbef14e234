use crate::prelude::*;

node! {
    /// Cuts slopes into level treads with smooth risers between them.
    Terraces {
        /// The height field.
        input: Gray,
        /// The number of risers between the heights 0 and 1.
        steps: u32 = 8 => range(1, 4096).slider(1, 40),
        /// The share of each step that the riser takes. Small values make cliffs.
        riser: f32 = 0.4 => range(0.01, 1),
        /// At 0 the input is unchanged. Below 1 the treads keep some of its slope.
        amount: f32 = 1 => range(0, 1),
    } => example("Terraces(input: Simplex(scale: 2), steps: 7, riser: 0.2)").within(0.0, 1.0)
}

impl Node for Terraces {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (steps, steepness, amount) = (self.steps as f32, 1.0 / self.riser, self.amount);
        Ok(builder.each_channel([*self.input], move |[value]| {
            let tread = (value * steps).floor();
            let climbed = saturate((value * steps - tread - 0.5) * steepness + 0.5);
            lerp(value, (tread + math::smoothstep(climbed)) / steps, amount)
        }))
    }
}
