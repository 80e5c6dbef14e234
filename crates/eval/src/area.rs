//! The pixels that are needed of a step.

use texgraph_node::api::Border;
use texgraph_node::engine::{self, Input, Step, Work};
use texgraph_node::{Frame, Rect};

/// Past this many rectangles, the two that waste least are joined.
const MOST_RECTS: usize = 16;

/// A few rectangles, which may overlap. On a wrapped axis they lie inside the frame.
///
/// One bounding box would not do: a strip across a seam has two ends, and a far translation in an
/// endless world reads a place with nothing wanted in between.
#[derive(Clone, Debug, Default)]
pub(crate) struct Area(Vec<Rect>);

impl Area {
    pub fn rects(&self) -> &[Rect] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pixels(&self) -> usize {
        self.0.iter().map(|rect| rect.area()).fold(0, usize::saturating_add)
    }

    /// Whether each rectangle lies inside one of `others`.
    pub fn is_within(&self, others: impl Iterator<Item = Rect> + Clone) -> bool {
        self.0.iter().all(|&rect| others.clone().any(|other| other.contains(rect)))
    }

    /// Adds whatever shows in `rect` through `borders`.
    pub fn add_shown(&mut self, rect: Rect, frame: Frame, borders: [Border; 2]) {
        let columns = engine::footprint(borders[0], rect.columns(), frame.width);
        for rows in engine::footprint(borders[1], rect.rows(), frame.height) {
            for columns in &columns {
                self.add(Rect::spanning(columns.clone(), rows.clone()));
            }
        }
    }

    /// Adds what `step` reads of one input, which is on `frame`, to compute `area`.
    pub fn add_read(&mut self, step: &Step, input: &Input, frame: Frame, area: &Self) {
        for &rect in area.rects() {
            match (&step.work, &input.around) {
                (Work::Whole(_), _) => self.add(frame.rect()),
                (_, Some((reach, borders))) => self.add_shown(reach(rect), frame, *borders),
                (_, None) => self.add(rect),
            }
        }
    }

    pub fn add(&mut self, mut rect: Rect) {
        while let Some(index) = self.0.iter().position(|&other| waste(rect, other) <= 0.1) {
            rect = rect.hull(self.0.swap_remove(index));
        }
        if self.0.len() == MOST_RECTS {
            let by_waste =
                |&a: &usize, &b: &usize| waste(rect, self.0[a]).total_cmp(&waste(rect, self.0[b]));
            let nearest = self.0.swap_remove((0..MOST_RECTS).min_by(by_waste).unwrap_or(0));
            return self.add(rect.hull(nearest));
        }
        self.0.push(rect);
    }
}

/// How much more work the hull is than the two apart, as a share of that.
fn waste(a: Rect, b: Rect) -> f64 {
    let pixels = |rect: Rect| rect.width as f64 * rect.height as f64;
    pixels(a.hull(b)) / (pixels(a) + pixels(b)) - 1.0
}
