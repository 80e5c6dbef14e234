//! Cutting a large render into bands of rows that fit in memory.

use texgraph_core::{Program, Rect};

use crate::{Evaluator, RenderError, Request};

/// Bands have a multiple of this many rows, but for the last.
pub const BAND_ROWS: usize = 64;

impl Evaluator {
    /// Cuts what `request` asks for into regions, from the top down, that each take about `target`
    /// bytes, counting the textures of the band before as still held.
    ///
    /// Bands compute their shared margins twice, so they grow past the target where margins are
    /// wide, as far as the memory limit allows. A whole-frame node makes it all one band.
    pub fn bands(
        &self,
        program: &Program,
        request: &Request,
        target: usize,
    ) -> Result<Vec<Rect>, RenderError> {
        let (rect, targets) = (request.rect(program)?, request.targets(program)?);
        let whole = self.peak_bytes(program, request)?;
        let is_framed = targets.iter().any(|&(_, node)| program.nodes()[node].framed_by.is_some());
        if whole <= target.min(self.limit()) || is_framed || rect.height <= BAND_ROWS {
            return self.admit(whole).map(|()| vec![rect]);
        }
        let channels: usize =
            targets.iter().map(|&(_, node)| program.format(node).channels()).sum();
        let peak = |rows: usize| -> Result<usize, RenderError> {
            let band = Rect { height: rows, ..rect };
            let at = |top: usize| {
                self.peak_bytes(program, &request.clone().region(band.shift(0, top as i64)))
            };
            // Four bytes for each sample of the band before, and two once it is encoded.
            let held = band.area().saturating_mul(channels * 6);
            Ok(at(0)?.max(at((rect.height - rows) / 2)?).saturating_add(held))
        };
        let least = peak(BAND_ROWS)?;
        self.admit(least.min(whole))?;
        let allowed = target.max(least.saturating_mul(2)).min(self.limit());
        if whole <= allowed {
            return Ok(vec![rect]);
        }
        let (mut fits, mut too_many) = (1, rect.height.div_ceil(BAND_ROWS));
        while too_many - fits > 1 {
            let middle = fits.midpoint(too_many);
            *(if peak(middle * BAND_ROWS)? <= allowed { &mut fits } else { &mut too_many }) =
                middle;
        }
        let (rows, end) = (fits * BAND_ROWS, rect.rows().end);
        Ok(rect
            .rows()
            .step_by(rows)
            .map(|top| Rect::spanning(rect.columns(), top..end.min(top + rows as i64)))
            .collect())
    }
}
