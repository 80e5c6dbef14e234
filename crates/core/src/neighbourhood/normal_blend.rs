use crate::prelude::*;
use crate::shared::normals::over_flat;

node! {
    /// Lays one normal map over another, turning the detail to follow the base.
    ///
    /// This is reoriented normal mapping. The two maps must share a convention, and the result has
    /// it too. Where a map is transparent it counts as flat.
    NormalBlend {
        /// The normal map of the large forms.
        base: Signal,
        /// The normal map to lay over it.
        detail: Signal,
        /// Multiplies the slopes of `detail`.
        amount: f32 = 1 => range(-1000, 1000).slider(0, 2),
        /// Multiplies them too, pixel by pixel.
        mask: Option<Gray>,
    } => example("NormalBlend(base: NormalMap(input: Voronoi(scale: 3), height: -0.25), detail: NormalMap(input: Weave(scale: 24), height: 0.008))")
        .within(0.0, 1.0)
}

impl Node for NormalBlend {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        builder.set_relief(builder.relief_of(self.base));
        let [base, detail] = [self.base, self.detail].map(|map| over_flat(builder, map));
        let (mask, amount) =
            (self.mask.map_or_else(|| builder.constant(1.0), Signal::from), self.amount);
        let step = builder.step(Format::Xyz).inputs([base, detail, mask]).cost(2.0);
        Ok(step.tiles(move |tile, out| {
            let ([a, b, c], [d, e, f]) = (tile.input(0).rgb(), tile.input(1).rgb());
            let planes = [a, b, c, d, e, f, tile.input(2).gray()];
            per_pixel!(tile.simd, planes, out.split(), |[a, b, c, d, e, f, mask]| {
                let [x, y, z] = reorient(decode([a, b, c], 1.0), decode([d, e, f], amount * mask));
                [0.5 + 0.5 * x, 0.5 + 0.5 * y, 0.5 + 0.5 * z]
            });
        }))
    }
}

/// A unit normal that points out of the surface, with its slopes multiplied by `amount`.
#[inline(always)]
fn decode([red, green, blue]: [f32; 3], amount: f32) -> [f32; 3] {
    let (x, y, z) = ((red - 0.5) * amount, (green - 0.5) * amount, max(blue - 0.5, 1e-4));
    let scale = 1.0 / (x * x + y * y + z * z).sqrt();
    [x * scale, y * scale, z * scale]
}

/// `detail` under the shortest rotation that takes straight up to `base`.
#[inline(always)]
fn reorient(base: [f32; 3], [x, y, z]: [f32; 3]) -> [f32; 3] {
    let lean = base[0] * x + base[1] * y;
    let shift = z - lean / (1.0 + base[2]);
    [x + base[0] * shift, y + base[1] * shift, base[2] * z - lean]
}
