//! Maps of how a height field tilts.

use std::f32::consts::FRAC_2_PI;

use crate::prelude::*;
use crate::shared::slopes::from_slopes;

node! {
    /// The steepness of a height field: 0 on the level, 0.5 at 45 degrees and 1 on a wall.
    Slope {
        /// The height field.
        input: Gray,
        /// The length that a value of 1 stands for.
        height: f64 = 0.25 => range(0, 1000).slider(0, 1),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Slope(input: Fractal(scale: 3, octaves: 4), height: 0.6)").within(0.0, 1.0)
}

impl Node for Slope {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let gains = [builder.frame().pixels(self.height); 2];
        Ok(from_slopes(
            builder,
            self.input,
            self.edge,
            gains,
            #[inline(always)]
            |x, y| [math::atan2(math::length(x, y), 1.0) * FRAC_2_PI],
        ))
    }
}

node! {
    /// A height field lit by a distant sun, as on a relief map.
    ///
    /// The value is the cosine between the ground's normal and the sun, or 0 where the ground
    /// faces away. Nothing casts a shadow.
    Hillshade {
        /// The height field.
        input: Gray,
        /// The length that a value of 1 stands for.
        height: f64 = 0.25 => range(0, 1000).slider(0, 1),
        /// Where the sun stands, in degrees clockwise from the right. 225 is the top left.
        angle: f64 = 225 => slider(0, 360),
        /// The sun's degrees above the horizon.
        elevation: f64 = 45 => range(0, 90),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Hillshade(input: Fractal(scale: 2, octaves: 5, kind: Ridged))").within(0.0, 1.0)
}

impl Node for Hillshade {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let ([right, down], [level, up]) =
            (math::direction(self.angle), math::direction(self.elevation));
        let [right, down, up] = [right * level, down * level, up].map(|part| part as f32);
        let gains = [builder.frame().pixels(self.height); 2];
        Ok(from_slopes(
            builder,
            self.input,
            self.edge,
            gains,
            #[inline(always)]
            move |x, y| [saturate((up - x * right - y * down) / (x * x + y * y + 1.0).sqrt())],
        ))
    }
}
