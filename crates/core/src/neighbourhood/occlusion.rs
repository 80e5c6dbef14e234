//! Ambient occlusion from the horizon in eight directions.
//!
//! Each direction is probed at a few distances. A probe reads a copy of the heights that is blurred
//! in step with its distance, so it stands for the whole patch between it and the next probes, and
//! the result needs neither many samples nor noise.

use crate::prelude::*;
use crate::shared::gaussian;

node! {
    /// How much of the sky each point of a height field sees: 1 in the open, darker in hollows.
    AmbientOcclusion {
        /// The height field.
        input: Gray,
        /// The length that a value of 1 stands for, as in `NormalMap`.
        height: f64 = 0.05 => range(-1000, 1000).slider(0, 0.5),
        /// About how far shade reaches, as a length.
        radius: f64 = 0.04 => range(0, 1).slider(0.005, 0.25),
        /// The power that the result is raised to. Above 1 darkens.
        amount: f32 = 1 => range(0, 100).slider(0, 4),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("AmbientOcclusion(input: Bricks(scale: 2, mortar: 0.03, sink: 0.8), height: 0.12, radius: 0.08)")
        .within(0.0, 1.0)
}

const DIRECTIONS: usize = 8;
/// The distances of the probes, as shares of the radius.
const RINGS: [f64; 4] = [1.0 / 27.0, 1.0 / 9.0, 1.0 / 3.0, 1.0];
/// The blur of a probe, as a share of its distance.
const BLUR: f64 = 0.45;

#[derive(Clone, Copy)]
struct Probe {
    offset: [i64; 2],
    /// Turns a difference of values into a slope.
    gain: f32,
}

impl Node for AmbientOcclusion {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { input, amount, edge, .. } = self;
        let [height, radius] = [self.height, self.radius].map(|at| builder.frame().pixels(at));
        let distances = RINGS.map(|share| share * radius);
        let probes: [_; DIRECTIONS] = std::array::from_fn(|index| {
            let direction = math::direction(360.0 * index as f64 / DIRECTIONS as f64);
            distances.map(|distance| {
                let [x, y] = direction.map(|part| (part * distance.max(1.0)).round());
                Probe { offset: [x as i64, y as i64], gain: (height / libm::hypot(x, y)) as f32 }
            })
        });
        let blurs =
            distances.map(|distance| gaussian::blur(builder, *input, BLUR * distance, edge));
        let mut step = builder.step(Format::Gray).cost(5.0);
        for (blurred, distance) in blurs.into_iter().zip(distances) {
            let reach = distance as usize + 1;
            step = step.around(blurred, edge, move |rect| rect.grow(reach, reach));
        }
        Ok(step.around(input, edge, |rect| rect).tiles(move |tile, out| {
            let (own, out) = (tile.window(RINGS.len(), 0), out.gray());
            out.fill(0.0);
            for probes in &probes {
                let windows = std::array::from_fn(|ring| {
                    let [x, y] = probes[ring].offset;
                    tile.source(ring).0.window(0, tile.rect.shift(x, y))
                });
                vectorized!(tile.simd, add_horizon(&own, &windows, probes, out));
            }
            vectorized!(tile.simd, {
                for hidden in out {
                    let seen = max(1.0 - *hidden / DIRECTIONS as f32, 1e-9);
                    *hidden = min(math::pow(seen, amount), 1.0);
                }
            });
        }))
    }
}

/// Adds the sine of the horizon's angle, which is the share of the sky that it hides.
#[inline(always)]
fn add_horizon(own: &Window, windows: &[Window; 4], probes: &[Probe; 4], out: &mut [f32]) {
    let (width, gains) = (own.rect.width, probes.map(|probe| probe.gain));
    for (y, out) in out.chunks_exact_mut(width).enumerate() {
        let (own, out, [a, b, c, d]) = (&own.row(y)[..width], &mut out[..width], windows);
        let (a, b) = (&a.row(y)[..width], &b.row(y)[..width]);
        let (c, d) = (&c.row(y)[..width], &d.row(y)[..width]);
        for x in 0..width {
            let near = max((a[x] - own[x]) * gains[0], (b[x] - own[x]) * gains[1]);
            let far = max((c[x] - own[x]) * gains[2], (d[x] - own[x]) * gains[3]);
            let slope = math::clamp(max(near, far), 0.0, 1e6);
            out[x] += slope / math::length(slope, 1.0);
        }
    }
}
