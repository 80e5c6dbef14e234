//! A compiled graph: steps with kernels, in an order in which they can run.

use std::path::PathBuf;

use crate::kernel::{Border, PlanesMut, Tile, Whole};
use crate::{Diagnostic, Format, Frame, Location, Rect, Texture};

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

/// A node of the graph, or a constant used as one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeInfo {
    /// The operation, such as `Blur`.
    pub kind: &'static str,
    /// Its name under `nodes`, if it has one there.
    pub name: Option<String>,
    /// Where it is written.
    pub location: Location,
    /// The `Use` node that brought it in, if it is from another file.
    pub parent: Option<usize>,
    /// The nodes that it reads.
    pub inputs: Vec<usize>,
    /// The step that gives its result.
    #[doc(hidden)]
    pub step: usize,
    /// Whether it equals an earlier node, whose steps it shares.
    #[doc(hidden)]
    pub duplicate: bool,
    /// A node, itself or upstream, that needs the whole frame and so has nothing beyond it.
    #[doc(hidden)]
    pub framed_by: Option<usize>,
    /// For each axis, the first node that keeps the result from tiling.
    pub seams: [Option<usize>; 2],
}

impl std::fmt::Display for NodeInfo {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.name {
            Some(name) => write!(f, "{} {name:?} at {}", self.kind, self.location),
            None => write!(f, "{} at {}", self.kind, self.location),
        }
    }
}

/// A validated graph at one size and seed, with its parameters settled.
pub struct Program {
    pub(crate) frame: Frame,
    pub(crate) seed: u64,
    pub(crate) steps: Vec<Step>,
    pub(crate) nodes: Vec<NodeInfo>,
    pub(crate) outputs: Vec<(String, usize)>,
    pub(crate) named: Vec<(String, usize)>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) unused: Vec<Diagnostic>,
    pub(crate) animated: bool,
}

impl Program {
    /// The size, and the axes that wrap.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// The graph's seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Every node, including those that no output needs.
    pub fn nodes(&self) -> &[NodeInfo] {
        &self.nodes
    }

    /// Each output's name and node, the main output first.
    pub fn outputs(&self) -> &[(String, usize)] {
        &self.outputs
    }

    /// Each name under `nodes`, with its node.
    pub fn named(&self) -> &[(String, usize)] {
        &self.named
    }

    /// The channels that a node gives.
    ///
    /// # Panics
    /// If there is no node with that index.
    pub fn format(&self, node: usize) -> Format {
        self.steps[self.nodes[node].step].format
    }

    /// The images and other graphs that were read.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// What looks wrong but does not stop a render.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// A warning for each parameter that is never used, and each named node that no output needs.
    pub fn unused(&self) -> &[Diagnostic] {
        &self.unused
    }

    /// The steps, each after its inputs. No two have the same key.
    #[doc(hidden)]
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Whether this is one frame of several, so that what does not vary is worth keeping.
    #[doc(hidden)]
    pub fn is_animated(&self) -> bool {
        self.animated
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut program = f.debug_struct("Program");
        program.field("frame", &self.frame).field("outputs", &self.outputs).finish_non_exhaustive()
    }
}
