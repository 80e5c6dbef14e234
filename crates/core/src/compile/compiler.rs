//! Builds the entries of a document, and of those it uses, into one list of steps.

use std::collections::HashMap;

use super::builder::{Builder, Signal};
use super::files::Files;
use super::params::Params;
use crate::graph::{Body, Document};
use crate::program::{Key, NodeInfo, Step};
use crate::syntax::{Fault, Name, Shape, Syntax};
use crate::{Diagnostic, Diagnostics, Frame, Graph, Loader, Program};

pub(super) struct Compiler {
    pub loader: Loader,
    pub frame: Frame,
    pub steps: Vec<Step>,
    pub by_key: HashMap<Key, usize>,
    pub nodes: Vec<NodeInfo>,
    pub files: Files,
    pub errors: Diagnostics,
    pub warnings: Vec<Diagnostic>,
    /// Set once the node limit has been reported, to end the work at every level of `Use`.
    exhausted: bool,
}

/// One use of a document.
pub(super) struct Scope<'a> {
    pub document: &'a Document,
    pub params: &'a Params,
    pub seed: u64,
    /// The `Use` node that it is for.
    pub parent: Option<usize>,
}

impl Compiler {
    pub fn new(graph: &Graph, frame: Frame, errors: Diagnostics) -> Self {
        Self {
            loader: graph.loader.clone(),
            frame,
            steps: Vec::new(),
            by_key: HashMap::new(),
            nodes: Vec::new(),
            files: Files::new(graph),
            errors,
            warnings: Vec::new(),
            exhausted: false,
        }
    }

    /// The result of each entry; `None` where an error stood in the way. The named nodes in
    /// `replaced` are not built.
    pub fn document(&mut self, scope: &Scope, replaced: &[(usize, Signal)]) -> Vec<Option<Signal>> {
        let document = scope.document;
        let mut signals = vec![None; document.entries.len()];
        let mut skipped = vec![false; signals.len()];
        for &(entry, signal) in replaced {
            (signals[entry], skipped[entry]) = (Some(signal), true);
        }
        for &index in &document.order {
            let entry = &document.entries[index];
            if self.exhausted || self.errors.is_full() {
                break;
            }
            let limit = self.loader.limits.nodes;
            if self.nodes.len() >= limit {
                let message = format!("`Use` expands the graph past the limit of {limit} nodes");
                self.errors.report(&document.file, Fault::new(&entry.span, message));
                self.exhausted = true;
                break;
            }
            if skipped[entry.owner] {
                continue;
            }
            signals[index] = match &entry.body {
                Body::Broken => None,
                Body::Input(Syntax { shape: Shape::Link(target), .. }) => signals[*target],
                Body::Input(constant) => {
                    Builder::new(self, scope, index, "Constant").build_constant(constant)
                }
                Body::Node(declaration, given) => {
                    Builder::new(self, scope, index, declaration.name).build_node(
                        declaration,
                        given,
                        &signals,
                    )
                }
            };
        }
        signals
    }

    pub fn finish(
        self,
        document: &Document,
        signals: &[Option<Signal>],
        seed: u64,
        animated: bool,
    ) -> Result<Program, Diagnostics> {
        let nodes_of = |names: &[Name], first: usize| -> Option<Vec<(String, usize)>> {
            let pairs = names.iter().zip(&signals[first..]);
            pairs.map(|(name, &signal)| Some((name.text.clone(), signal?.node))).collect()
        };
        let named = nodes_of(&document.named, 0);
        let outputs = nodes_of(&document.outputs, document.named.len());
        let (Some(named), Some(outputs), true) = (named, outputs, self.errors.is_empty()) else {
            return Err(self.errors);
        };
        Ok(Program {
            frame: self.frame,
            seed,
            steps: self.steps,
            nodes: self.nodes,
            outputs,
            named,
            files: self.files.read,
            warnings: self.warnings,
            unused: Vec::new(),
            animated,
        })
    }
}
