use super::blend_modes::Mode;
use crate::prelude::*;

node! {
    /// Lays one texture over another, with the blend modes and alpha of W3C compositing.
    ///
    /// The result has alpha only if `base` does. The fourth channel of data is not taken as alpha.
    Blend {
        /// The texture below.
        base: Signal,
        /// The texture above.
        top: Signal,
        /// How their colours mix.
        mode: Mode = Normal,
        /// How much of `top` shows.
        opacity: f32 = 1 => range(0, 1),
        /// Where `top` shows, from 0 to 1.
        mask: Option<Gray>,
    } => example("Blend(base: Tiling(scale: 4), top: Simplex, mode: Overlay)").within(0.0, 1.0)
}

impl Node for Blend {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { base, top, .. } = self;
        let format = match base.format().widest(top.format()) {
            Format::Gray => Format::Gray,
            widest => Format::wide(widest.is_color(), base.format().has_alpha()),
        };
        let (mixed, coverage) = (self.mode.mix(builder, base, top), self.coverage(builder));
        let step = builder.step(format).inputs([base, mixed, coverage]);
        if base.format() != Format::Rgba {
            return Ok(step.tiles(move |tile, out| {
                let (base, mixed, coverage) = (tile.input(0), tile.input(1), tile.input(2).gray());
                for channel in 0..format.color_channels() {
                    let planes = [base.plane(channel), mixed.plane(channel), coverage];
                    per_pixel!(tile.simd, planes, [out.plane(channel)], |[a, b, t]| [lerp(
                        a, b, t
                    )]);
                }
                out.keep_alpha(base);
            }));
        }
        Ok(step.input(top).cost(1.0).tiles(|tile, out| {
            let [base, mixed, coverage, top] = [0, 1, 2, 3].map(|index| tile.input(index));
            let (below, above) = (base.plane(3), coverage.gray());
            for channel in 0..3 {
                let planes =
                    [base.plane(channel), top.plane(channel), mixed.plane(channel), below, above];
                per_pixel!(tile.simd, planes, [out.plane(channel)], |[
                    base,
                    top,
                    mixed,
                    below,
                    above,
                ]| {
                    [lerp(base, lerp(top, mixed, below), math::divide(above, over(below, above)))]
                });
            }
            per_pixel!(tile.simd, [below, above], [out.plane(3)], |[below, above]| [over(
                below, above
            )]);
        }))
    }
}

impl Blend {
    /// The alpha of `top`, with the opacity and the mask.
    fn coverage(&self, builder: &mut Builder) -> Signal {
        let opacity = self.opacity;
        let mask = match self.mask {
            Some(mask) => builder.each_channel([*mask], move |[mask]| saturate(mask) * opacity),
            None => builder.constant(opacity),
        };
        if self.top.format() != Format::Rgba {
            return mask;
        }
        builder.step(Format::Gray).inputs([self.top, mask]).tiles(|tile, out| {
            let planes = [tile.input(0).plane(3), tile.input(1).gray()];
            per_pixel!(tile.simd, planes, [out.gray()], |[alpha, mask]| [saturate(alpha) * mask]);
        })
    }
}

#[inline(always)]
fn over(below: f32, above: f32) -> f32 {
    lerp(below, 1.0, above)
}
