//! The fields of a struct and the entries of a map, with repeats and strangers reported.

use texgraph_node::api::hint;

use crate::fault::Fault;
use crate::syntax::{Name, Shape, Syntax};

/// Drops and reports each pair whose name came before.
pub(super) fn without_repeats(
    pairs: Vec<(Name, Syntax)>,
    mut report: impl FnMut(Fault),
) -> Vec<(Name, Syntax)> {
    let mut seen = std::collections::HashSet::new();
    let mut kept = Vec::with_capacity(pairs.len());
    for (name, value) in pairs {
        if seen.insert(name.text.clone()) {
            kept.push((name, value));
        } else {
            let fault = Fault::new(&name.span, format!("`{}` is given twice", name.text));
            report(fault.help("remove or rename one of the two"));
        }
    }
    kept
}

/// Sorts `pairs` into a slot for each of the `known` names, and reports the rest.
pub(super) fn by_name(
    pairs: Vec<(Name, Syntax)>,
    known: &[&str],
    mut report: impl FnMut(Fault),
) -> Vec<Option<Syntax>> {
    let mut slots = vec![None; known.len()];
    for (name, value) in without_repeats(pairs, &mut report) {
        match known.iter().position(|known| *known == name.text) {
            Some(index) => slots[index] = Some(value),
            None => {
                report(
                    Fault::new(&name.span, format!("there is no setting `{}`", name.text))
                        .help(hint(&name.text, "settings", known.iter().copied())),
                )
            }
        }
    }
    slots
}

/// The entries of the map that `field` holds.
pub(super) fn pairs(
    field: &str,
    map: Option<Syntax>,
    mut report: impl FnMut(Fault),
) -> Vec<(Name, Syntax)> {
    let Some(Syntax { span, shape }) = map.filter(|map| !map.shape.is_none()) else {
        return Vec::new();
    };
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
