//! The samples that a triangle covers, row by row.

use super::delaunay::area;
use crate::field::Point;

/// Edges are stepped in fixed point, and fall short by under one unit a row. A side has at most
/// 2^17 rows, and an edge that misses a sample misses it by 2^23 units or more, so spans are exact.
const FRACTION_BITS: u32 = 40;
const ROUND_UP: i64 = (1 << FRACTION_BITS) - 1;
const SHORTFALL: i64 = 1 << 20;

/// Calls `visit(y, first_x, last_x)` for each row of the triangle, edges included. On a row where
/// it passes between two samples, `first_x` exceeds `last_x`.
#[inline]
pub(crate) fn for_each_span([a, b, c]: [Point; 3], mut visit: impl FnMut(i32, i32, i32)) {
    let by_row = |a: Point, b: Point| if a[1] <= b[1] { (a, b) } else { (b, a) };
    let (a, b) = by_row(a, b);
    let (b, bottom) = by_row(b, c);
    let (top, middle) = by_row(a, b);
    let middle_is_left = area(top, middle, bottom) > 0;
    let long_step = step(top, bottom);
    for (from, to) in [(top, middle), (middle, bottom)] {
        if from[1] == to[1] {
            continue;
        }
        let short = (fixed(from[0]), step(from, to));
        let long = (fixed(top[0]) + long_step * i64::from(from[1] - top[1]), long_step);
        let ((mut left, left_step), (mut right, right_step)) =
            if middle_is_left { (short, long) } else { (long, short) };
        left += ROUND_UP;
        right += SHORTFALL;
        for y in from[1]..to[1] + i32::from(to[1] == bottom[1]) {
            visit(y, (left >> FRACTION_BITS) as i32, (right >> FRACTION_BITS) as i32);
            left += left_step;
            right += right_step;
        }
    }
}

fn fixed(whole: i32) -> i64 {
    i64::from(whole) << FRACTION_BITS
}

/// How far an edge moves across in one row down.
fn step(top: Point, bottom: Point) -> i64 {
    fixed(bottom[0] - top[0]).div_euclid((bottom[1] - top[1]).into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::MAX_SIDE;
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    #[test]
    fn spans_are_exact_up_to_the_largest_field() {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        for (side, cases) in [(6, 2000), (MAX_SIDE as u32, 30)] {
            for _ in 0..cases {
                let mut point = || [(); 2].map(|()| (random.next_u32() % (side + 1)) as i32);
                let [a, b, c] = [point(), point(), point()];
                let sign = area(a, b, c).signum();
                if sign == 0 {
                    continue;
                }
                let covers =
                    |p| [(a, b), (b, c), (c, a)].iter().all(|e| sign * area(e.0, e.1, p) >= 0);
                let mut next_row = a[1].min(b[1]).min(c[1]);
                for_each_span([a, b, c], |y, first, last| {
                    assert_eq!(y, next_row);
                    next_row += 1;
                    for x in [first - 1, first, last, last + 1] {
                        assert_eq!(covers([x, y]), first <= x && x <= last, "{a:?} {b:?} {c:?}");
                    }
                });
                assert_eq!(next_row, a[1].max(b[1]).max(c[1]) + 1);
            }
        }
    }
}
