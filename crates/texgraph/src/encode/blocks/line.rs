//! Texels as steps along a line between two ends: a principal axis, refined by least squares.

use super::Texels;

const ROUNDS: usize = 3;
/// The weight of the second end alone.
const WHOLE: u32 = 64;

/// How an end's channel is stored.
#[derive(Clone, Copy)]
pub(super) enum Precision {
    /// The top bits, which are repeated to fill a byte.
    Bits(u32),
    /// Seven bits, above one that is given.
    Above(u8),
}

impl Precision {
    pub fn bits(self) -> u32 {
        match self {
            Self::Bits(bits) => bits,
            Self::Above(_) => 7,
        }
    }

    pub fn top(self) -> u8 {
        u8::MAX >> (8 - self.bits())
    }

    pub fn expand(self, code: u8) -> u8 {
        match self {
            Self::Bits(bits) => code << (8 - bits) | (u16::from(code) >> (2 * bits - 8)) as u8,
            Self::Above(lowest) => code << 1 | lowest,
        }
    }

    fn nearest(self, level: f32) -> u8 {
        let (low, high) = (f32::from(self.expand(0)), f32::from(self.expand(self.top())));
        (((level - low) / (high - low) * f32::from(self.top()) + 0.5) as u8).min(self.top())
    }
}

pub(super) fn mix([first, second]: [u8; 2], weight: u32) -> u8 {
    ((u32::from(first) * (WHOLE - weight) + u32::from(second) * weight + WHOLE / 2) / WHOLE) as u8
}

#[derive(Clone, Copy)]
pub(super) struct Line<const CHANNELS: usize> {
    /// As they are stored.
    pub ends: [[u8; 2]; CHANNELS],
    pub indices: [u8; 16],
    /// The sum of squares.
    pub error: u32,
}

pub(super) fn of_colors(texels: &Texels, precision: Precision, weights: &[u32]) -> Line<3> {
    let fitted = |shares: [f32; 16]| {
        let ends = [0, 1, 2].map(|c| regression(shares, texels.map(|texel| texel[c].into())));
        indexed(texels, ends.map(|ends| ends.map(|end| precision.nearest(end))), precision, weights)
    };
    let mut best = fitted(along_axis(texels));
    for _ in 1..ROUNDS {
        let next =
            fitted(best.indices.map(|index| weights[usize::from(index)] as f32 / WHOLE as f32));
        if next.error >= best.error {
            break;
        }
        best = next;
    }
    best
}

/// Where each texel lies along the direction in which they differ most, from 0 to 1.
fn along_axis(texels: &Texels) -> [f32; 16] {
    let mean =
        [0, 1, 2].map(|c| texels.iter().map(|texel| f32::from(texel[c])).sum::<f32>() / 16.0);
    let offsets = texels.map(|texel| [0, 1, 2].map(|c| f32::from(texel[c]) - mean[c]));
    let dot = |a: [f32; 3], b: [f32; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let furthest = offsets.into_iter().max_by(|&a, &b| dot(a, a).total_cmp(&dot(b, b)));
    let mut axis = furthest.unwrap_or_default();
    // Power iteration.
    for _ in 0..ROUNDS {
        axis = [0, 1, 2].map(|c| offsets.iter().map(|&offset| offset[c] * dot(offset, axis)).sum());
        let length = dot(axis, axis).sqrt().max(1e-6);
        axis = axis.map(|part| part / length);
    }
    let places = offsets.map(|offset| dot(offset, axis));
    let (low, high) =
        places.iter().fold((0.0_f32, 0.0_f32), |(low, high), &at| (low.min(at), high.max(at)));
    places.map(|place| (place - low) / (high - low).max(1e-6))
}

/// The levels at 0 and 1 of the straight line that best gives `levels` from `shares`.
fn regression(shares: [f32; 16], levels: [f32; 16]) -> [f32; 2] {
    let [share, level] = [shares, levels].map(|all| all.iter().sum::<f32>() / 16.0);
    let spread: f32 = shares.iter().map(|own| (own - share) * (own - share)).sum();
    let rise: f32 = shares.iter().zip(levels).map(|(own, at)| (own - share) * (at - level)).sum();
    let slope = if spread > 1e-6 { rise / spread } else { 0.0 };
    [level - slope * share, level + slope * (1.0 - share)]
}

fn indexed(texels: &Texels, ends: [[u8; 2]; 3], precision: Precision, weights: &[u32]) -> Line<3> {
    let (levels, mut best) =
        (ends.map(|ends| ends.map(|end| precision.expand(end))), [(u32::MAX, 0); 16]);
    for (index, &weight) in (0..).zip(weights) {
        let color = levels.map(|ends| mix(ends, weight));
        for (best, texel) in best.iter_mut().zip(texels) {
            let error = (0..3).map(|c| u32::from(texel[c].abs_diff(color[c])).pow(2)).sum();
            *best = (error, index).min(*best);
        }
    }
    Line {
        ends,
        indices: best.map(|(_, index)| index),
        error: best.iter().map(|(error, _)| error).sum(),
    }
}
