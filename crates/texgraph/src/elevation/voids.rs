//! Filling voids with a membrane stretched from their rims: each filled sample tends to the mean of
//! its four neighbours.
//!
//! Relaxing alone would take as many sweeps as a void is wide, squared. So a grid of half the size
//! is filled first, and gives the start.

use std::io;

use crate::room::with_capacity;

/// About how many samples are relaxed at each size, which bounds the time that an ocean takes.
const EFFORT: usize = 1 << 26;
const SWEEPS: [usize; 2] = [4, 256];
/// How far past the mean a sample moves. The last sweeps stop at it, to leave no ripples.
const OVERSHOOT: f32 = 1.8;
const PLAIN_SWEEPS: usize = 4;

/// Replaces each NaN. There must be another sample, and those lie within `range`.
pub(super) fn fill(samples: &mut [f32], size: [usize; 2], range: [f32; 2]) -> io::Result<()> {
    let [width, height] = size;
    let voids = Voids::of(samples, size)?;
    if voids.count == 0 {
        return Ok(());
    }
    let half = size.map(|side| side.div_ceil(2));
    let mut coarse = halved(samples, size, half)?;
    fill(&mut coarse, half, range)?;
    voids.for_each(|x, y| samples[y * width + x] = enlarged(&coarse, half, [x, y]));
    drop(coarse);

    for left in (0..(EFFORT / voids.count).clamp(SWEEPS[0], SWEEPS[1])).rev() {
        let step = if left < PLAIN_SWEEPS { 1.0 } else { OVERSHOOT };
        voids.for_each(|x, y| {
            // Beyond the border is the sample itself, so the membrane meets it level.
            let at = y * width + x;
            let near = |is_inside: bool, index: usize| samples[if is_inside { index } else { at }];
            let others = near(x + 1 < width, at + 1)
                + near(y > 0, at.wrapping_sub(width))
                + near(y + 1 < height, at + width);
            let mean = (others + near(x > 0, at.wrapping_sub(1))) * 0.25;
            samples[at] += step * (mean - samples[at]);
        });
    }
    voids.for_each(|x, y| {
        samples[y * width + x] = samples[y * width + x].clamp(range[0], range[1]);
    });
    Ok(())
}

/// Where the voids are.
struct Voids {
    /// The column and row that a stretch of 64 samples starts at, and a bit for each void in it.
    stretches: Vec<([u32; 2], u64)>,
    count: usize,
}

impl Voids {
    fn of(samples: &[f32], [width, height]: [usize; 2]) -> io::Result<Self> {
        let mut stretches = with_capacity(width.div_ceil(64) * height)?;
        for (row, y) in samples.chunks_exact(width).zip(0..) {
            for (stretch, x) in row.chunks(64).zip((0..).step_by(64)) {
                let bits =
                    stretch.iter().rev().fold(0, |all, it| all << 1 | u64::from(it.is_nan()));
                stretches.extend((bits != 0).then_some(([x, y], bits)));
            }
        }
        let count = stretches.iter().map(|(_, bits)| bits.count_ones() as usize).sum();
        Ok(Self { stretches, count })
    }

    /// In reading order.
    fn for_each(&self, mut visit: impl FnMut(usize, usize)) {
        for &([x, y], mut bits) in &self.stretches {
            while bits != 0 {
                visit((x + bits.trailing_zeros()) as usize, y as usize);
                bits &= bits - 1;
            }
        }
    }
}

/// The mean of what is known in each block of 2x2, and NaN where nothing is.
fn halved(samples: &[f32], [width, _]: [usize; 2], half: [usize; 2]) -> io::Result<Vec<f32>> {
    let mut coarse = with_capacity(half[0] * half[1])?;
    for rows in samples.chunks(2 * width) {
        let (upper, lower) = (&rows[..width], &rows[rows.len() - width..]);
        coarse.extend(upper.chunks(2).zip(lower.chunks(2)).map(|(upper, lower)| {
            let block = [upper[0], upper[upper.len() - 1], lower[0], lower[lower.len() - 1]];
            let known = block.iter().filter(|it| !it.is_nan());
            let (sum, count) = known.fold((0.0, 0.0), |(sum, count), it| (sum + it, count + 1.0));
            sum / count
        }));
    }
    Ok(coarse)
}

/// The coarse grid's height at a fine sample.
fn enlarged(coarse: &[f32], half: [usize; 2], at: [usize; 2]) -> f32 {
    let pair = |at: usize, side: usize| {
        let other = if at % 2 == 1 { (at / 2 + 1).min(side - 1) } else { (at / 2).max(1) - 1 };
        [at / 2, other]
    };
    let ([x0, x1], [y0, y1]) = (pair(at[0], half[0]), pair(at[1], half[1]));
    let along = |y: usize| 0.75 * coarse[y * half[0] + x0] + 0.25 * coarse[y * half[0] + x1];
    0.75 * along(y0) + 0.25 * along(y1)
}
