//! PNG's row filters, which turn bytes into the errors of a guess from their neighbours.

use texgraph_node::{Simd, vectorized};

/// The filters worth trying, by their numbers in the file.
#[derive(Clone, Copy)]
enum Filter {
    Sub = 1,
    Up = 2,
    Average = 3,
    Paeth = 4,
}

/// The best filter seldom changes from row to row, so it is chosen again only this often.
const ROWS_A_CHOICE: usize = 8;

/// Filters each row of `raw` after the first into `out`, with its filter's number before it.
pub fn strip(simd: Simd, raw: &[u8], row_bytes: usize, pixel_bytes: usize, out: &mut [u8]) {
    let mut filter = Filter::Paeth;
    for (index, out) in out.chunks_exact_mut(row_bytes + 1).enumerate() {
        let (above, row) = raw[index * row_bytes..][..2 * row_bytes].split_at(row_bytes);
        let apply = |filter: Filter, out: &mut [u8]| {
            vectorized!(simd, filter.apply(above, row, pixel_bytes, out))
        };
        if index % ROWS_A_CHOICE == 0 {
            let errors = |&filter: &Filter| {
                apply(filter, &mut out[1..]);
                vectorized!(simd, total_error(&out[1..]))
            };
            let all = [Filter::Up, Filter::Sub, Filter::Average, Filter::Paeth];
            filter = all.into_iter().min_by_key(errors).unwrap_or(filter);
        }
        out[0] = filter as u8;
        apply(filter, &mut out[1..]);
    }
}

#[inline(always)]
fn total_error(errors: &[u8]) -> u64 {
    let sum = |errors: &[u8]| {
        errors
            .iter()
            .fold(0, |sum: u32, &error| sum.wrapping_add((error as i8).unsigned_abs().into()))
    };
    errors.chunks(1 << 20).map(|errors| u64::from(sum(errors))).sum()
}

impl Filter {
    #[inline(always)]
    fn apply(self, above: &[u8], row: &[u8], pixel_bytes: usize, out: &mut [u8]) {
        match self {
            Self::Sub => subtract(above, row, pixel_bytes, out, |left, _, _| left),
            Self::Up => subtract(above, row, pixel_bytes, out, |_, up, _| up),
            Self::Average => {
                subtract(above, row, pixel_bytes, out, |left, up, _| left.midpoint(up))
            }
            Self::Paeth => subtract(above, row, pixel_bytes, out, paeth),
        }
    }
}

#[inline(always)]
fn subtract(
    above: &[u8],
    row: &[u8],
    pixel_bytes: usize,
    out: &mut [u8],
    guess: impl Fn(u8, u8, u8) -> u8,
) {
    for index in 0..pixel_bytes {
        out[index] = row[index].wrapping_sub(guess(0, above[index], 0));
    }
    let rest = out[pixel_bytes..].iter_mut().zip(&row[pixel_bytes..]);
    for ((out, byte), ((&left, &up), &corner)) in
        rest.zip(row.iter().zip(&above[pixel_bytes..]).zip(above))
    {
        *out = byte.wrapping_sub(guess(left, up, corner));
    }
}

/// Whichever neighbour is nearest to `left + up - corner`, worked out without leaving bytes.
#[inline(always)]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (to_left, to_up) = (up.abs_diff(corner), left.abs_diff(corner));
    // With both on one side of the corner, it is the furthest of the three.
    let to_corner =
        if (left < corner) == (up < corner) { u8::MAX } else { to_left.abs_diff(to_up) };
    let other = if to_up <= to_corner { up } else { corner };
    if to_left <= to_up.min(to_corner) { left } else { other }
}
