//! The steps that `Layer` is made of. Each is keyed by what it reads alone, so an edit to one map
//! leaves the others in the cache.

use crate::prelude::*;
use crate::shared::normals::{self, FLAT};
use crate::shared::slopes::from_slopes;

/// A formula of gray values. `identity` must spell out all that it captures.
pub fn gray<const N: usize>(
    builder: &mut Builder,
    identity: &str,
    inputs: [Signal; N],
    formula: impl Fn([f32; N]) -> f32 + Copy + Send + Sync + 'static,
) -> Signal {
    builder.part(identity, |builder| {
        let inputs = inputs.map(|input| *builder.gray(input));
        builder.each_channel(inputs, formula)
    })
}

/// How much of what lies under a material it hides, unless that is all of it.
pub fn cover(builder: &mut Builder, maps: &Maps) -> Option<Signal> {
    let alpha = maps.albedo.filter(|albedo| albedo.format() == Format::Rgba);
    maps.opacity.or_else(|| {
        let step = builder.step(Format::Gray).input(alpha?).shared("alpha");
        Some(step.tiles(|tile, out| out.gray().copy_from_slice(tile.input(0).plane(3))))
    })
}

/// The opacity of two sheets, one over the other.
#[inline(always)]
pub fn over(base: f32, top: f32) -> f32 {
    mix(base, 1.0, top)
}

/// Exactly `base` where `share` is 0, whatever `top` is.
#[inline(always)]
fn mix(base: f32, top: f32, share: f32) -> f32 {
    if share == 0.0 { base } else { lerp(base, top, share) }
}

/// How much of the top shows.
#[derive(Clone, Copy)]
pub struct Shares {
    /// The part of each pixel that it covers.
    pub mask: Signal,
    /// Its part of all that shows there, which is more where the base is transparent.
    pub weight: Signal,
}

impl Shares {
    /// One map of both materials. The top's alpha is in the mask already.
    pub fn mix(self, builder: &mut Builder, base: Signal, top: Signal) -> Signal {
        let format = match base.format().widest(top.format()) {
            Format::Gray => Format::Gray,
            wide => Format::wide(wide.is_color(), base.format().has_alpha()),
        };
        let step = builder.step(format).inputs([base, top, self.weight, self.mask]);
        step.shared("layer").tiles(move |tile, out| {
            let [base, top, weight, mask] = [0, 1, 2, 3].map(|index| tile.input(index));
            for (channel, out) in out.iter().enumerate() {
                if channel == 3 {
                    per_pixel!(tile.simd, [base.plane(3), mask.gray()], [out], |[a, b]| [over(
                        a, b
                    )]);
                } else {
                    let planes = [base.plane(channel), top.plane(channel), weight.gray()];
                    per_pixel!(tile.simd, planes, [out], |[a, b, share]| [mix(a, b, share)]);
                }
            }
        })
    }

    /// The same for normals, which stay of unit length.
    pub fn mix_normals(self, builder: &mut Builder, base: Signal, top: Signal) -> Signal {
        let step = builder.step(Format::Xyz).inputs([base, top, self.weight]).cost(1.0);
        step.shared("layer normals").tiles(|tile, out| {
            let ([a, b, c], [d, e, f]) = (tile.input(0).rgb(), tile.input(1).rgb());
            let planes = [a, b, c, d, e, f, tile.input(2).gray()];
            per_pixel!(tile.simd, planes, out.split(), |[a, b, c, d, e, f, share]| {
                let (x, y, z) = (mix(a, d, share), mix(b, e, share), mix(c, f, share));
                let unit = normals::encode(normals::lean([x, y, z]));
                let is_pure = share == 0.0 || share == 1.0;
                [(x, unit[0]), (y, unit[1]), (z, unit[2])].map(
                    #[inline(always)]
                    |(pure, unit)| if is_pure { pure } else { unit },
                )
            });
        })
    }
}

/// The normals of a level surface.
pub fn flat(builder: &mut Builder) -> Signal {
    let step = builder.step(Format::Xyz).shared("flat normals").cost(0.0);
    step.tiles(|_, out| out.iter().zip(FLAT).for_each(|(plane, value)| plane.fill(value)))
}

/// What tilts a surface further.
#[derive(Clone, Copy)]
pub enum Tilt {
    /// The slopes of these normals.
    Normals(Signal),
    /// Those of these heights, with their relief.
    Heights(Signal, f64),
}

/// The normals of a surface with `amount` times another's slopes added to its own. Where that is
/// 0 they stay as they are.
pub fn tilted(builder: &mut Builder, map: Signal, tilt: Tilt, amount: Signal) -> Signal {
    let (by, is_encoded) = match tilt {
        Tilt::Normals(by) => (by, true),
        Tilt::Heights(heights, relief) => (leans(builder, heights, relief), false),
    };
    let step = builder.step(Format::Xyz).inputs([map, by, amount]).cost(1.0);
    step.shared(format!("tilted {is_encoded}")).tiles(move |tile, out| {
        let ([a, b, c], [d, e, f]) = (tile.input(0).rgb(), tile.input(1).rgb());
        let planes = [a, b, c, d, e, f, tile.input(2).gray()];
        per_pixel!(tile.simd, planes, out.split(), |[a, b, c, d, e, f, amount]| {
            let (own, decoded) = (normals::lean([a, b, c]), normals::lean([d, e, f]));
            let (x, y) = if is_encoded { (decoded[0], decoded[1]) } else { (d, e) };
            let (x, y) = (x * amount, y * amount);
            let sum = normals::encode([own[0] + x, own[1] + y]);
            let stays = x == 0.0 && y == 0.0;
            [(a, sum[0]), (b, sum[1]), (c, sum[2])].map(
                #[inline(always)]
                |(old, new)| if stays { old } else { new },
            )
        });
    })
}

fn leans(builder: &mut Builder, heights: Signal, relief: f64) -> Signal {
    builder.part(&format!("leans {relief}"), |builder| {
        let (heights, gain) = (builder.gray(heights), builder.frame().pixels(relief));
        from_slopes(
            builder,
            heights,
            Edge::Auto,
            [-gain, gain],
            #[inline(always)]
            |x, y| [x, y, 0.0],
        )
    })
}
