//! Edge padding, or colour dilation: each clear pixel takes the colour of the nearest that shows.
//!
//! That is an exact Euclidean feature transform. The nearest is found in each column, and then along
//! each row from the lower envelope of the columns' parabolas.

use std::io;

use rayon::prelude::*;

use crate::{TextureMut, room};

/// For each pixel, besides the picture.
pub(super) const WORKING_BYTES: usize = size_of::<i64>();
/// In a column where nothing shows.
const NONE: i64 = i64::MAX;

/// `picture` is RGBA. A picture where nothing shows stays as it is.
pub(super) fn pad(picture: &mut TextureMut, width: usize, wrap: [bool; 2]) -> io::Result<()> {
    let mut planes = picture.planes();
    let [red, green, blue, alpha] = planes.split();
    if alpha.iter().all(|&alpha| alpha > 0.0) || !alpha.iter().any(|&alpha| alpha > 0.0) {
        return Ok(());
    }
    let height = alpha.len() / width;
    let mut nearest = steps_down(alpha, width, wrap[1])?;
    nearest.par_chunks_mut(width).enumerate().for_each(|(y, row)| settle(row, y, height, wrap[0]));
    [red, green, blue].into_par_iter().for_each(|plane| {
        nearest
            .iter()
            .enumerate()
            .for_each(|(pixel, &source)| plane[pixel] = plane[source as usize]);
    });
    Ok(())
}

/// For each pixel, how far down the nearest one that shows in its column is.
fn steps_down(alpha: &[f32], width: usize, wraps: bool) -> io::Result<Vec<i64>> {
    let (mut steps, height) = (room::filled(NONE, alpha.len())?, (alpha.len() / width) as i64);
    for direction in [1, -1] {
        let mut last_seen = vec![None; width];
        // A lap before the first row finds what lies across the border.
        for step in if wraps { -height } else { 0 }..height {
            let y = if direction == 1 { step } else { height - 1 - step };
            let start = y.rem_euclid(height) as usize * width;
            for (x, seen) in last_seen.iter_mut().enumerate() {
                if alpha[start + x] > 0.0 {
                    *seen = Some(y);
                }
                if let Some(seen) = seen.filter(|seen| (seen - y).abs() < steps[start + x].abs()) {
                    steps[start + x] = seen - y;
                }
            }
        }
    }
    Ok(steps)
}

/// The nearest pixel of a column, and the first `x` of the row that has none nearer.
#[derive(Clone, Copy)]
struct Site {
    x: i64,
    down: i64,
    from: i64,
}

/// Turns the steps down of row `y` into the index of each pixel's nearest.
fn settle(row: &mut [i64], y: usize, height: usize, wraps: bool) {
    let width = row.len() as i64;
    let reach = if wraps { width / 2 + 1 } else { 0 };
    let mut envelope: Vec<Site> = Vec::new();
    for x in -reach..width + reach {
        let (down, mut from) = (row[x.rem_euclid(width) as usize], i64::MIN);
        if down == NONE {
            continue;
        }
        while let Some(last) = envelope.last() {
            let lead = x * x + down * down - last.x * last.x - last.down * last.down;
            from = lead.div_euclid(2 * (x - last.x)) + 1;
            if from > last.from {
                break;
            }
            envelope.pop();
        }
        envelope.push(Site { x, down, from });
    }
    let mut site = 0;
    for (x, out) in (0..).zip(row) {
        while envelope.get(site + 1).is_some_and(|next| next.from <= x) {
            site += 1;
        }
        let Site { x, down, .. } = envelope[site];
        *out = (y as i64 + down).rem_euclid(height as i64) * width + x.rem_euclid(width);
    }
}
