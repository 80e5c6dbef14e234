//! Flattens nested and named nodes into one list of entries that link to each other.

use std::collections::HashMap;

use super::{Body, Document, Entry, by_name, without_repeats};
use crate::declare::Kind;
use crate::source::Span;
use crate::syntax::{Fault, Name, Shape, Syntax};
use crate::{Diagnostics, Loader, hint};

/// `values` are those of the named nodes, then those of the outputs.
pub(super) fn read(
    document: &mut Document,
    values: Vec<Syntax>,
    loader: &Loader,
    errors: &mut Diagnostics,
) -> Result<(), Fault> {
    let names = document.named.iter().map(|name| name.text.clone()).zip(0..).collect();
    let mut linker = Linker { document, loader, errors, names, pending: Vec::new() };
    for (index, value) in values.into_iter().enumerate() {
        linker.add(value, index);
    }
    while let Some((index, value)) = linker.pending.pop() {
        let limit = loader.limits.nodes;
        if linker.document.entries.len() > limit {
            let message = format!("the graph has more than the limit of {limit} nodes");
            return Err(Fault::new(&value.span, message));
        }
        if !linker.errors.is_full() {
            linker.document.entries[index].body = linker.body(index, value);
        }
    }
    Ok(())
}

struct Linker<'a> {
    document: &'a mut Document,
    loader: &'a Loader,
    errors: &'a mut Diagnostics,
    names: HashMap<String, usize>,
    /// Entries whose value is still to be read.
    pending: Vec<(usize, Syntax)>,
}

impl Linker<'_> {
    fn add(&mut self, value: Syntax, owner: usize) -> usize {
        let index = self.document.entries.len();
        let span = value.span.clone();
        self.document.entries.push(Entry { span, owner, body: Body::Broken, reads: Vec::new() });
        self.pending.push((index, value));
        index
    }

    fn report(&mut self, entry: usize, kind: Option<&str>, fault: Fault) {
        let fault = fault.about(self.document.describe(entry, kind));
        self.errors.report(&self.document.file, fault);
    }

    fn body(&mut self, entry: usize, value: Syntax) -> Body {
        match value.shape {
            Shape::Word(text) => self.node(entry, Name { span: value.span, text }, Vec::new()),
            Shape::Struct(Some(name), fields) => self.node(entry, name, fields),
            _ => match self.link(entry, value) {
                Ok(input) => Body::Input(input),
                Err(fault) => {
                    self.report(entry, None, fault);
                    Body::Broken
                }
            },
        }
    }

    fn node(&mut self, entry: usize, name: Name, fields: Vec<(Name, Syntax)>) -> Body {
        let Some(declaration) = self.loader.catalogue.shared(&name.text).cloned() else {
            let help = match name.text.as_str() {
                "Graph" => "`Graph` stands only at the top of a file".to_owned(),
                text if self.names.contains_key(text) => format!("a name needs quotes: \"{text}\""),
                text => self.loader.catalogue.hint(text),
            };
            let fault = Fault::new(&name.span, format!("there is no node `{}`", name.text));
            self.errors.report(&self.document.file, fault.help(help));
            // What it was given may hold errors of its own.
            for (_, value) in fields {
                if matches!(value.shape, Shape::Struct(Some(_), _)) {
                    self.add(value, self.document.entries[entry].owner);
                }
            }
            return Body::Broken;
        };
        let known: Vec<&str> = declaration.fields.iter().map(|field| field.name).collect();
        let mut faults = Vec::new();
        let mut slots = by_name(fields, &known, |fault| faults.push(fault));
        // A misspelt field would be reported a second time, as missing.
        let misspelt = !faults.is_empty();
        for (field, slot) in declaration.fields.iter().zip(&mut slots) {
            *slot = match slot.take().filter(|value| !(field.optional && value.shape.is_none())) {
                Some(value) if field.kind.is_input() => {
                    Some(self.inputs(entry, value, &field.kind, |fault| {
                        faults.push(fault.about(format_args!("`{}`", field.name)));
                    }))
                }
                None if field.is_required() && !misspelt => {
                    let fault = Fault::new(&name.span, format!("`{}` is missing", field.name));
                    faults.push(fault.help(format!("it takes {}", field.allowed())));
                    None
                }
                value => value,
            };
        }
        for fault in faults {
            self.report(entry, Some(declaration.name), fault);
        }
        Body::Node(declaration, slots)
    }

    /// Links one input, or each of a map of them.
    fn inputs(
        &mut self,
        entry: usize,
        value: Syntax,
        kind: &Kind,
        mut report: impl FnMut(Fault),
    ) -> Syntax {
        let mut link = |value: Syntax, report: &mut dyn FnMut(Fault)| {
            let span = value.span.clone();
            self.link(entry, value).unwrap_or_else(|fault| {
                report(fault);
                Syntax { span, shape: Shape::Link(usize::MAX) }
            })
        };
        match (kind, if *kind == Kind::Inputs { value.shape.names_as_map() } else { value.shape }) {
            (Kind::Inputs, Shape::Map(pairs)) => {
                let pairs = without_repeats(pairs, &mut report).into_iter();
                let linked = pairs.map(|(name, value)| (name, link(value, &mut report))).collect();
                Syntax { span: value.span, shape: Shape::Map(linked) }
            }
            (Kind::Inputs, shape) => Syntax { span: value.span, shape },
            (_, shape) => link(Syntax { span: value.span, shape }, &mut report),
        }
    }

    /// Puts a link in place of a nested node or a node's name. Constants stay as they are.
    fn link(&mut self, entry: usize, value: Syntax) -> Result<Syntax, Fault> {
        let span = value.span.clone();
        let target = match &value.shape {
            Shape::Word(_) | Shape::Struct(Some(_), _) => {
                self.add(value, self.document.entries[entry].owner)
            }
            Shape::Text(text) => match self.names.get(text) {
                Some(&target) => target,
                None if is_constant(text) => return Ok(value),
                None => return Err(self.unknown_name(text, &span)),
            },
            _ => return Ok(value),
        };
        self.document.entries[entry].reads.push(target);
        Ok(Syntax { span, shape: Shape::Link(target) })
    }

    fn unknown_name(&self, name: &str, span: &Span) -> Fault {
        let document = &*self.document;
        let help = if document.parameters.iter().any(|parameter| parameter.name == name) {
            format!("the parameter is written \"${name}\"")
        } else if self.loader.catalogue.get(name).is_some() {
            format!("write the node without quotes: {name}")
        } else if document.outputs.iter().any(|output| output.text == name) {
            "that is an output: to share it, name it under `nodes`".to_owned()
        } else {
            hint(name, "named nodes", document.named.iter().map(|name| name.text.as_str()))
        };
        Fault::new(span, format!("there is no node named {name:?}")).help(help)
    }
}

/// Whether a string in an input is a colour or arithmetic rather than a name.
fn is_constant(text: &str) -> bool {
    let arithmetic = || crate::formula::evaluate(text, |_, _| Err(Fault::consequence())).is_ok();
    text.starts_with('#') || text.contains('$') || arithmetic()
}
