//! Builds a node again on another frame, with all that it is made from.

use texgraph_node::Frame;

use super::compiler::Compiler;
use super::instance::{Built, Failed, Id, Instance, Origin, Port, Recipe, Site};
use crate::Diagnostic;

impl Compiler {
    /// `id` on `frame`. A long chain of nodes takes no stack.
    pub fn resize(&mut self, id: Id, frame: Frame) -> Built {
        let mut pending = vec![id];
        while let Some(&next) = pending.last() {
            if self.on_frame(next, frame).is_some() {
                pending.pop();
                continue;
            }
            let before = pending.len();
            let parts = self.parts(next).into_iter();
            pending.extend(parts.filter(|&part| self.on_frame(part, frame).is_none()));
            if pending.len() == before {
                let built = self.rebuild(next, frame);
                self.resized.insert((next, frame), built);
            }
        }
        self.on_frame(id, frame).unwrap_or(Err(Failed))
    }

    /// `id` on `frame`, if that has been tried.
    fn on_frame(&self, id: Id, frame: Frame) -> Option<Built> {
        if self.instances[id].site.frame == frame {
            return Some(Ok(id));
        }
        self.resized.get(&(id, frame)).copied()
    }

    /// What must be on a frame before `id` can be.
    fn parts(&self, id: Id) -> Vec<Id> {
        let Instance { origin, ports, .. } = &self.instances[id];
        match origin {
            Origin::Constant(..) | Origin::Loose => Vec::new(),
            Origin::Node(recipe) => {
                Recipe::clone(recipe).inputs_mut().into_iter().map(|input| *input).collect()
            }
            Origin::Port(owner, _) => vec![*owner],
            Origin::Graph(main) => {
                let results = ports.names.iter().filter_map(|name| match ports.known[name] {
                    Port::Built(built) => built.ok(),
                    _ => None,
                });
                results.chain([*main]).collect()
            }
        }
    }

    fn rebuild(&mut self, id: Id, frame: Frame) -> Built {
        let Instance { site, seams, varies, .. } = self.instances[id];
        let (site, location) =
            (Site { frame, listed: false, ..site }, self.nodes[site.node].location.clone());
        let resized = |compiler: &Self, id| compiler.on_frame(id, frame).unwrap_or(Err(Failed));
        match self.instances[id].origin.clone() {
            Origin::Constant(value, varying) => Ok(self.uniform(value, varying, site)),
            Origin::Node(recipe) => {
                let mut recipe = Recipe::clone(&recipe);
                for input in recipe.inputs_mut() {
                    *input = resized(self, *input)?;
                }
                self.count(&location)?;
                self.run(recipe, site)
            }
            Origin::Port(owner, name) => self.port(resized(self, owner)?, &name),
            Origin::Graph(main) => {
                let (main, mut ports) = (resized(self, main)?, self.instances[id].ports.clone());
                for port in ports.known.values_mut() {
                    if let Port::Built(built) = port {
                        *built = built.and_then(|result| resized(self, result));
                    }
                }
                let (signal, origin) = (self.instances[main].signal, Origin::Graph(main));
                Ok(self.add(Instance { signal, site, seams, varies, origin, ports }, &[]))
            }
            Origin::Loose => {
                let message =
                    "this node gives a graph a picture that cannot be made at another size";
                self.errors.push(Diagnostic::error(message).at(location));
                Err(Failed)
            }
        }
    }
}
