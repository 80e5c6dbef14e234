//! A blur along a line, whose cost grows only with the logarithm of its length.
//!
//! Averaging a few taps, then a few of those averages a whole row apart, and so on, gives evenly
//! spaced taps along all of the line.

use crate::prelude::*;
use crate::shared::sampler;
use crate::shared::sums::weighted_sum;

/// Fewer would need more passes, and each pass softens the picture across the line a little.
const MOST_TAPS: f64 = 12.0;

choice! {
    pub enum Profile {
        /// Every part of the line counts the same, as in motion blur.
        Even,
        /// The line fades towards its ends.
        Soft,
    }
}

node! {
    /// Blurs along one direction, for brushed metal, streaks and fibres.
    DirectionalBlur {
        /// The texture to blur.
        input: Signal,
        /// The length of the streak that a point becomes.
        length: f64 = 0.1 => range(0, 4).slider(0, 0.5),
        /// Its direction, in degrees clockwise from the right.
        angle: f64 = 0 => slider(-180, 180),
        /// How the weight is spread along it.
        profile: Profile = Even,
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("DirectionalBlur(input: Voronoi(scale: 24, output: Color), length: 0.15, angle: 30)")
        .within(0.0, 1.0)
}

impl Node for DirectionalBlur {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.length == 0.0 {
            return Ok(self.input);
        }
        let (frame, direction) = (builder.frame(), math::direction(self.angle));
        let rounds = if self.profile == Profile::Soft { 2 } else { 1 };
        let passes = passes(frame.pixels(self.length) / rounds as f64).repeat(rounds);
        let mut signal = builder.premultiplied(self.input, self.edge);
        let mut borders = self.input.borders(self.edge);
        // Only the first pass meets the edge. The others read what it leaves beyond the frame.
        let between = frame.wrapping(borders.map(|border| border == Border::Wrap));
        for (index, &(taps, spacing)) in passes.iter().enumerate() {
            let offset = |tap: usize| (tap as f64 - (taps - 1) as f64 / 2.0) * spacing;
            let offsets = (0..taps).map(|tap| direction.map(|part| part * offset(tap))).collect();
            let frame = if index + 1 == passes.len() { frame } else { between };
            signal = average(builder, signal, borders, frame, offsets);
            borders = Border::natural(between);
        }
        Ok(builder.straight(signal))
    }
}

/// The number of taps and their spacing in each pass, for a line of `length` pixels.
fn passes(length: f64) -> Vec<(usize, f64)> {
    let count = (libm::log(length) / libm::log(MOST_TAPS)).ceil().max(1.0);
    let taps = libm::pow(length, 1.0 / count).ceil().max(2.0);
    let spacings = std::iter::successors(Some(length / taps), |spacing| Some(spacing / taps));
    spacings.take(count as usize).map(|spacing| (taps as usize, spacing)).collect()
}

/// The mean of `input` at some offsets in pixels.
fn average(
    builder: &mut Builder,
    input: Signal,
    borders: [Border; 2],
    frame: Frame,
    offsets: Vec<[f64; 2]>,
) -> Signal {
    let [x, y] = sampler::hull(&offsets).map(|[low, high]| high.max(-low) as usize + 1);
    let step = builder.step(input.format()).frame(frame);
    let step = step.around_borders(input, borders, move |rect| rect.grow(x, y));
    step.cost(0.4 * (offsets.len() * input.format().channels()) as f32).tiles(move |tile, out| {
        let Rect { width, height, .. } = tile.rect;
        let (mut tap, share) = (vec![0.0; width], 1.0 / offsets.len() as f64);
        out.samples().fill(0.0);
        for (channel, out) in out.iter().enumerate() {
            for [x, y] in &offsets {
                let rect = Rect { width: width + 1, height: height + 1, ..tile.rect };
                let rect = rect.shift(x.floor() as i64, y.floor() as i64);
                let window = tile.source(0).0.window(channel, rect);
                let ((samples, stride), u, v) = (window.strided(), x - x.floor(), y - y.floor());
                let corners = [
                    (0, (1.0 - u) * (1.0 - v)),
                    (1, u * (1.0 - v)),
                    (stride, (1.0 - u) * v),
                    (stride + 1, u * v),
                ];
                let corners = corners.map(|(at, weight)| (at, (weight * share) as f32));
                for (row, out) in out.chunks_exact_mut(width).enumerate() {
                    weighted_sum(tile.simd, &samples[row * stride..], &corners, &mut tap);
                    vectorized!(tile.simd, out.iter_mut().zip(&tap).for_each(|(a, b)| *a += b));
                }
            }
        }
    })
}
