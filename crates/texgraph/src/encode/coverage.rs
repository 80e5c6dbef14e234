//! Alpha coverage in mipmaps: averaging thins out what an alpha test lets through, so each level's
//! alpha is bent until the same share of it passes as of the full picture.

use std::io;

use super::dither::bayer_rank;
use crate::room;

/// Alphas end up this far from the cutoff, so that filtering puts an edge between two texels and
/// not on one of them.
const MARGIN: u8 = 8;
/// Of the longest side of a DDS.
const SIDE_BITS: u32 = 16;

/// How many of these RGBA pixels have at least this alpha.
pub(super) fn passing(rgba: &[u8], cutoff: u8) -> usize {
    rgba.as_chunks::<4>().0.iter().filter(|pixel| pixel[3] >= cutoff).count()
}

/// Makes the most opaque `share` of a level pass. Among equals, which is all that is left of a
/// pattern finer than the level, those that pass are spread evenly. Clear pixels stay clear.
pub(super) fn keep(rgba: &mut [u8], width: usize, cutoff: u8, share: f64) -> io::Result<()> {
    let wanted = ((share * (rgba.len() / 4) as f64).round() as usize).min(passing(rgba, 1));
    if wanted == passing(rgba, cutoff) {
        return Ok(());
    }
    let (pixels, mut counts) = (rgba.as_chunks_mut::<4>().0, [0; 256]);
    pixels.iter().for_each(|pixel| counts[usize::from(pixel[3])] += 1);
    // All that is above the pivot passes, and `spare` of what is equal to it.
    let (mut pivot, mut spare) = (u8::MAX, wanted);
    while counts[usize::from(pivot)] <= spare && pivot > 1 {
        (pivot, spare) = (pivot - 1, spare - counts[usize::from(pivot)]);
    }
    let rank = |index: usize| bayer_rank(index % width, index / width, SIDE_BITS) as u32;
    let mut ranks = room::with_capacity(counts[usize::from(pivot)])?;
    ranks.extend((0..pixels.len()).filter(|&index| pixels[index][3] == pivot).map(rank));
    let first_out = (spare < ranks.len()).then(|| *ranks.select_nth_unstable(spare).1);

    let (below, above) = ((cutoff - 1).saturating_sub(MARGIN), cutoff.saturating_add(MARGIN));
    let scaled =
        |part: u8, of: u8, to: u8| (u16::from(part) * u16::from(to) / u16::from(of.max(1))) as u8;
    for (index, [.., alpha]) in pixels.iter_mut().enumerate() {
        let passes = *alpha > pivot
            || (*alpha == pivot && first_out.is_none_or(|first_out| rank(index) < first_out));
        *alpha = if passes {
            u8::MAX - scaled(u8::MAX - *alpha, u8::MAX - pivot, u8::MAX - above)
        } else {
            scaled(*alpha, pivot, below)
        };
    }
    Ok(())
}
