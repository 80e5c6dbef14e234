//! Kernels, with what each reads and costs.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::Arc;

use crate::kernel::{Border, Sibling, Tile, Whole};
use crate::{Format, Frame, PlanesMut, Rect, Texture};

/// A hash of everything that a step's pixels depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key(pub [u8; 32]);

/// The rectangle of an input that is needed for a rectangle of the output.
pub type Reach = Box<dyn Fn(Rect) -> Rect + Send + Sync>;

/// Computes one tile.
pub type TileKernel = Box<dyn Fn(&Tile<'_>, &mut PlanesMut<'_>) + Send + Sync>;

/// Computes the whole frame.
pub type WholeKernel = Box<dyn Fn(&Whole<'_>, &mut PlanesMut<'_>) + Send + Sync>;

/// What a step does.
pub enum Work {
    /// Computes any rectangle, a tile at a time.
    Tiles(TileKernel),
    /// Computes the frame from the whole of its inputs.
    Whole(WholeKernel),
    /// Nothing: the pixels of its frame are given.
    Given(Texture),
}

/// What sibling steps have in common: their node's settings, and the types of kernel and part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Group(pub(crate) Key, pub(crate) TypeId);

/// Computes one tile of any steps of one group.
pub type JointKernel = Box<dyn Fn(Vec<Sibling<'_, dyn Any>>) + Send + Sync>;

/// How a step of tiles is computed along with its siblings. The pixels are those it has alone.
pub struct Joint {
    /// The steps with an equal one are its siblings.
    pub group: Group,
    /// That of any sibling serves for all.
    pub kernel: JointKernel,
    pub(crate) part: Arc<dyn Any + Send + Sync>,
}

/// How a step reads another.
pub struct Input {
    /// The index of the other step.
    pub step: usize,
    /// The rectangle it reads and what lies beyond the frame, or `None` for the same pixel.
    pub around: Option<(Reach, [Border; 2])>,
}

/// One kernel. A node compiles to one or more.
#[non_exhaustive]
pub struct Step {
    /// Equal keys mean equal pixels.
    pub key: Key,
    /// Its channels.
    pub format: Format,
    /// Its grid of pixels: the graph's, or a coarser one inside a node.
    pub frame: Frame,
    /// Earlier steps that it reads.
    pub inputs: Vec<Input>,
    /// The kernel.
    pub work: Work,
    /// The way to share its work, if it has one.
    pub joint: Option<Joint>,
    /// Roughly the nanoseconds that a pixel takes, for deciding what to cache.
    pub cost: f32,
    /// The planes of working space that a whole-frame kernel takes.
    pub working_planes: usize,
    /// Whether it does much work on a margin round each tile, so that larger tiles pay.
    pub large_tiles: bool,
    /// Whether its kernel gives only finite samples, and is quick on strips of any width.
    pub in_place: bool,
    /// Whether it depends on `$time`.
    pub varying: bool,
    /// The index of the first node that needed it.
    pub node: usize,
}

impl Step {
    /// One that reads nothing and costs nothing, and has yet to be given its key.
    pub(crate) fn new(format: Format, frame: Frame, node: usize, work: Work) -> Self {
        Self {
            key: Key([0; 32]),
            format,
            frame,
            inputs: Vec::new(),
            work,
            joint: None,
            cost: 0.0,
            working_planes: 0,
            large_tiles: false,
            in_place: false,
            varying: false,
            node,
        }
    }
}

/// The steps of a graph so far, each after its inputs. No two have the same key.
#[derive(Default)]
pub struct Steps {
    list: Vec<Step>,
    by_key: HashMap<Key, usize>,
    /// For a graph that is only being checked: how many steps were passed over.
    skipped: Option<usize>,
}

impl Steps {
    /// A list that keeps no kernel and works out no key.
    pub fn discarding() -> Self {
        Self { skipped: Some(0), ..Self::default() }
    }

    /// The steps that were kept.
    pub fn list(&self) -> &[Step] {
        &self.list
    }

    /// The same, for good.
    pub fn into_list(self) -> Vec<Step> {
        self.list
    }

    /// A number for a step, if steps are being discarded.
    pub(crate) fn skip(&mut self) -> Option<usize> {
        self.skipped.as_mut().map(|count| std::mem::replace(count, *count + 1))
    }

    /// The index of the step with that key, which is `step` if there was none.
    pub(crate) fn add(&mut self, step: Step) -> usize {
        let index = *self.by_key.entry(step.key).or_insert(self.list.len());
        match self.list.get_mut(index) {
            Some(first) => first.varying &= step.varying,
            None => self.list.push(step),
        }
        index
    }
}
