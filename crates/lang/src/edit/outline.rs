//! The nodes and values of a graph, as its text gives them.

use std::collections::HashMap;
use std::ops::Range;

use super::{Editor, Place, kind, member, members, place, within};
use crate::syntax::{Name, Shape, Syntax};
use texgraph_node::declare::Kind;

/// What an editor shows of a graph.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outline {
    /// Those of `size`, `seed` and `wrap` that are written.
    pub settings: Vec<Setting>,
    /// The entries of `params`. A `Param(..)` is a [`Value::Map`].
    pub parameters: Vec<Setting>,
    /// Named and nested nodes, in no particular order.
    pub nodes: Vec<Node>,
    /// The outputs, the main one first.
    pub outputs: Vec<Input>,
}

/// A node that is written in the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// Where it is.
    pub place: Place,
    /// Its bytes in the text.
    pub span: Range<usize>,
    /// The operation. A name for a constant or for another name has none, and one input.
    pub kind: Option<String>,
    /// Every input that it declares, connected or not.
    pub inputs: Vec<Input>,
    /// The settings that are written.
    pub settings: Vec<Setting>,
}

impl Node {
    /// Its name under `nodes`, if it has one there.
    pub fn name(&self) -> Option<&str> {
        match &self.place[..] {
            [nodes, name] if nodes == "nodes" => Some(name),
            _ => None,
        }
    }
}

/// Somewhere that a node can be connected: an input of another node, or an output of the graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// Where it is, or would be written.
    pub place: Place,
    /// Whether the graph is broken without it.
    pub required: bool,
    /// The index of the node that it reads.
    pub source: Option<usize>,
    /// What is written there, unless that is a nested node.
    pub value: Option<Value>,
}

/// A named value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// Its name.
    pub name: String,
    /// The bytes from its name to the end of its value.
    pub span: Range<usize>,
    /// Its value, with no parameter or arithmetic worked out.
    pub value: Value,
}

/// A value as it is written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Number(f64),
    /// `true` or `false`.
    Bool(bool),
    /// A string: text, a colour, a name or a formula.
    Text(String),
    /// A name without quotes.
    Word(String),
    /// A list or a tuple.
    List(Vec<Value>),
    /// A map, or the fields of a struct.
    Map(Vec<(String, Value)>),
}

impl Value {
    /// Reads RON, such as a field's default.
    pub fn parse(text: &str) -> super::Result<Self> {
        super::parse(text).map(|syntax| Self::of(&syntax))
    }

    fn of(syntax: &Syntax) -> Self {
        let entry = |(name, value): &(Name, Syntax)| (name.text.clone(), Self::of(value));
        match &syntax.shape {
            Shape::Number(number) => Self::Number(*number),
            Shape::Bool(flag) => Self::Bool(*flag),
            Shape::Text(text) => Self::Text(text.clone()),
            Shape::Word(word) => Self::Word(word.clone()),
            Shape::List(items) => Self::List(items.iter().map(Self::of).collect()),
            _ => Self::Map(members(syntax).iter().map(entry).collect()),
        }
    }
}

fn setting((name, value): &(Name, Syntax)) -> Setting {
    let span = name.span.start..value.span.end;
    Setting { name: name.text.clone(), span, value: Value::of(value) }
}

/// Numbers nodes as they are met. The named ones come first.
struct Walk<'a> {
    names: HashMap<&'a str, usize>,
    met: Vec<(Place, &'a Syntax)>,
}

impl<'a> Walk<'a> {
    fn input(&mut self, place: Place, syntax: Option<&'a Syntax>, required: bool) -> Input {
        let syntax = syntax.filter(|syntax| !syntax.shape.is_none());
        if let Some(nested) = syntax.filter(|syntax| kind(syntax).is_some()) {
            self.met.push((place.clone(), nested));
            return Input { place, required, source: Some(self.met.len() - 1), value: None };
        }
        let source = syntax.and_then(|syntax| match &syntax.shape {
            Shape::Text(name) => self.names.get(name.as_str()).copied(),
            _ => None,
        });
        Input { place, required, source, value: syntax.map(Value::of) }
    }
}

impl Editor {
    /// The graph as it is written, errors and all.
    pub fn outline(&self) -> Outline {
        let map = |name: &str| self.find(&place([name])).map_or(&[][..], members);
        let mut walk = Walk { names: HashMap::new(), met: Vec::new() };
        for (name, value) in map("nodes") {
            walk.names.entry(&name.text).or_insert(walk.met.len());
            walk.met.push((place(["nodes", &name.text]), value));
        }
        let mut outline = Outline::default();
        if self.is_bare() {
            outline.outputs.push(walk.input(place(["outputs", "out"]), Some(&self.root), true));
        } else {
            let is_setting = |name: &Name| ["size", "seed", "wrap"].contains(&name.text.as_str());
            let settings = members(&self.root).iter().filter(|(name, _)| is_setting(name));
            outline.settings = settings.map(setting).collect();
        }
        outline.parameters = map("params").iter().map(setting).collect();
        for (name, value) in map("outputs") {
            outline.outputs.push(walk.input(place(["outputs", &name.text]), Some(value), true));
        }
        while let Some((place, syntax)) = walk.met.get(outline.nodes.len()).cloned() {
            outline.nodes.push(self.node(place, syntax, &mut walk));
        }
        outline
    }

    fn node<'a>(&self, place: Place, syntax: &'a Syntax, walk: &mut Walk<'a>) -> Node {
        let (kind, mut inputs) = (kind(syntax), Vec::new());
        if kind.is_none() {
            inputs.push(walk.input(place.clone(), Some(syntax), true));
        }
        let declaration = kind.and_then(|kind| self.catalogue.get(kind));
        let fields = declaration.iter().flat_map(|node| &node.fields);
        let fields: Vec<_> = fields.filter(|field| field.kind.is_input()).collect();
        for field in &fields {
            let (place, given) = (within(&place, field.name), member(syntax, field.name));
            if field.kind != Kind::Inputs {
                inputs.push(walk.input(place, given, field.is_required()));
                continue;
            }
            for (name, value) in given.map_or(&[][..], members) {
                inputs.push(walk.input(within(&place, &name.text), Some(value), true));
            }
        }
        let is_setting = |name: &Name| fields.iter().all(|field| field.name != name.text);
        let settings = members(syntax).iter().filter(|(name, _)| is_setting(name));
        let (span, kind) = (syntax.span.clone(), kind.map(str::to_owned));
        Node { place, span, kind, inputs, settings: settings.map(setting).collect() }
    }
}

impl Outline {
    /// The outputs, then the inputs of every node.
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.outputs.iter().chain(self.nodes.iter().flat_map(|node| &node.inputs))
    }

    /// Whether `node`, or anything that it reads, has an input at `place` or would hold one.
    pub(super) fn depends_on(&self, node: usize, place: &[String]) -> bool {
        let (mut seen, mut pending) = (vec![false; self.nodes.len()], vec![node]);
        while let Some(index) = pending.pop() {
            let node = &self.nodes[index];
            let is_own = node.kind.is_none() || place.len() > node.place.len();
            if is_own && place.starts_with(&node.place) {
                return true;
            }
            if !std::mem::replace(&mut seen[index], true) {
                pending.extend(node.inputs.iter().filter_map(|input| input.source));
            }
        }
        false
    }
}
