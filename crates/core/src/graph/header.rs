//! The `Graph(..)` wrapper: its settings, its parameters and its lists of nodes.

use super::{Document, Parameter, by_name, cases, without_repeats};
use crate::syntax::{Fault, Name, Shape, Syntax, show_number};
use crate::{Diagnostics, FORMAT_VERSION, Location};

/// In their usual order.
pub(crate) const GRAPH_FIELDS: [&str; 8] =
    ["version", "size", "seed", "wrap", "params", "nodes", "outputs", "tests"];

/// Fills in everything but the entries, and gives the value of each named node and output.
pub(super) fn read(
    document: &mut Document,
    root: Syntax,
    errors: &mut Diagnostics,
) -> Result<Vec<Syntax>, Fault> {
    let start = root.span.start..root.span.start + 1;
    let fields = match root.shape {
        Shape::Struct(None, fields) => fields,
        Shape::Struct(Some(name), fields) if name.text == "Graph" => fields,
        Shape::Struct(Some(name), _) if name.text.eq_ignore_ascii_case("graph") => {
            let fault = Fault::new(&name.span, format!("there is no node `{}`", name.text));
            return Err(fault.help("did you mean `Graph`?"));
        }
        Shape::Map(_) => {
            return Err(Fault::new(&start, "this looks like JSON, but a graph is RON")
                .help("write a node such as `Perlin(scale: 8)`, or `Graph(outputs: {..})`"));
        }
        _ => {
            document.outputs.push(Name { span: 0..0, text: "out".to_owned() });
            return Ok(vec![root]);
        }
    };
    // A newer format may mean anything, so its other errors would only mislead.
    if let Some((_, version)) = fields.iter().find(|(name, _)| name.text == "version") {
        check_version(version)?;
    }
    let file = document.file.clone();
    let mut report = |fault: Fault| errors.report(&file, fault.about("Graph"));
    let mut slots = by_name(fields, &GRAPH_FIELDS, &mut report).into_iter().skip(1);
    let [size, seed, wrap, params, nodes, outputs, tests] =
        std::array::from_fn(|_| slots.next().flatten());
    (document.size, document.seed, document.wrap) = (size, seed, wrap);
    if outputs.as_ref().is_none_or(|outputs| outputs.shape == Shape::Map(Vec::new())) {
        report(
            Fault::new(&start, "there are no outputs")
                .help("add one, as in `outputs: {\"albedo\": \"a node's name\"}`"),
        );
    }
    for (name, value) in pairs("params", params, &mut report) {
        let location = Location::new(&file, &name.span);
        let subject = format!("parameter `{}`", name.text);
        let parameter = parameter(name, location, value, |fault| report(fault.about(&subject)));
        document.parameters.push(parameter);
    }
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
    values.extend(output_values);
    Ok(values)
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
        _ => Err(Fault::new(&version.span, "Graph: `version` must be a whole number from 1")),
    }
}

fn pairs(field: &str, map: Option<Syntax>, mut report: impl FnMut(Fault)) -> Vec<(Name, Syntax)> {
    let Some(Syntax { span, shape }) = map else { return Vec::new() };
    let Shape::Map(pairs) = shape else {
        let message = format!("`{field}` must be `{{\"name\": ..}}`, not {}", shape.describe());
        report(Fault::new(&span, message));
        return Vec::new();
    };
    for (name, _) in pairs.iter().filter(|(name, _)| name.text.is_empty()) {
        report(Fault::new(&name.span, format!("a name in `{field}` is empty")));
    }
    without_repeats(pairs, report)
}

fn parameter(
    name: Name,
    location: Location,
    value: Syntax,
    mut report: impl FnMut(Fault),
) -> Parameter {
    if name.text == "time" {
        report(Fault::new(&name.span, "`$time` is built in").help("choose another name"));
    } else if !name.text.chars().all(unicode_ident::is_xid_continue) {
        report(Fault::new(&name.span, "its name may hold only letters, digits and `_`"));
    }
    let mut parameter =
        Parameter { name: name.text, doc: None, min: None, max: None, location, default: None };
    let fields = match value.shape {
        Shape::Struct(None, fields) => fields,
        Shape::Struct(Some(name), fields) if name.text == "Param" => fields,
        _ => return Parameter { default: Some(value), ..parameter },
    };
    let mut slots = by_name(fields, &["default", "min", "max", "doc"], &mut report).into_iter();
    parameter.default = slots.next().flatten();
    if parameter.default.is_none() {
        report(Fault::new(&value.span, "`Param` needs a `default`"));
    }
    for (field, slot) in ["min", "max", "doc"].into_iter().zip(slots) {
        let Some(Syntax { span, shape }) = slot.filter(|slot| !slot.shape.is_none()) else {
            continue;
        };
        match (field, shape) {
            ("min", Shape::Number(min)) => parameter.min = Some(min),
            ("max", Shape::Number(max)) => parameter.max = Some(max),
            ("doc", Shape::Text(doc)) => parameter.doc = Some(doc),
            (_, shape) => {
                let wanted = if field == "doc" { "a string" } else { "a number" };
                let message = format!("`{field}` must be {wanted}, not {}", shape.describe());
                report(Fault::new(&span, message));
            }
        }
    }
    parameter
}
