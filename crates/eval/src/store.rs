//! Results that outlive the process.

use texgraph_node::engine::{Key, Patch, Step};
use texgraph_node::{Format, Rect};

/// A sample that takes fewer nanoseconds than this is made about as quickly as it is read back.
const WORTH_FROM: f32 = 8.0;

/// A second, slower cache, for costly results alone.
pub trait Store: Send + Sync {
    /// What was saved under `key` for just these rectangles, if it is there and sound.
    fn load(&self, key: Key, format: Format, rects: &[Rect]) -> Option<Vec<Patch>>;

    /// Keeps a result if it can. A failure must not fail the render.
    fn save(&self, key: Key, patches: &[Patch]);
}

pub(crate) fn is_worth_storing(step: &Step) -> bool {
    step.cost >= WORTH_FROM * step.format.channels() as f32
}
