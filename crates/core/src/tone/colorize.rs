use super::oklab::{cones_to_srgb, srgb_to_cones};
use crate::prelude::*;

choice! {
    pub enum Interpolation {
        /// Straight from stop to stop.
        Linear,
        /// Easing out of each stop and into the next.
        Smooth,
        /// Each stop's colour holds until the next stop.
        Stepped,
    }
}

choice! {
    pub enum Space {
        /// The encoded values, as most paint programs do.
        Srgb,
        /// Oklab, which looks even and does not turn muddy between bright hues.
        Oklab,
    }
}

node! {
    /// Maps gray values through a gradient of colours.
    ///
    /// Beyond the first and last stops their colours hold. Two stops at one value make a hard step.
    Colorize {
        /// The values to map.
        input: Gray,
        /// Values with their colours, in any order.
        stops: Vec<(f32, Color)> = [(0, "#000"), (1, "#fff")] => slider(0, 1).count(1, 1024),
        /// How colours change between stops.
        interpolation: Interpolation = Linear,
        /// What is interpolated.
        space: Space = Srgb,
    } => example(r##"Colorize(input: Fractal, stops: [(0.3, "#10203a"), (0.5, "#c8683f"), (0.7, "#f2e8d5")])"##)
        .within(0.0, 1.0)
}

impl Node for Colorize {
    fn build(mut self, builder: &mut Builder) -> Result<Signal, Problem> {
        self.stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        let format = Format::wide(true, self.stops.iter().any(|(_, color)| !color.is_opaque()));
        let mixes = self.interpolation != Interpolation::Stepped;
        if !mixes {
            builder.idle(&["space"], "when `interpolation` is `Stepped`");
        }
        let in_oklab = mixes && self.space == Space::Oklab;
        let encode = |Color([red, green, blue, alpha]): Color| {
            let [a, b, c] =
                if in_oklab { srgb_to_cones([red, green, blue]) } else { [red, green, blue] };
            if mixes { Color([a, b, c, alpha]).premultiplied() } else { [a, b, c, alpha] }
        };
        let stops = self.stops.iter().map(|&(value, color)| (value, encode(color))).collect();
        let gradient = Gradient { stops, interpolation: self.interpolation };
        let step = builder.step(format).input(self.input).cost(0.25 * self.stops.len() as f32);
        let mixed = step.tiles(move |tile, out| {
            vectorized!(tile.simd, gradient.map(tile.input(0).gray(), out));
        });
        let mixed = if mixes { builder.straight(mixed) } else { mixed };
        if !in_oklab {
            return Ok(mixed);
        }
        Ok(builder.step(format).input(mixed).cost(2.5).tiles(|tile, out| {
            per_pixel!(tile.simd, tile.input(0).rgb(), out.split(), |cones| {
                let [red, green, blue] = cones_to_srgb(cones);
                [saturate(red), saturate(green), saturate(blue)]
            });
            out.keep_alpha(tile.input(0));
        }))
    }
}

struct Gradient {
    stops: Vec<(f32, [f32; 4])>,
    interpolation: Interpolation,
}

impl Gradient {
    /// Lookups do not vectorise, so each span of the gradient paints the pixels that fall in it.
    /// Neighbouring pixels have like values, and a short run of them skips most spans.
    #[inline(always)]
    fn map(&self, values: &[f32], out: &mut PlanesMut) {
        const RUN: usize = 256;
        let mut shares = [0.0; RUN];
        for (run, values) in values.chunks(RUN).enumerate() {
            for (plane, first) in out.iter().zip(self.stops[0].1) {
                plane[run * RUN..][..values.len()].fill(first);
            }
            for (index, &(start, from)) in self.stops.iter().enumerate() {
                let (end, to) = self.stops.get(index + 1).copied().unwrap_or((f32::INFINITY, from));
                if !self.find_shares(values, start, end, &mut shares) {
                    continue;
                }
                for ((plane, from), to) in out.iter().zip(from).zip(to) {
                    for (out, &share) in plane[run * RUN..][..values.len()].iter_mut().zip(&shares)
                    {
                        *out = if share >= 0.0 { from + (to - from) * share } else { *out };
                    }
                }
            }
        }
    }

    /// How far each value is from `start` to `end`, or -1 outside. Tells whether any is inside.
    #[inline(always)]
    fn find_shares(&self, values: &[f32], start: f32, end: f32, shares: &mut [f32]) -> bool {
        let rate =
            if self.interpolation == Interpolation::Stepped { 0.0 } else { 1.0 / (end - start) };
        let smooth = self.interpolation == Interpolation::Smooth;
        let mut any = 0;
        for (share, &value) in shares.iter_mut().zip(values) {
            let (inside, linear) =
                ((value >= start) & (value < end), saturate((value - start) * rate));
            let eased = if smooth { math::smoothstep(linear) } else { linear };
            *share = if inside { eased } else { -1.0 };
            any |= u32::from(inside);
        }
        any != 0
    }
}
