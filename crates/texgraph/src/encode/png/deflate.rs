//! A quick Deflate block: Huffman codes fitted to the data, and no repeats but runs of zeros.
//! Filtered rows of a texture have few others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use texgraph_node::{Simd, vectorized};

/// Bytes, the end of the block, and the lengths of repeats.
const SYMBOLS: usize = 286;
const END: usize = 256;
const LONGEST_REPEAT: usize = 258;
/// Four codes and the bits left over from the last then fit one word.
const LONGEST_CODE: u8 = 14;
/// The codes are fitted to one piece in every few.
const SAMPLE: (usize, usize) = (512, 4);

/// Compresses `data` in `buffer`. The result is not a final block, and ends on a whole byte.
pub fn block<'a>(simd: Simd, data: &[u8], buffer: &'a mut Vec<u8>) -> &'a [u8] {
    let mut counts = Counts([0; SYMBOLS]);
    data.chunks(SAMPLE.0).step_by(SAMPLE.1).for_each(|piece| tokenize(piece, &mut counts));
    let lengths = code_lengths(counts.0);
    buffer.resize(buffer.len().max(2 * data.len() + 512), 0);
    let mut coder =
        Coder { codes: codes(&lengths), bits: Bits { out: buffer, len: 0, word: 0, used: 0 } };
    coder.bits.header(&lengths);
    // Only for the newer processors' shifts, which take their count from any register.
    let len = vectorized!(simd, coder.finish(data));
    &buffer[..len]
}

trait Tokens {
    fn four(&mut self, bytes: [u8; 4]);
    fn symbol(&mut self, symbol: usize);
    /// A length's extra bits, and the distance of 1.
    fn after_length(&mut self, extra: usize, extra_bits: u32);
}

#[inline(always)]
fn tokenize(data: &[u8], tokens: &mut impl Tokens) {
    let mut rest = data;
    while let Some(&[a, b, c, d, e, f, g, h]) = rest.first_chunk() {
        if [a, b, c, d, e, f, g, h] != [0; 8] {
            tokens.four([a, b, c, d]);
            tokens.four([e, f, g, h]);
            rest = &rest[8..];
            continue;
        }
        let whole =
            8 * rest.as_chunks::<8>().0.iter().take_while(|&&eight| eight == [0; 8]).count();
        let run = whole + rest[whole..].iter().take_while(|&&byte| byte == 0).count();
        zeros(run, tokens);
        rest = &rest[run..];
        // A speck between two runs: the zeros after it are cheaper as part of the next run.
        if let Some(&next) = rest.first_chunk::<16>() {
            let speck = 16 - u128::from_le_bytes(next).leading_zeros() as usize / 8;
            if speck <= 8 {
                rest[..speck].iter().for_each(|&byte| tokens.symbol(byte.into()));
                rest = &rest[speck..];
            }
        }
    }
    rest.iter().for_each(|&byte| tokens.symbol(byte.into()));
}

#[inline(always)]
fn zeros(run: usize, tokens: &mut impl Tokens) {
    tokens.symbol(0);
    let mut left = run - 1;
    while left >= 3 {
        let len = left.min(LONGEST_REPEAT);
        // Each four length symbols have one more extra bit than the four before.
        let extra_bits = if len == LONGEST_REPEAT { 0 } else { ((len - 3) | 4).ilog2() - 2 };
        let symbol = if len == LONGEST_REPEAT {
            285
        } else {
            257 + 4 * extra_bits as usize + ((len - 3) >> extra_bits)
        };
        tokens.symbol(symbol);
        tokens.after_length((len - 3) & ((1 << extra_bits) - 1), extra_bits);
        left -= len;
    }
    (0..left).for_each(|_| tokens.symbol(0));
}

struct Counts([u32; SYMBOLS]);

impl Tokens for Counts {
    #[inline(always)]
    fn four(&mut self, bytes: [u8; 4]) {
        for byte in bytes {
            self.symbol(byte.into());
        }
    }

    #[inline(always)]
    fn symbol(&mut self, symbol: usize) {
        self.0[symbol] = self.0[symbol].wrapping_add(1);
    }

    fn after_length(&mut self, _: usize, _: u32) {}
}

