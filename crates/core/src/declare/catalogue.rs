//! The nodes that a graph may use.

use std::sync::{Arc, LazyLock};

use super::Declaration;

/// A list of node declarations, by family.
#[derive(Clone, Debug)]
pub struct Catalogue(Arc<Vec<Arc<Declaration>>>);

impl Catalogue {
    /// The nodes that come with texgraph.
    pub fn built_in() -> &'static Self {
        static BUILT_IN: LazyLock<Catalogue> = LazyLock::new(|| {
            let mut catalogue = Catalogue(Arc::default());
            for (family, declarations) in crate::nodes::families() {
                declarations.into_iter().for_each(|node| catalogue.add(family, node));
            }
            catalogue
        });
        &BUILT_IN
    }

    /// Every node.
    pub fn iter(&self) -> impl Iterator<Item = &Declaration> {
        self.0.iter().map(|node| &**node)
    }

    /// The node with this name.
    pub fn get(&self, name: &str) -> Option<&Declaration> {
        self.shared(name).map(|node| &**node)
    }

    /// Help for a name that is no node's.
    #[doc(hidden)]
    pub fn hint(&self, name: &str) -> String {
        let names: Vec<&str> = self.iter().map(|node| node.name).collect();
        match crate::suggest::nearest(name, &names) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "`texgraph nodes` lists them all".to_owned(),
        }
    }

    pub(crate) fn shared(&self, name: &str) -> Option<&Arc<Declaration>> {
        self.0.iter().find(|node| node.name == name)
    }

    pub(crate) fn add(&mut self, family: &'static str, declaration: Declaration) {
        let nodes = Arc::make_mut(&mut self.0);
        nodes.retain(|node| node.name != declaration.name);
        nodes.push(Arc::new(Declaration { family, ..declaration }));
    }
}
