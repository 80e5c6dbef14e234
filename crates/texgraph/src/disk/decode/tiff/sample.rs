//! The numbers in a row of a TIFF.

use exr::prelude::f16;

use super::super::Failure;
use super::tags::{extend_sign, number};
use super::unread;

/// What a sample's bits stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Number {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy)]
pub(crate) struct SampleType {
    pub number: Number,
    /// From 1 to 64.
    pub bits: usize,
}

impl SampleType {
    pub(super) fn new(format: u64, bits: u64) -> Result<Self, Failure> {
        let number = match (format, bits) {
            (5 | 6, _) => return Err(unread("complex samples")),
            (1 | 4, 1..=32 | 64) => Number::Unsigned,
            (2, 2..=32 | 64) => Number::Signed,
            (3, 16 | 32 | 64) => Number::Float,
            (3, _) => return Err(unread(format!("floats of {bits} bits"))),
            (1 | 2 | 4, _) => return Err(unread(format!("integers of {bits} bits"))),
            _ => return Err(unread(format!("sample format {format}"))),
        };
        Ok(Self { number, bits: bits as usize })
    }

    /// Every bit of a sample.
    pub fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The number that is stored.
    #[inline]
    pub fn value(self, raw: u64) -> f64 {
        match (self.number, self.bits) {
            (Number::Unsigned, _) => raw as f64,
            (Number::Signed, bits) => extend_sign(raw, bits) as f64,
            (Number::Float, 16) => f16::from_bits(raw as u16).into(),
            (Number::Float, 32) => f32::from_bits(raw as u32).into(),
            (Number::Float, _) => f64::from_bits(raw),
        }
    }

    /// A float as it is, and a whole number as a share of the largest that its type holds.
    #[inline]
    pub fn share(self, raw: u64) -> f32 {
        match self.number {
            Number::Unsigned => raw as f32 / self.mask() as f32,
            Number::Signed => extend_sign(raw, self.bits) as f32 / (self.mask() >> 1) as f32,
            Number::Float => self.value(raw) as f32,
        }
    }
}

/// What was subtracted from each sample before compression.
#[derive(Clone, Copy)]
pub(super) enum Predictor {
    None,
    /// The same band of the pixel to the left.
    Horizontal,
    /// The row holds all the highest bytes first, and each byte is less the one a pixel before.
    Bytewise,
}

/// How one row of a strip or a tile is stored.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    pub sample: SampleType,
    pub big_endian: bool,
    pub predictor: Predictor,
    /// Samples to a pixel in this row.
    pub bands: usize,
}

impl Packing {
    /// Fills `out` with the row's first samples. `row` is left changed.
    pub fn unpack(self, row: &mut [u8], out: &mut [u64]) {
        let (bits, bands) = (self.sample.bits, self.bands);
        if let Predictor::Bytewise = self.predictor {
            (bands..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - bands]));
            out.fill(0);
            for bytes in row.chunks_exact(row.len() / (bits / 8)) {
                out.iter_mut().zip(bytes).for_each(|(v, &byte)| *v = *v << 8 | u64::from(byte));
            }
            return;
        }
        match bits {
            8 => self.whole_bytes::<1>(row, out),
            16 => self.whole_bytes::<2>(row, out),
            24 => self.whole_bytes::<3>(row, out),
            32 => self.whole_bytes::<4>(row, out),
            64 => self.whole_bytes::<8>(row, out),
            _ => self.packed(row, out),
        }
        if let Predictor::Horizontal = self.predictor {
            let mask = self.sample.mask();
            (bands..out.len())
                .for_each(|at| out[at] = out[at].wrapping_add(out[at - bands]) & mask);
        }
    }

    fn whole_bytes<const LEN: usize>(self, row: &[u8], out: &mut [u64]) {
        for (out, bytes) in out.iter_mut().zip(row.as_chunks::<LEN>().0) {
            *out = number(bytes, self.big_endian);
        }
    }

    /// Samples that do not fill bytes have their highest bit first in either byte order.
    fn packed(self, row: &[u8], out: &mut [u64]) {
        let bits = self.sample.bits;
        for (index, out) in out.iter_mut().enumerate() {
            let (start, end) = (index * bits, (index + 1) * bits);
            let spanned = number(&row[start / 8..end.div_ceil(8)], true);
            *out = spanned >> (end.next_multiple_of(8) - end) & self.sample.mask();
        }
    }
}
