//! The alpha of a block, on a line whose ends take in all of it.

use super::Texels;
use super::line::{Line, Precision, mix};

/// The least alpha that passes an alpha test, if there is one.
#[derive(Clone, Copy)]
pub(super) struct Test(pub Option<u8>);

impl Test {
    /// Whether `got` may stand for `wanted`.
    pub fn allows(self, wanted: u8, got: u8) -> bool {
        let is_end = wanted == 0 || wanted == u8::MAX;
        let agrees = |cutoff| (wanted >= cutoff) == (got >= cutoff);
        wanted == got || (!is_end && self.0.is_none_or(agrees))
    }

    /// The index of the nearest of `levels` that is allowed, and its squared error.
    fn nearest(self, wanted: u8, levels: impl Iterator<Item = u8>) -> (u8, u32) {
        let cost = |level: u8| (!self.allows(wanted, level), wanted.abs_diff(level));
        let (index, level) =
            (0..).zip(levels).min_by_key(|&(_, level)| cost(level)).unwrap_or_default();
        (index, u32::from(wanted.abs_diff(level)).pow(2))
    }
}

fn range(texels: &Texels) -> (u8, u8) {
    texels.iter().fold((u8::MAX, 0), |(low, high), texel| (low.min(texel[3]), high.max(texel[3])))
}

/// For BC7. The ends are rounded outwards, so one of them is allowed for any texel.
pub(super) fn line(texels: &Texels, precision: Precision, weights: &[u32], test: Test) -> Line<1> {
    let ((low, high), codes) = (range(texels), 0..=precision.top());
    let low = codes.clone().rfind(|&code| precision.expand(code) <= low).unwrap_or(0);
    let high =
        codes.clone().find(|&code| precision.expand(code) >= high).unwrap_or(precision.top());
    let levels =
        weights.iter().map(|&weight| mix([low, high].map(|end| precision.expand(end)), weight));
    let nearest = texels.map(|texel| test.nearest(texel[3], levels.clone()));
    Line {
        ends: [[low, high]],
        indices: nearest.map(|(index, _)| index),
        error: nearest.iter().map(|(_, error)| error).sum(),
    }
}

/// The first half of a BC3 block.
pub(super) fn bc3(texels: &Texels, test: Test) -> [u8; 8] {
    let (low, high) = range(texels);
    // Sevenths of the way from the first end to the second, by index.
    let levels = [0, 7, 1, 2, 3, 4, 5, 6]
        .map(|step| ((u16::from(high) * (7 - step) + u16::from(low) * step + 3) / 7) as u8);
    let index = |texel: &[u8; 4]| u64::from(test.nearest(texel[3], levels.into_iter()).0);
    let indices = texels.iter().rfold(0, |bits, texel| bits << 3 | index(texel));
    (indices << 16 | u64::from(low) << 8 | u64::from(high)).to_le_bytes()
}
