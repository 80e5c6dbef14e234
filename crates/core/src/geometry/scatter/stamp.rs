//! The picture that is copied, filtered for each size that a copy may have.

use std::f64::consts::SQRT_2;
use std::ops::RangeFrom;

use crate::prelude::*;
use crate::shared::sampler::{self, Level, Reader};

/// The input, weighted by its outline.
pub fn values(builder: &mut Builder, input: Signal, mask: Option<Gray>) -> Signal {
    let weighted = builder.premultiplied(input, Edge::Transparent);
    let Some(mask) = mask else { return weighted };
    let step = builder.step(weighted.format()).input(weighted).input(mask);
    step.shared("masked stamp").tiles(|tile, out| {
        for (channel, out) in out.iter().enumerate() {
            let planes = [tile.input(0).plane(channel), tile.input(1).gray()];
            per_pixel!(tile.simd, planes, [out], |[value, mask]| [value * saturate(mask)]);
        }
    })
}

/// How much of each pixel of the input hides what lies under it.
pub fn cover(builder: &mut Builder, input: Signal, mask: Option<Gray>) -> Signal {
    let (format, masked) = (input.format(), mask.is_some());
    let mask = mask.map_or_else(|| builder.constant(1.0), Signal::from);
    let step = builder.step(Format::Gray).input(input).input(mask);
    step.shared(format!("stamp cover {masked}")).tiles(move |tile, out| {
        let planes = [tile.input(0).plane(format.channels() - 1), tile.input(1).gray()];
        per_pixel!(tile.simd, planes, [out.gray()], |[last, mask]| match format {
            Format::Rgba => [saturate(last) * saturate(mask)],
            Format::Gray if !masked && last == 0.0 => [0.0],
            _ => [saturate(mask)],
        });
    })
}

/// Levels for ever smaller copies, each for half the area of the one before.
pub struct Stamp(Vec<Level>);

impl Stamp {
    /// For copies from `size` pixels down to the share `smallest` of that.
    pub fn new(builder: &mut Builder, signal: Signal, size: [f64; 2], smallest: f64) -> Self {
        let full = sampler::extent(builder.frame());
        let (mut levels, mut level) = (Vec::new(), Level::new(signal, [Border::Zero; 2]));
        let mut share = 1.0;
        loop {
            level = level.reduced(builder, [0, 1].map(|a| full[a] / (size[a] * share)), 2.0);
            levels.push(level);
            // Half a pixel holds no detail to lose.
            if share <= smallest * SQRT_2 || size[0].max(size[1]) * share < 0.5 {
                return Self(levels);
            }
            share /= SQRT_2;
        }
    }

    /// Makes the levels the next inputs of `step`.
    pub fn read_by<'b, 'a>(&self, step: StepBuilder<'b, 'a>) -> StepBuilder<'b, 'a> {
        self.0.iter().fold(step, |step, level| level.read_by(step, |_| [[0.0, f64::MAX]; 2]))
    }

    /// Opens the levels, which are the next of the tile's `inputs`.
    pub fn open<'a>(&self, tile: &Tile<'a>, inputs: &mut RangeFrom<usize>) -> OpenStamp<'a> {
        OpenStamp(
            self.0.iter().zip(inputs).map(|(level, input)| level.reader(tile, input)).collect(),
        )
    }
}

/// A [`Stamp`] opened for one tile.
pub struct OpenStamp<'a>(Vec<Reader<'a>>);

impl OpenStamp<'_> {
    /// Sets `out` to the samples at `places` of a copy that has this `share` of the largest size,
    /// and whose edges fade over `fade` pixels of the input.
    pub fn read(&mut self, share: f64, fade: [f64; 2], places: &[Vec<f64>; 2], out: &mut Vec<f32>) {
        let level = ((-2.0 * math::log2(share as f32)) as usize).min(self.0.len() - 1);
        let reader = &mut self.0[level];
        reader.fade = fade;
        out.resize(places[0].len() * reader.channels(), 0.0);
        reader.read(&places[0], &places[1], out);
    }
}
