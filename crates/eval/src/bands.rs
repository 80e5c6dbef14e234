//! Cutting a large render into bands of rows that fit in memory.

use texgraph_lang::{Compiled, Program};
use texgraph_node::Rect;

use crate::{Evaluator, RenderError, Request, RequestExt};

/// Bands have a multiple of this many rows, but for the last.
pub const BAND_ROWS: usize = 64;

/// Bands this small come from memory that is recycled and still in the processor's cache.
const QUICK_BYTES: usize = 16 << 20;
/// Quick bands are worth this much work on their margins.
const MOST_OVERHEAD: f64 = 1.12;

/// Cuts what `request` asks for into regions, from the top down, that each take at most about
/// `target` bytes, counting the textures of the band before as still held.
///
/// Bands compute their shared margins twice. So they grow past the target where margins are
/// wide, as far as the memory limit allows, and are smaller where that is quicker. A
/// whole-frame node makes it all one band.
pub fn bands(
    evaluator: &Evaluator,
    program: &Program,
    request: &Request,
    target: usize,
) -> Result<Vec<Rect>, RenderError> {
    let (rect, targets) = (request.rect(program)?, request.targets(program)?);
    let (whole, whole_work) = evaluator.estimate(program, request)?;
    let is_framed = targets.iter().any(|&(_, node)| program.result(node).framed_by.is_some());
    // A cache is of use only to a render that asks for the same region.
    let small_enough = if evaluator.caches() { target } else { target.min(QUICK_BYTES) }
        .min(evaluator.limit(request));
    if whole <= small_enough || is_framed || rect.height <= BAND_ROWS {
        return evaluator.admit(program, request, whole).map(|()| vec![rect]);
    }
    let channels: usize = targets.iter().map(|&(_, node)| program.format(node).channels()).sum();
    // The peak of bands of this many rows, and their work against that of the whole.
    let estimate = |rows: usize| -> Result<(usize, f64), RenderError> {
        let band = Rect { height: rows, ..rect };
        let at = |top: usize| {
            evaluator.estimate(program, &request.clone().region(band.shift(0, top as i64)))
        };
        let (first, middle) = (at(0)?, at((rect.height - rows) / 2)?);
        // Four bytes for each sample of the band before, and two once it is encoded.
        let held = band.area().saturating_mul(channels * 6);
        Ok((
            first.0.max(middle.0).saturating_add(held),
            middle.1 * rect.height as f64 / rows as f64 / whole_work,
        ))
    };
    let least = estimate(BAND_ROWS)?.0;
    evaluator.admit(program, request, least.min(whole))?;
    let allowed = target.max(least.saturating_mul(2)).min(evaluator.limit(request));
    // Grows the bands, by a step of about a half, until they are worth their margins.
    let (mut rows, mut next) = (BAND_ROWS, BAND_ROWS);
    while next < rect.height {
        let (peak, overhead) = estimate(next)?;
        if peak > allowed {
            break;
        }
        (rows, next) = (next, (next + next / 2).next_multiple_of(BAND_ROWS));
        if peak > small_enough && overhead <= MOST_OVERHEAD {
            return Ok(cut(rect, rows));
        }
    }
    Ok(cut(rect, if whole <= allowed { rect.height } else { rows }))
}

fn cut(rect: Rect, rows: usize) -> Vec<Rect> {
    let band =
        |top: i64| Rect::spanning(rect.columns(), top..rect.rows().end.min(top + rows as i64));
    rect.rows().step_by(rows).map(band).collect()
}
