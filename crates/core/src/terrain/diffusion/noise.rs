use super::stencil::Stencil;
use super::tile;
use crate::noise::white_noise;
use crate::prelude::*;
use crate::terrain::relief::Curve;

node! {
    /// White noise smoothed by diffusion. It counts in pixels.
    ///
    /// `F(n)` is `White` after `n` layers of `Diffuse`, and then `Relief` if there is a `curve`.
    /// The result is `F(layers)`. With `octaves` it starts from `h = F(1)` instead, and takes
    /// `h = alpha h + (1 - alpha) F(2^i)` for `i` from 1 to `octaves`.
    ///
    /// Nothing is normalised, so the values draw in towards 0.5 as the layers grow. `Contrast`
    /// spreads them again.
    DiffusionNoise {
        /// How much of each layer comes from the kernel, and how much each octave keeps of those
        /// before it.
        alpha: f64 = 0.5 => range(0, 1),
        /// The number of layers, without `octaves`.
        layers: u32 = 10 => limited(0, |limits| limits.layers).slider(0, 200),
        /// Mixes the noise at 1, 2, 4 and so on up to `2^octaves` layers.
        octaves: Option<u32> => limited(0, |limits| limits.layers.max(1).ilog2() as usize).slider(0, 8),
        /// The weights of each layer, as for `Diffuse`.
        kernel: Vec<Vec<f64>> = [[1, 1, 1], [1, 2, 1], [1, 1, 1]] => count(1, 31),
        /// Reshapes each `F(n)`, as `Relief` does.
        curve: Option<Curve>,
        /// The gain of the `curve`.
        gain: f32 = 4 => range(0, 10000).slider(0, 50),
        /// Picks another pattern.
        seed: Seed = 0,
    } => example("Contrast(input: DiffusionNoise(octaves: 7), amount: 12)")
        .within(0.0, 1.0)
        .counts_pixels()
}

impl Node for DiffusionNoise {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.curve.is_none() {
            builder.idle(&["gain"], "without a `curve`");
        }
        let stencil = Stencil::new(&self.kernel, self.alpha)?;
        let mut diffused = white_noise(builder, self.seed);
        let mut done = 0;
        // Each call carries on from the layers of the one before.
        let mut noise_at = |builder: &mut Builder, layers: u32| {
            diffused = tile::diffuse(builder, diffused, &stencil, layers - done, Edge::Auto);
            done = layers;
            self.curve.map_or(diffused, |curve| curve.apply(builder, diffused, self.gain))
        };
        let Some(octaves) = self.octaves else { return Ok(noise_at(builder, self.layers)) };
        builder.idle(&["layers"], "with `octaves`");
        let (mut sum, kept) = (noise_at(builder, 1), self.alpha as f32);
        for octave in 1..=octaves {
            let next = noise_at(builder, 1 << octave);
            sum = builder.each_channel([next, sum], move |[next, sum]| lerp(next, sum, kept));
        }
        Ok(sum)
    }
}
