//! Choosing between two textures.

use crate::prelude::*;

node! {
    /// `a` where the mask is 0, `b` where it is 1, and a mix in between.
    ///
    /// Unlike `Blend`, it mixes alpha too.
    Mix {
        /// What shows where the mask is 0 or less.
        a: Signal,
        /// What shows where it is 1 or more.
        b: Signal,
        /// The share of `b`.
        mask: Gray = 0.5,
    } => example(r##"Mix(a: "#2f5d73", b: Tiling(scale: 12), mask: Smoothstep(input: Fractal, from: 0.48, to: 0.52))"##)
        .within(0.0, 1.0)
}

impl Node for Mix {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let format = self.a.format().widest(self.b.format());
        let [a, b] = [self.a, self.b].map(|input| builder.premultiplied(input, Edge::Auto));
        let mixed = builder.step(format).inputs([a, b, *self.mask]).tiles(|tile, out| {
            let (opaque, mask) =
                (std::cell::LazyCell::new(|| vec![1.0; tile.rect.area()]), tile.input(2).gray());
            for (channel, out) in out.iter().enumerate() {
                let [a, b] = [tile.input(0), tile.input(1)].map(|input| match channel {
                    3 => input.alpha().unwrap_or_else(|| &opaque),
                    _ => input.plane(channel),
                });
                per_pixel!(tile.simd, [a, b, mask], [out], |[a, b, mask]| [lerp(
                    a,
                    b,
                    saturate(mask)
                )]);
            }
        });
        Ok(builder.straight(mixed))
    }
}

choice! {
    pub enum Output {
        /// The higher of the two, with the joint rounded.
        Height,
        /// 1 where `top` is the higher: the mask by which to `Mix` the other maps.
        Mask,
    }
}

node! {
    /// Lets the higher of two surfaces show, as sand fills the gaps between stones.
    HeightBlend {
        /// One height.
        base: Gray,
        /// The other.
        top: Gray,
        /// What is added to `top`: a number, or a map of where it lies deep.
        lift: Gray = 0,
        /// The difference in height over which one gives way to the other.
        softness: f32 = 0.05 => range(0, 1000).slider(0, 0.5),
        /// What to show.
        output: Output = Height,
    } => example("HeightBlend(base: Voronoi(scale: 5, output: Edges), top: Fractal, lift: -0.35, output: Mask)")
}

impl Node for HeightBlend {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { softness, output, .. } = self;
        Ok(builder.each_channel([*self.base, *self.top, *self.lift], move |[base, top, lift]| {
            let (top, hard) = (top + lift, if top + lift > base { 1.0 } else { 0.0 });
            let share = if softness > 0.0 { saturate(0.5 + (top - base) / softness) } else { hard };
            let height = lerp(base, top, share) + 0.5 * softness * share * (1.0 - share);
            if output == Output::Mask { math::smoothstep(share) } else { height }
        }))
    }
}
