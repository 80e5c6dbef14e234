//! What to render.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use texgraph_lang::{Compiled, Program};
use texgraph_node::api::hint;
use texgraph_node::{Axis, Rect};

use crate::RenderError;

/// Out to here, `f64` places a pixel to a few ten-thousandths of its width.
const FARTHEST: i64 = 1 << 40;

/// Stops a render from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes the render give up at its next tile.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
enum Target {
    Output(String),
    Named(String),
    Index(usize),
}

/// Which pixels of a program to render. The default is all of every output.
#[derive(Clone, Default)]
pub struct Request {
    targets: Vec<Target>,
    region: Option<Rect>,
    pub(crate) reserved: usize,
    pub(crate) cancel: Cancel,
    pub(crate) progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Request {
    /// Asks for an output. Once anything is asked for, the other outputs are left out.
    pub fn output(self, name: impl Into<String>) -> Self {
        self.target(Target::Output(name.into()))
    }

    /// Asks for a node by its name under `nodes`.
    pub fn node(self, name: impl Into<String>) -> Self {
        self.target(Target::Named(name.into()))
    }

    /// Asks for a node by its index in [`Program::nodes`].
    pub fn node_at(self, index: usize) -> Self {
        self.target(Target::Index(index))
    }

    /// Asks for these pixels alone. They may lie outside the frame.
    pub fn region(self, region: Rect) -> Self {
        Self { region: Some(region), ..self }
    }

    /// Lets `cancel` stop the render.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Has the worker threads call `progress` with the share of the work done, from 0 to 1.
    pub fn progress(self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }

    fn target(mut self, target: Target) -> Self {
        self.targets.push(target);
        self
    }
}

/// What an export asks of a request. `texgraph` does not export it, and so does not promise it.
pub trait RequestExt {
    /// Counts this many bytes, which the caller holds meanwhile, against the memory limit.
    fn reserve(self, bytes: usize) -> Self;

    /// The name and node of each texture that a render of `program` would give.
    fn targets(&self, program: &Program) -> Result<Vec<(String, usize)>, RenderError>;

    /// The pixels that a render of `program` would give.
    fn rect(&self, program: &Program) -> Result<Rect, RenderError>;
}

impl RequestExt for Request {
    fn reserve(self, bytes: usize) -> Self {
        Self { reserved: bytes, ..self }
    }

    fn targets(&self, program: &Program) -> Result<Vec<(String, usize)>, RenderError> {
        if self.targets.is_empty() {
            return Ok(program.outputs().to_vec());
        }
        let find = |what, plural, known: &[(String, usize)], name: &String| {
            known.iter().find(|(known, _)| known == name).cloned().ok_or_else(|| {
                let hint = hint(name, plural, known.iter().map(|(known, _)| known.as_str()));
                RenderError::Unknown { what, name: name.clone(), hint }
            })
        };
        let resolve = |target: &Target| match target {
            Target::Output(name) => find("output", "outputs", program.outputs(), name),
            Target::Named(name) => find("node", "named nodes", program.named(), name),
            &Target::Index(index) if index < program.nodes().len() => {
                Ok((index.to_string(), index))
            }
            Target::Index(index) => Err(RenderError::Unknown {
                what: "node",
                name: index.to_string(),
                hint: format!("it has {} nodes", program.nodes().len()),
            }),
        };
        self.targets.iter().map(resolve).collect()
    }

    fn rect(&self, program: &Program) -> Result<Rect, RenderError> {
        let region = self.region.unwrap_or(program.frame().rect());
        let fits = |start: i64, len: usize| {
            start.unsigned_abs() <= FARTHEST as u64 && (1..=FARTHEST as u64).contains(&(len as u64))
        };
        if !fits(region.x, region.width) || !fits(region.y, region.height) {
            return Err(RenderError::BadRegion { limit: FARTHEST });
        }
        let frame = program.frame();
        let leaves = |axis| !frame.rect().contains(frame.rect().with(axis, region.along(axis)));
        if Axis::BOTH.into_iter().any(|axis| !frame.wraps(axis) && leaves(axis)) {
            for (_, node) in self.targets(program)? {
                if let Some(whole) = program.result(node).framed_by {
                    return Err(RenderError::OutsideFrame {
                        node: program.nodes()[whole].to_string(),
                    });
                }
            }
        }
        Ok(region)
    }
}

impl std::fmt::Debug for Request {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut request = f.debug_struct("Request");
        request
            .field("targets", &self.targets)
            .field("region", &self.region)
            .finish_non_exhaustive()
    }
}