/// Huffman's code lengths. Every symbol gets one, since the sample may have missed any.
fn code_lengths(counts: [u32; SYMBOLS]) -> [u8; SYMBOLS] {
    let mut weights = counts.map(|count| u64::from(count) * 4);
    let mut floor = (weights.iter().sum::<u64>() >> LONGEST_CODE).max(1);
    loop {
        weights = weights.map(|weight| weight.max(floor));
        let mut heap: BinaryHeap<_> = weights.into_iter().zip(0..).map(Reverse).collect();
        let (mut parents, mut next) = ([0; 2 * SYMBOLS - 1], SYMBOLS);
        while let (Some(Reverse((a, first))), Some(Reverse((b, second)))) = (heap.pop(), heap.pop())
        {
            (parents[first], parents[second]) = (next, next);
            heap.push(Reverse((a + b, next)));
            next += 1;
        }
        let mut depths = [0; 2 * SYMBOLS - 1];
        (0..next - 1).rev().for_each(|node| depths[node] = depths[parents[node]] + 1);
        if depths.iter().all(|&depth| depth <= LONGEST_CODE) {
            return std::array::from_fn(|symbol| depths[symbol]);
        }
        floor += floor / 2 + 1;
    }
}

/// The canonical code for these lengths, each with its first bit lowest, and its length.
fn codes(lengths: &[u8; SYMBOLS]) -> [(u32, u32); SYMBOLS] {
    let (mut codes, mut next) = ([(0, 0); SYMBOLS], 0_u32);
    for length in 1..=u32::from(LONGEST_CODE) {
        for symbol in (0..SYMBOLS).filter(|&symbol| u32::from(lengths[symbol]) == length) {
            codes[symbol] = (next.reverse_bits() >> (32 - length), length);
            next += 1;
        }
        next <<= 1;
    }
    codes
}

struct Bits<'a> {
    out: &'a mut [u8],
    len: usize,
    word: u64,
    used: u32,
}

impl Bits<'_> {
    /// Writes the whole word each time, which is quicker than asking whether it is full.
    #[inline(always)]
    fn put(&mut self, bits: u64, count: u32) {
        self.word |= bits << self.used;
        self.used += count;
        self.out[self.len..][..8].copy_from_slice(&self.word.to_le_bytes());
        self.len += self.used as usize / 8;
        self.word >>= self.used & !7;
        self.used &= 7;
    }

    fn header(&mut self, lengths: &[u8; SYMBOLS]) {
        // Not final, with its own codes; all the symbols; one distance; all 19 codes for lengths.
        for (bits, count) in [(0b100, 3), (SYMBOLS as u64 - 257, 5), (0, 5), (15, 4)] {
            self.put(bits, count);
        }
        // Lengths are written in a code of their own: four bits each for 1 to 15 and for 16, which
        // repeats the last. The next three in the format's order stand for zeros, and are left out.
        (0..19).for_each(|index| self.put(if (1..4).contains(&index) { 0 } else { 4 }, 3));
        let code = |symbol: u8| u64::from((symbol - 1).reverse_bits() >> 4);
        for run in lengths.chunk_by(|a, b| a == b).chain([&[1][..]]) {
            self.put(code(run[0]), 4);
            for repeats in run[1..].chunks(6) {
                match repeats.len().checked_sub(3) {
                    Some(extra) => self.put(code(16) | (extra as u64) << 4, 6),
                    None => repeats.iter().for_each(|&length| self.put(code(length), 4)),
                }
            }
        }
    }
}

struct Coder<'a> {
    codes: [(u32, u32); SYMBOLS],
    bits: Bits<'a>,
}

impl Coder<'_> {
    /// Codes `data` and ends the block. Gives the length of all that was written.
    #[inline(always)]
    fn finish(self, data: &[u8]) -> usize {
        // A copy of its own lets the compiler keep the bits in registers.
        let mut coder = Coder { codes: self.codes, bits: Bits { out: self.bits.out, ..self.bits } };
        tokenize(data, &mut coder);
        coder.symbol(END);
        // An empty stored block is how a stream reaches a byte boundary.
        coder.bits.put(0, 3);
        coder.bits.put(0, (8 - coder.bits.used) % 8);
        coder.bits.put(0xffff_0000, 32);
        coder.bits.len
    }
}

impl Tokens for Coder<'_> {
    #[inline(always)]
    fn four(&mut self, bytes: [u8; 4]) {
        let (mut bits, mut count) = (0, 0);
        for byte in bytes {
            let (code, length) = self.codes[usize::from(byte)];
            (bits, count) = (bits | u64::from(code) << count, count + length);
        }
        self.bits.put(bits, count);
    }

    #[inline(always)]
    fn symbol(&mut self, symbol: usize) {
        let (code, length) = self.codes[symbol];
        self.bits.put(code.into(), length);
    }

    #[inline(always)]
    fn after_length(&mut self, extra: usize, extra_bits: u32) {
        self.bits.put(extra as u64, extra_bits + 1);
    }
}
