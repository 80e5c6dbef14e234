//! Drawing copies into one tile.

use std::ops::Range;

use super::layout::Placed;
use super::stamp::OpenStamp;
use super::{Blend, Output};
use crate::prelude::*;
use crate::shared::sampler;

pub struct Canvas<'a, 'o> {
    tile: Tile<'a>,
    out: &'o mut [f32],
    /// Values and cover, where they are needed.
    stamps: [Option<OpenStamp<'a>>; 2],
    blend: Blend,
    output: Output,
    format: Format,
    /// For `Id` and `Uv`: how much the copy that shows most does show.
    strongest: Vec<f32>,
    /// The pixels of the tile that the present copy touches, as a run for each row.
    runs: Vec<Range<usize>>,
    /// For each of those pixels: its place in the input, and the values and cover there.
    places: [Vec<f64>; 2],
    samples: [Vec<f32>; 2],
}

impl<'a, 'o> Canvas<'a, 'o> {
    pub fn new(
        tile: &Tile<'a>,
        out: &'o mut PlanesMut,
        stamps: [Option<OpenStamp<'a>>; 2],
        blend: Blend,
        output: Output,
        format: Format,
    ) -> Self {
        let out = out.samples();
        out.fill(0.0);
        let (runs, places, samples) = Default::default();
        let strongest = vec![0.0; tile.rect.area()];
        Self { tile: *tile, out, stamps, blend, output, format, strongest, runs, places, samples }
    }

    pub fn draw(&mut self, copy: &Placed) {
        let fade = vectorized!(self.tile.simd, self.trace(copy));
        if self.runs.is_empty() {
            return;
        }
        for (stamp, samples) in self.stamps.iter_mut().zip(&mut self.samples) {
            if let Some(stamp) = stamp {
                stamp.read(copy.share, fade, &self.places, samples);
            }
        }
        match self.output {
            Output::Value | Output::Mask => vectorized!(self.tile.simd, self.blend(copy.value)),
            Output::Id | Output::Uv => self.claim(copy),
        }
    }

    /// Alpha that has added up beyond 1 is opaque.
    pub fn finish(self) {
        if self.format == Format::Rgba {
            let alpha = &mut self.out[3 * self.tile.rect.area()..];
            alpha.iter_mut().for_each(|alpha| *alpha = min(*alpha, 1.0));
        }
    }

    /// Finds the runs and places of a copy, and gives the pixels of the input that its edges fade
    /// over. Whole rows of its bounding box would be mostly waste for a thin copy at a slant.
    #[inline(always)]
    fn trace(&mut self, copy: &Placed) -> [f64; 2] {
        let (rect, full) = (self.tile.rect, sampler::extent(self.tile.frame));
        let (sin, cos) = math::sin_cos_turns(copy.turns);
        let (sin, cos) = (f64::from(sin), f64::from(cos));
        let shrink = [full[0] / copy.size[0], full[1] / copy.size[1]];
        let fade = [shrink[0].max(1.0), shrink[1].max(1.0)];
        let half = [0, 1].map(|axis| (full[axis] + fade[axis]) / (2.0 * shrink[axis]));
        // The copy's own axes, as steps across and down.
        let (across, down) = ([cos, -sin], [sin, cos]);
        let inverse = [1.0 / cos, -1.0 / sin];
        let tall = half[0] * sin.abs() + half[1] * cos.abs();
        self.runs.clear();
        self.places.iter_mut().for_each(Vec::clear);
        for row in pixels_within(copy.center[1] - tall, copy.center[1] + tall, rect.rows()) {
            let y = row as f64 + 0.5 - copy.center[1];
            let (mut left, mut right) = (f64::MIN, f64::MAX);
            for axis in (0..2).filter(|&axis| across[axis] != 0.0) {
                let (middle, radius) =
                    (-y * down[axis] * inverse[axis], half[axis] * inverse[axis].abs());
                (left, right) = (left.max(middle - radius), right.min(middle + radius));
            }
            let columns =
                pixels_within(copy.center[0] + left, copy.center[0] + right, rect.columns());
            if columns.is_empty() {
                continue;
            }
            let start = (row - rect.y) as usize * rect.width + (columns.start - rect.x) as usize;
            let (first, count) = (columns.start as f64 + 0.5, (columns.end - columns.start) as i32);
            self.runs.push(start..start + count as usize);
            for axis in 0..2 {
                let origin = full[axis] / 2.0 + y * down[axis] * shrink[axis];
                let (step, center) = (across[axis] * shrink[axis], copy.center[0]);
                let place = move |index| origin + (first + f64::from(index) - center) * step;
                self.places[axis].extend((0..count).map(place));
            }
        }
        fade
    }

    #[inline(always)]
    fn blend(&mut self, value: f32) {
        let count = self.places[0].len();
        let is_mask = self.output == Output::Mask;
        let blend = if is_mask { Blend::Screen } else { self.blend };
        let samples = self.samples[usize::from(is_mask)].chunks_exact(count);
        let planes = self.out.chunks_exact_mut(self.tile.rect.area());
        for (channel, (plane, samples)) in planes.zip(samples).enumerate() {
            let is_cover = is_mask || (channel == 3 && self.format == Format::Rgba);
            let value = if is_cover { 1.0 } else { value };
            let covers = if blend == Blend::Over { &self.samples[1] } else { samples };
            let mut done = 0;
            for run in &self.runs {
                let copy = samples[done..].iter().zip(&covers[done..]);
                for (below, (sample, cover)) in plane[run.clone()].iter_mut().zip(copy) {
                    let sample = sample * value;
                    *below = match blend {
                        Blend::Max => max(sample, *below),
                        Blend::Add => *below + sample,
                        Blend::Screen => *below + sample * (1.0 - *below),
                        Blend::Over => sample + *below * (1.0 - cover),
                    };
                }
                done += run.len();
            }
        }
    }

    /// Marks the pixels in which this copy shows more than any before it.
    fn claim(&mut self, copy: &Placed) {
        let (count, area) = (self.places[0].len(), self.tile.rect.area());
        let (full, [values, covers]) = (sampler::extent(self.tile.frame), &self.samples);
        for (index, pixel) in self.runs.iter().cloned().flatten().enumerate() {
            let strength = if self.blend == Blend::Over {
                self.strongest[pixel] *= 1.0 - covers[index];
                covers[index]
            } else {
                values[index..].iter().step_by(count).sum::<f32>().abs() * copy.value
            };
            if strength <= self.strongest[pixel] {
                continue;
            }
            self.strongest[pixel] = strength;
            if self.output == Output::Id {
                self.out[pixel] = copy.id;
                continue;
            }
            for axis in 0..2 {
                let place = self.places[axis][index] / full[axis];
                self.out[axis * area + pixel] = saturate(place as f32);
            }
        }
    }
}

/// Those of `pixels` whose centres lie from `low` to `high`.
#[inline(always)]
fn pixels_within(low: f64, high: f64, pixels: Range<i64>) -> Range<i64> {
    ((low - 0.5).ceil() as i64).max(pixels.start)..((high + 0.5).floor() as i64).min(pixels.end)
}
