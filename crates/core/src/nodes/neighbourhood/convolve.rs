use crate::nodes::shared::sums::weighted_sum;
use crate::prelude::*;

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
        let (width, height) = self.size()?;
        // Reversing the rows laid end to end turns the kernel half round.
        let weights: Vec<f64> = self.kernel.iter().flatten().rev().copied().collect();
        let (sum, magnitude) = weights.iter().fold((0.0, 0.0), |(s, m), w| (s + w, m + w.abs()));
        if self.normalize && f64::abs(sum) <= 1e-12 * magnitude {
            return Err(Problem::new(
                "normalize",
                "the weights sum to 0, so cannot be scaled to 1",
            ));
        }
        let divisor = if self.normalize { sum } else { 1.0 };
        let for_color: Vec<f32> = weights.iter().map(|weight| (weight / divisor) as f32).collect();
        let for_alpha: Vec<f32> = weights.iter().map(|w| (w.abs() / magnitude) as f32).collect();
        let input = builder.premultiplied(self.input, self.edge);
        let format = input.format();
        let reach = move |rect: Rect| rect.grow(width / 2, height / 2);
        let step = builder.step(format).around(input, self.edge, reach);
        let cost = (0.2 + 0.04 * weights.len() as f32) * format.channels() as f32;
        let filtered = step.cost(cost).tiles(move |tile, out| {
            for (channel, out) in out.iter().enumerate() {
                let is_alpha = format == Format::Rgba && channel == 3;
                let window = tile.window(0, channel);
                let (samples, stride) = window.strided();
                let taps: Vec<(usize, f32)> = (if is_alpha { &for_alpha } else { &for_color })
                    .iter()
                    .enumerate()
                    .map(|(index, &weight)| (index / width * stride + index % width, weight))
                    .filter(|&(_, weight)| weight != 0.0)
                    .collect();
                for (row, out) in out.chunks_exact_mut(tile.rect.width).enumerate() {
                    weighted_sum(tile.simd, &samples[row * stride..], &taps, out);
                }
            }
        });
        Ok(builder.straight(filtered))
    }
}

impl Convolve {
    fn size(&self) -> Result<(usize, usize), Problem> {
        let (width, height) = (self.kernel[0].len(), self.kernel.len());
        if let Some(row) = self.kernel.iter().position(|row| row.len() != width) {
            let found = self.kernel[row].len();
            let message = format!("row {} has {found} weights, but row 1 has {width}", row + 1);
            return Err(Problem::new("kernel", message));
        }
        if width % 2 == 0 || height % 2 == 0 {
            let message =
                format!("{height} rows of {width} weights have no middle: both must be odd");
            return Err(Problem::new("kernel", message).help("add a row or a column of zeros"));
        }
        Ok((width, height))
    }
}
