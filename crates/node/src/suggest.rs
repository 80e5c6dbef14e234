//! Help for a name that matches nothing.

/// The most names worth printing.
const LISTED: usize = 20;

/// Names the nearest of the `known` names to `name`, or else lists them as `the {what} are ..`.
pub fn hint<'a>(name: &str, what: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(name, &known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if known.is_empty() => format!("there are no {what}"),
        None => format!("the {what} are {}", list(&known)),
    }
}

/// The one of the `known` names that `name` is likely a slip for.
pub fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    // The distance is quadratic, and a name can be as long as the file.
    let fold = |name: &str| name.chars().take(64).flat_map(char::to_lowercase).collect::<String>();
    let name = fold(name);
    let tolerance = (name.chars().count() + 1) / 3;
    known
        .iter()
        .map(|&candidate| (strsim::osa_distance(&name, &fold(candidate)), candidate))
        .min()
        .filter(|&(distance, _)| distance <= tolerance)
        .map(|(_, candidate)| candidate)
}

/// Names in backticks, as many as are worth printing.
pub fn list(names: &[&str]) -> String {
    let shown: Vec<String> = names.iter().take(LISTED).map(|name| format!("`{name}`")).collect();
    match names.len().saturating_sub(LISTED) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
