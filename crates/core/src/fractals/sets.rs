use super::escape::{Escape, Tone};
use crate::prelude::*;

node! {
    /// The Mandelbrot set: exactly 0 inside, and a smooth escape time in 0..1 outside.
    ///
    /// It works in `f32`, and in `f64` once the pixels are too close for that. It does not tile.
    Mandelbrot {
        /// The point of the complex plane in the middle. The imaginary axis points up.
        center: (f64, f64) = (-0.5, 0) => range(-1000, 1000).slider(-2, 2),
        /// The width seen.
        span: f64 = 3 => range(1e-15, 1000).slider(0.001, 4),
        /// How long a point must stay to count as inside.
        iterations: u32 = 256 => limited(1, |limits| limits.iterations).slider(16, 2048),
        /// How escape times are spread over 0..1.
        tone: Tone = Linear,
        /// Samples along each side of a pixel. More than 1 antialiases.
        samples: u32 = 1 => range(1, 8),
    } => example("Mandelbrot(tone: Log, samples: 2)").within(0.0, 1.0)
}

impl Node for Mandelbrot {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { center, span, iterations, tone, samples } = self;
        Escape { julia: None, center, span, iterations, tone, samples }.build(builder)
    }
}

node! {
    /// A Julia set: exactly 0 inside, and a smooth escape time in 0..1 outside.
    ///
    /// It works in `f32`, and in `f64` once the pixels are too close for that. It does not tile.
    Julia {
        /// The constant that is added at each step.
        c: (f64, f64) = (-0.8, 0.156) => range(-4, 4).slider(-1, 1),
        /// The point of the complex plane in the middle. The imaginary axis points up.
        center: (f64, f64) = (0, 0) => range(-1000, 1000).slider(-2, 2),
        /// The width seen.
        span: f64 = 3 => range(1e-15, 1000).slider(0.001, 4),
        /// How long a point must stay to count as inside.
        iterations: u32 = 256 => limited(1, |limits| limits.iterations).slider(16, 2048),
        /// How escape times are spread over 0..1.
        tone: Tone = Linear,
        /// Samples along each side of a pixel. More than 1 antialiases.
        samples: u32 = 1 => range(1, 8),
    } => example("Julia(iterations: 1000, tone: Log, samples: 2)").within(0.0, 1.0)
}

impl Node for Julia {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { c, center, span, iterations, tone, samples } = self;
        Escape { julia: Some(c), center, span, iterations, tone, samples }.build(builder)
    }
}
