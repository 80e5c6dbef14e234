//! The modes of BC7 that can hold alpha's ends exactly: 4 and 5, whose alpha has a line of its own,
//! and 6 for a block that is all clear or all opaque.

use super::Texels;
use super::alpha::{self, Test};
use super::line::{self, Line, Precision};

/// For indices of two, three and four bits.
const WEIGHTS: [&[u32]; 3] = [
    &[0, 21, 43, 64],
    &[0, 9, 18, 27, 37, 46, 55, 64],
    &[0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64],
];

fn weights(index_bits: u32) -> &'static [u32] {
    WEIGHTS[index_bits as usize - 2]
}

pub(super) fn block(texels: &Texels, test: Test) -> [u8; 16] {
    let alpha = texels[0][3];
    let is_even = (alpha == 0 || alpha == u8::MAX) && texels.iter().all(|texel| texel[3] == alpha);
    let apart =
        [(5, [2, 2]), (4, [2, 3]), (4, [3, 2])].map(|(mode, bits)| apart(texels, mode, bits, test));
    let all = apart.into_iter().chain(is_even.then(|| together(texels, alpha)));
    all.min_by_key(|&(error, _)| error).unwrap_or_default().1.to_le_bytes()
}

/// Mode 4 or 5, with indices of so many bits for colour and for alpha. Gives the error too.
fn apart(texels: &Texels, mode: u32, [of_color, of_alpha]: [u32; 2], test: Test) -> (u32, u128) {
    let [coarse, fine] = if mode == 5 { [7, 8] } else { [5, 6] }.map(Precision::Bits);
    let color = anchored(line::of_colors(texels, coarse, weights(of_color)), of_color);
    let alpha = anchored(alpha::line(texels, fine, weights(of_alpha), test), of_alpha);
    let mut bits = Bits::of_mode(mode);
    // No channel changes places with alpha.
    bits.put(0, 2);
    if mode == 4 {
        bits.put((of_color == 3).into(), 1);
    }
    bits.put_ends(&color.ends, coarse);
    bits.put_ends(&alpha.ends, fine);
    let mut lists = [(color.indices, of_color), (alpha.indices, of_alpha)];
    lists.sort_by_key(|&(_, width)| width);
    lists.into_iter().for_each(|(indices, width)| bits.put_indices(indices, width));
    (color.error + alpha.error, bits.value)
}

/// Mode 6, where alpha's lowest bit is that of the colours too.
fn together(texels: &Texels, alpha: u8) -> (u32, u128) {
    let precision = Precision::Above(alpha & 1);
    let color = anchored(line::of_colors(texels, precision, weights(4)), 4);
    let mut bits = Bits::of_mode(6);
    bits.put_ends(&color.ends, precision);
    bits.put_ends(&[[alpha >> 1; 2]], precision);
    bits.put(alpha & 0b11, 2);
    bits.put_indices(color.indices, 4);
    (color.error, bits.value)
}

/// The first index is stored without its top bit, so the line may have to run the other way.
fn anchored<const CHANNELS: usize>(line: Line<CHANNELS>, index_bits: u32) -> Line<CHANNELS> {
    let last = (1 << index_bits) - 1;
    if line.indices[0] <= last / 2 {
        return line;
    }
    let ends = line.ends.map(|[first, second]| [second, first]);
    Line { ends, indices: line.indices.map(|index| last - index), ..line }
}

/// Filled from the lowest bit.
struct Bits {
    value: u128,
    len: u32,
}

impl Bits {
    fn of_mode(mode: u32) -> Self {
        Self { value: 1 << mode, len: mode + 1 }
    }

    fn put(&mut self, field: u8, width: u32) {
        self.value |= u128::from(field) << self.len;
        self.len += width;
    }

    fn put_ends(&mut self, ends: &[[u8; 2]], precision: Precision) {
        ends.as_flattened().iter().for_each(|&end| self.put(end, precision.bits()));
    }

    fn put_indices(&mut self, [first, rest @ ..]: [u8; 16], width: u32) {
        self.put(first, width - 1);
        rest.into_iter().for_each(|index| self.put(index, width));
    }
}
