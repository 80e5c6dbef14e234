//! The picture that is copied, filtered for each size that a copy may have.

use std::f64::consts::SQRT_2;
use std::ops::{Range, RangeFrom};

use super::trace::Trace;
use crate::prelude::*;
use crate::shared::normals::FLAT;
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

/// How far normals are from flat, weighted by their `cover`.
pub fn leans(builder: &mut Builder, normals: Signal, cover: Signal) -> Signal {
    let step = builder.step(Format::Xyz).input(normals).input(cover);
    step.shared("stamp leans").tiles(|tile, out| {
        for ((out, plane), flat) in out.iter().zip(tile.input(0).rgb()).zip(FLAT) {
            let planes = [plane, tile.input(1).gray()];
            per_pixel!(tile.simd, planes, [out], |[value, cover]| [(value - flat) * cover]);
        }
    })
}

/// Levels for ever smaller copies, each for half the area of the one before.
pub struct Stamp {
    signal: Signal,
    levels: Vec<Level>,
}

impl Stamp {
    /// For copies from `size` pixels down to the share `smallest` of that.
    pub fn new(builder: &mut Builder, signal: Signal, size: [f64; 2], smallest: f64) -> Self {
        let full = sampler::extent(builder.frame());
        let (mut levels, mut level) = (Vec::new(), Level::new(signal, [Border::Zero; 2]));
        let mut share = 1.0;
        builder.part(&format!("stamp {size:?}"), |builder| {
            loop {
                level = level.reduced(builder, [0, 1].map(|a| full[a] / (size[a] * share)), 2.0);
                levels.push(level);
                // Half a pixel holds no detail to lose.
                if share <= smallest * SQRT_2 || size[0].max(size[1]) * share < 0.5 {
                    return Self { signal, levels };
                }
                share /= SQRT_2;
            }
        })
    }

    /// Makes the levels the next inputs of `step`.
    pub fn read_by<'b, 'a>(&self, step: StepBuilder<'b, 'a>) -> StepBuilder<'b, 'a> {
        self.levels.iter().fold(step, |step, level| level.read_by(step, |_| [[0.0, f64::MAX]; 2]))
    }
}

/// The stamps of one layout, opened for one tile and read together.
#[derive(Default)]
pub struct OpenStamps<'a> {
    /// For each level, with the channels of every stamp.
    readers: Vec<Reader<'a>>,
    opened: Vec<(Signal, Range<usize>)>,
    samples: Vec<f32>,
    /// Of the places last read.
    count: usize,
}

impl<'a> OpenStamps<'a> {
    /// Opens a stamp whose levels are the next of the tile's `inputs`, and gives its channels.
    pub fn open(
        &mut self,
        stamp: &Stamp,
        tile: &Tile<'a>,
        inputs: &mut RangeFrom<usize>,
    ) -> Range<usize> {
        let first = inputs.start;
        inputs.start += stamp.levels.len();
        if let Some((_, channels)) = self.opened.iter().find(|(open, _)| *open == stamp.signal) {
            return channels.clone();
        }
        let start = self.readers.first().map_or(0, Reader::channels);
        for (index, level) in stamp.levels.iter().enumerate() {
            let reader = level.reader(tile, first + index);
            match self.readers.get_mut(index) {
                Some(earlier) => earlier.append(reader),
                None => self.readers.push(reader),
            }
        }
        let channels = start..self.readers[0].channels();
        self.opened.push((stamp.signal, channels.clone()));
        channels
    }

    /// Samples every stamp for a copy that has this `share` of the largest size.
    pub fn read(&mut self, share: f64, trace: &Trace) {
        let level = ((-2.0 * math::log2(share as f32)) as usize).min(self.readers.len() - 1);
        let (reader, [xs, ys]) = (&mut self.readers[level], &trace.places);
        (reader.fade, self.count) = (trace.fade, xs.len());
        let len = self.count * reader.channels();
        self.samples.resize(self.samples.len().max(len), 0.0);
        reader.read(xs, ys, &mut self.samples[..len]);
    }

    /// What was last read of some channels, one after another.
    #[inline(always)]
    pub fn samples(&self, channels: &Range<usize>) -> &[f32] {
        &self.samples[channels.start * self.count..channels.end * self.count]
    }
}
