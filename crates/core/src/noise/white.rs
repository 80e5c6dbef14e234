use crate::prelude::*;

node! {
    /// An independent value for each pixel, uniform in 0..1.
    White {
        /// Picks another pattern.
        seed: Seed = 0,
    } => within(0.0, 1.0).counts_pixels()
}

impl Node for White {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        Ok(white_noise(builder, self.seed))
    }
}

pub(crate) fn white_noise(builder: &mut Builder, seed: Seed) -> Signal {
    let key = builder.random(seed, "white").key();
    builder.step(Format::Gray).cost(0.3).tiles(move |tile, out| {
        vectorized!(tile.simd, {
            for (y, row) in tile.rows(out.gray()) {
                let (key, first) = (key.row(y), tile.rect.x as u32);
                for (column, sample) in row.iter_mut().enumerate() {
                    *sample = random::unit(key.at(first.wrapping_add(column as u32)));
                }
            }
        });
    })
}
