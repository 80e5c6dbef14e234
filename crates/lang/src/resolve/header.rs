//! The `Graph(..)` wrapper: its settings, its parameters and its lists of nodes.

use std::sync::Arc;

use texgraph_node::declare::show_number;
use texgraph_node::engine::NodeSet;

use super::members::{by_name, pairs};
use super::{Context, Document, cases, parameters};
use crate::fault::Fault;
use crate::syntax::{Name, Shape, Syntax};
use crate::{Diagnostics, Location};

/// The newest version of the graph format that this release reads.
pub const FORMAT_VERSION: u32 = 1;

/// In their usual order.
pub(crate) const GRAPH_FIELDS: [&str; 11] = [
    "version", "size", "seed", "wrap", "params", "presets", "graphs", "nodes", "material",
    "outputs", "tests",
];

/// Fills in everything but the entries, and gives the value of each named node, each output and
/// the material.
pub(super) fn read(
    document: &mut Document,
    root: Syntax,
    context: Context,
    errors: &mut Diagnostics,
) -> Result<Vec<Syntax>, Fault> {
    let start = root.span.start..root.span.start + 1;
    let is_graph = is_graph(&root, context.nodes);
    let fields = match root.shape {
        Shape::Struct(_, fields) if is_graph => fields,
        Shape::Struct(Some(name), _) if name.text.eq_ignore_ascii_case("graph") => {
            let fault = Fault::new(&name.span, format!("there is no node `{}`", name.text));
            return Err(fault.help("did you mean `Graph`?"));
        }
        Shape::Map(_) => {
            return Err(Fault::new(&start, "this looks like JSON, but a graph is RON")
                .help("write a node such as `Perlin(scale: 8)`, or `Graph(outputs: {..})`"));
        }
        _ => {
            document.is_bare = true;
            document.outputs.push(Name { span: 0..0, text: "out".to_owned() });
            return Ok(vec![root]);
        }
    };
    let fields: Vec<_> = fields.into_iter().map(plain_field).collect();
    // A newer format may mean anything, so its other errors would only mislead.
    if let Some((_, version)) = fields.iter().find(|(name, _)| name.text == "version") {
        check_version(version)?;
    }
    let file = document.file.clone();
    let mut report = |fault: Fault| errors.report(&file, fault.about("Graph"));
    let material_name =
        fields.iter().map(|(name, _)| name).find(|name| name.text == "material").cloned();
    let mut slots = by_name(fields, &GRAPH_FIELDS, &mut report).into_iter().skip(1);
    let [size, seed, wrap, params, presets, graphs, nodes, material, outputs, tests] =
        std::array::from_fn(|_| slots.next().flatten());
    (document.size, document.seed, document.wrap) =
        (size, seed.filter(|seed| !seed.shape.is_none()), wrap);
    let material = material.filter(|material| !material.shape.is_none());
    document.material = material.as_ref().and(material_name);
    if material.is_none()
        && outputs.as_ref().is_none_or(|outputs| outputs.shape == Shape::Map(Vec::new()))
    {
        report(
            Fault::new(&start, "there are no outputs")
                .help("add one, as in `outputs: {\"albedo\": \"a node's name\"}`, or a `material`"),
        );
    }
    for (name, value) in pairs("params", params, &mut report) {
        let location = Location::new(&file, &name.span);
        let subject = format!("parameter `{}`", name.text);
        let parameter =
            parameters::parameter(name, location, value, |fault| report(fault.about(&subject)));
        document.parameters.push(parameter);
    }
    let presets = pairs("presets", presets, &mut report);
    document.presets = parameters::presets(&file, presets, &mut document.parameters, &mut report);
    for (name, value) in pairs("tests", tests, &mut report) {
        let subject = format!("test {:?}", name.text);
        document
            .test_cases
            .push(cases::read(&file, name, value, |fault| report(fault.about(&subject))));
    }
    let nodes = pairs("nodes", nodes, &mut report);
    for (name, _) in nodes.iter().filter(|(name, _)| name.text.starts_with(['#', '$'])) {
        report(Fault::new(&name.span, "a node's name cannot start with `#` or `$`"));
    }
    let (mut values, output_values): (Vec<Syntax>, Vec<Syntax>);
    (document.named, values) = nodes.into_iter().unzip();
    (document.outputs, output_values) = pairs("outputs", outputs, &mut report).into_iter().unzip();
    values.extend(output_values.into_iter().chain(material));
    for (name, value) in pairs("graphs", graphs, &mut report) {
        let local =
            Document::resolve(value, Context { enclosing: &document.named, ..context }, errors);
        document.graphs.push((name, local.map(Arc::new)));
    }
    Ok(values)
}

/// Whether `root` is a `Graph(..)` rather than a bare tree. A program that writes graphs may have
/// its own name for that struct.
pub(crate) fn is_graph(root: &Syntax, nodes: &NodeSet) -> bool {
    let Shape::Struct(name, fields) = &root.shape else { return false };
    let has_outputs =
        || fields.iter().any(|(name, _)| matches!(&*name.text, "outputs" | "material"));
    name.as_ref().is_none_or(|Name { text, .. }| {
        text == "Graph"
            || (!text.eq_ignore_ascii_case("graph") && nodes.get(text).is_none() && has_outputs())
    })
}

fn plain_field((name, value): (Name, Syntax)) -> (Name, Syntax) {
    let holds_nodes = matches!(&*name.text, "graphs" | "nodes" | "material" | "outputs");
    (name, if holds_nodes { value } else { value.plain() })
}

fn check_version(version: &Syntax) -> Result<(), Fault> {
    match version.shape {
        Shape::Number(number) if number > FORMAT_VERSION.into() && number.fract() == 0.0 => {
            let message = format!(
                "the graph is in format version {}, and this texgraph reads up to version {}",
                show_number(number),
                FORMAT_VERSION
            );
            Err(Fault::new(&version.span, message).help("install a newer texgraph"))
        }
        Shape::Number(number) if number >= 1.0 && number.fract() == 0.0 => Ok(()),
        Shape::Broken => Ok(()),
        _ if version.shape.is_none() => Ok(()),
        _ => Err(Fault::new(&version.span, "Graph: `version` must be a whole number from 1")),
    }
}
