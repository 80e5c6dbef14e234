//! Ambient occlusion from the horizon in eight directions.
//!
//! Each direction is probed at a few distances. A probe reads a copy of the heights that is blurred
//! in step with its distance, so it stands for the whole patch between it and the next probes, and
//! the result needs neither many samples nor noise.

use super::gaussian;
use crate::prelude::*;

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

/// `lengths` are what a height of 1 stands for, and about how far shade reaches.
pub fn of_heights(
    builder: &mut Builder,
    input: Gray,
    lengths: [f64; 2],
    amount: f32,
    edge: Edge,
) -> Signal {
    let [height, radius] = lengths.map(|at| builder.frame().pixels(at));
    let distances = RINGS.map(|share| share * radius);
    let probes: [_; DIRECTIONS] = std::array::from_fn(|index| {
        let direction = math::direction(360.0 * index as f64 / DIRECTIONS as f64);
        distances.map(|distance| {
            let [x, y] = direction.map(|part| (part * distance.max(1.0)).round());
            Probe { offset: [x as i64, y as i64], gain: (height / libm::hypot(x, y)) as f32 }
        })
    });
    let blurs = distances.map(|distance| gaussian::blur(builder, *input, BLUR * distance, edge));
    let mut step = builder.step(Format::Gray).cost(5.0);
    for (blurred, distance) in blurs.into_iter().zip(distances) {
        let reach = distance as usize + 1;
        step = step.around(blurred, edge, move |rect| rect.grow(reach, reach));
    }
    step.around(input, edge, |rect| rect).tiles(move |tile, out| {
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
    })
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
