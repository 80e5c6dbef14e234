//! The nodes that a graph may use.

use std::sync::Arc;

use super::Declaration;

/// A list of node declarations, by family. Clones are cheap.
#[derive(Clone, Debug, Default)]
pub struct NodeSet(Arc<Vec<Arc<Declaration>>>);

impl NodeSet {
    /// Every node.
    pub fn iter(&self) -> impl Iterator<Item = &Declaration> {
        self.0.iter().map(|node| &**node)
    }

    /// The node with this name.
    pub fn get(&self, name: &str) -> Option<&Arc<Declaration>> {
        self.0.iter().find(|node| node.name == name)
    }

    /// Help for a name that is no node's.
    pub fn hint(&self, name: &str) -> String {
        let names: Vec<&str> = self.iter().map(|node| node.name).collect();
        match crate::suggest::nearest(name, &names) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "`texgraph nodes` lists them all".to_owned(),
        }
    }

    /// Adds a node, in place of any with the same name.
    pub fn add(&mut self, family: &'static str, declaration: Declaration) {
        let nodes = Arc::make_mut(&mut self.0);
        nodes.retain(|node| node.name != declaration.name);
        nodes.push(Arc::new(Declaration { family, ..declaration }));
    }
}
