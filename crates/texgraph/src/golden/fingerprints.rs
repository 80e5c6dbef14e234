//! A hash of each node's picture, kept so that a failure can be traced to where it starts.
//!
//! A line is a hash, the case, the node's kind and its name if it has one, between tabs. A node
//! without a name is known by its picture alone, so moving nodes about changes nothing.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::{Evaluator, NodeInfo, Program, RenderError, Request, Texture};

/// The pixels of the nodes that are held at once.
const BATCH_PIXELS: usize = 1 << 23;

/// The hash of each node that an output needs.
pub(super) struct Current<'a> {
    program: &'a Program,
    hashes: HashMap<usize, String>,
}

pub(super) fn hash(texture: &Texture) -> String {
    texgraph_node::engine::digest(texture)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The name by which a node is known across edits.
fn name(node: &NodeInfo) -> String {
    node.name
        .as_ref()
        .filter(|_| node.parent.is_none())
        .map_or(String::new(), |name| format!("{name:?}"))
}

impl<'a> Current<'a> {
    pub fn of(
        program: &'a Program,
        nodes: &[usize],
        evaluator: &Evaluator,
    ) -> Result<Self, RenderError> {
        let mut hashes = HashMap::new();
        for batch in nodes.chunks((BATCH_PIXELS / program.frame().rect().area()).max(1)) {
            let render = evaluator.render(
                program,
                &batch.iter().copied().fold(Request::default(), Request::node_at),
            )?;
            hashes.extend(
                batch.iter().copied().zip(render.textures.iter().map(|(_, texture)| hash(texture))),
            );
        }
        Ok(Self { program, hashes })
    }

    pub fn lines(&self, case: &str) -> BTreeSet<String> {
        let line = |(&node, hash): (&usize, &String)| {
            let node = &self.program.nodes()[node];
            format!("{hash}\t{case:?}\t{}\t{}", node.kind, name(node)).trim_end().to_owned()
        };
        self.hashes.iter().map(line).collect()
    }

    /// Follows changed pictures upstream from `output`, to a node whose inputs are as they were.
    pub fn first_changed(&self, stored: &Stored, output: usize) -> Option<&NodeInfo> {
        let nodes = self.program.nodes();
        let changed = |&node: &usize| match stored.by_name.get(&*name(&nodes[node])) {
            Some(&hash) => hash != self.hashes[&node],
            None => !stored.has(&self.hashes[&node]),
        };
        let upstream = |&node: &usize| nodes[node].inputs.iter().copied().find(changed);
        std::iter::successors(Some(output).filter(changed), upstream)
            .last()
            .map(|node| &nodes[node])
    }
}

/// What a fingerprints file says of one case.
pub(super) struct Stored<'a> {
    hashes: HashSet<&'a str>,
    by_name: HashMap<&'a str, &'a str>,
}

impl<'a> Stored<'a> {
    /// `None` if it says nothing.
    pub fn parse(text: &'a str, case: &str) -> Option<Self> {
        let (mut stored, case) =
            (Self { hashes: HashSet::new(), by_name: HashMap::new() }, format!("{case:?}"));
        for line in text.lines() {
            if let [hash, own_case, _kind, name @ ..] = &line.split('\t').collect::<Vec<_>>()[..]
                && *own_case == case
            {
                stored.hashes.insert(hash);
                stored.by_name.extend(name.first().map(|&name| (name, *hash)));
            }
        }
        (!stored.hashes.is_empty()).then_some(stored)
    }

    pub fn has(&self, hash: &str) -> bool {
        self.hashes.contains(hash)
    }
}
