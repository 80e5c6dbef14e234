use crate::prelude::*;
use crate::shared::sums::weighted_sum;
use crate::shared::weights::{Weights, taps};

node! {
    /// Convolves with a kernel of your own. It counts in pixels, so its look depends on the size.
    ///
    /// This is true convolution: a single bright pixel turns into the kernel as it is written.
    /// Colour is weighted by alpha, and alpha is averaged by the sizes of the weights, so that what
    /// is opaque stays opaque under any kernel.
    Convolve {
        /// The texture to filter.
        input: Signal,
        /// The weights, as an odd number of rows of one odd length.
        kernel: Vec<Vec<f64>> = [[0.0625, 0.125, 0.0625], [0.125, 0.25, 0.125], [0.0625, 0.125, 0.0625]]
            => slider(-4, 4).count(1, 255),
        /// Whether to scale the weights so that they sum to 1.
        normalize: bool = false,
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Convolve(input: Bricks(scale: 2), kernel: [[-2, -1, 0], [-1, 0.6, 1], [0, 1, 2]])")
        .counts_pixels()
}

impl Node for Convolve {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let weights = Weights::new(&self.kernel)?;
        let divisor = if self.normalize { weights.divisor("normalize")? } else { 1.0 };
        let (magnitude, Weights { radius, values }) = (weights.magnitude(), weights);
        let for_color: Vec<f32> = values.iter().map(|weight| (weight / divisor) as f32).collect();
        // Weights that are all 0 count alike.
        let share =
            |w: &f64| if magnitude > 0.0 { w.abs() / magnitude } else { 1.0 / values.len() as f64 };
        let for_alpha: Vec<f32> = values.iter().map(|weight| share(weight) as f32).collect();
        let input = builder.premultiplied(self.input, self.edge);
        let format = input.format();
        let reach = move |rect: Rect| rect.grow(radius[0], radius[1]);
        let step = builder.step(format).around(input, self.edge, reach);
        let cost = (0.2 + 0.04 * values.len() as f32) * format.channels() as f32;
        let filtered = step.cost(cost).tiles(move |tile, out| {
            for (channel, out) in out.iter().enumerate() {
                let is_alpha = format == Format::Rgba && channel == 3;
                let window = tile.window(0, channel);
                let (samples, stride) = window.strided();
                let taps = taps(if is_alpha { &for_alpha } else { &for_color }, radius, stride);
                for (row, out) in out.chunks_exact_mut(tile.rect.width).enumerate() {
                    weighted_sum(tile.simd, &samples[row * stride..], &taps, out);
                }
            }
        });
        Ok(builder.straight(filtered))
    }
}
