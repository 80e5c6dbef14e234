//! Taking channels apart and putting them together.

use crate::prelude::*;
use crate::shared::copy;

choice! {
    pub enum Which {
        /// The first channel.
        Red,
        /// The second.
        Green,
        /// The third.
        Blue,
        /// The fourth, or 1 if there is none.
        Alpha,
    }
}

node! {
    /// One channel, as gray.
    Channel {
        /// The texture to take it from.
        input: Signal,
        /// Which one.
        channel: Which = Red,
    } => example("Channel(input: Voronoi(output: Uv), channel: Green)").within(0.0, 1.0)
}

impl Node for Channel {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.channel == Which::Alpha && !self.input.format().has_alpha() {
            return Ok(builder.constant(1.0));
        }
        Ok(copy::channel(builder, self.input, self.channel as usize))
    }
}

node! {
    /// Gray textures as the channels of one.
    Combine {
        /// The first channel.
        red: Gray,
        /// The second.
        green: Gray = 0,
        /// The third.
        blue: Gray = 0,
        /// A fourth.
        alpha: Option<Gray>,
        /// Whether the result is colour. Otherwise it is packed data, never converted or weighted.
        color: bool = false,
    } => example("Combine(red: Simplex(scale: 2), green: Perlin(scale: 3), blue: Voronoi(scale: 4), color: true)")
        .within(0.0, 1.0)
}

impl Node for Combine {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let step = builder.step(Format::wide(self.color, self.alpha.is_some()));
        Ok(step.inputs([self.red, self.green, self.blue]).inputs(self.alpha).tiles(|tile, out| {
            out.iter()
                .enumerate()
                .for_each(|(index, plane)| plane.copy_from_slice(tile.input(index).gray()));
        }))
    }
}
