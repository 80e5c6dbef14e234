//! The nearest of many points to each pixel of a row, in linear time.

/// The lower envelope of the parabolas `(x - column)² + gap²`, after Felzenszwalb and Huttenlocher.
#[derive(Default)]
pub struct Envelope(Vec<Parabola>);

struct Parabola {
    column: f64,
    /// Its value at x = 0.
    intercept: f64,
    /// Where it becomes the lowest.
    from: f64,
}

/// A gap of this many pixels means that a column has no point.
pub const EMPTY: f32 = 1e9;

impl Envelope {
    /// Each column has a point that is its `gaps` away from the row. For each pixel, calls `found`
    /// with its column, that of the nearest point, and the squared distance; never if there is none.
    pub fn nearest(&mut self, gaps: &[f32], wraps: bool, mut found: impl FnMut(usize, usize, f32)) {
        let width = gaps.len();
        // Going round, the nearest copy of a point is at most half a row away.
        let margin = if wraps { width.div_ceil(2) } else { 0 };
        self.0.clear();
        let round = gaps[width - margin..].iter().chain(gaps).chain(&gaps[..margin]);
        for (index, &gap) in round.enumerate().filter(|&(_, &gap)| gap < EMPTY) {
            self.add(index as f64 - margin as f64, gap.into());
        }
        let Some(last) = self.0.len().checked_sub(1) else { return };
        let mut lowest = 0;
        for x in 0..width {
            let at = x as f64;
            while lowest < last && self.0[lowest + 1].from < at {
                lowest += 1;
            }
            let Parabola { column, intercept, .. } = self.0[lowest];
            let column_in_row = match column as isize {
                before @ ..0 => width - before.unsigned_abs(),
                after if after as usize >= width => after as usize - width,
                within => within as usize,
            };
            found(x, column_in_row, (at * (at - 2.0 * column) + intercept).max(0.0) as f32);
        }
    }

    fn add(&mut self, column: f64, gap: f64) {
        let (intercept, mut from) = (column * column + gap * gap, f64::MIN);
        while let Some(last) = self.0.last() {
            from = (intercept - last.intercept) / (2.0 * (column - last.column));
            if from > last.from {
                break;
            }
            self.0.pop();
        }
        self.0.push(Parabola { column, intercept, from });
    }
}
