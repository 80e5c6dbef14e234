//! Small graphs for every node of the catalogue, made from its declaration. A node is covered by
//! the properties as soon as it is listed.

use texgraph::declare::{Catalogue, Declaration, Field, Kind};

/// Inputs in 0..1 that tile, of each format.
pub const GRAY: &str = "Simplex(scale: 3, seed: 11)";
pub const COLOR: &str = r##"Colorize(input: Simplex(scale: 2, seed: 12),
    stops: [(0.1, "#d02010"), (0.5, "#20c040"), (0.9, "#3040f0")])"##;
pub const TRANSLUCENT: &str = r##"Colorize(input: Simplex(scale: 2, seed: 13),
    stops: [(0.1, "#f0a01040"), (0.9, "#1060f0")])"##;

/// One node with some of its fields set.
#[derive(Clone)]
pub struct Case {
    pub node: &'static Declaration,
    pub input: &'static str,
    pub settings: Vec<(&'static str, String)>,
}

impl Case {
    pub fn new(node: &'static Declaration) -> Self {
        Self { node, input: GRAY, settings: Vec::new() }
    }

    pub fn with(mut self, field: &'static str, value: impl ToString) -> Self {
        self.settings.push((field, value.to_string()));
        self
    }

    /// Whether it is built from inputs of the test's choosing rather than from its example.
    pub fn is_filter(&self) -> bool {
        is_plain(self.node) && self.node.fields.iter().any(|field| field.is_required())
    }

    pub fn tree(&self) -> String {
        self.tree_of(|input| input.to_owned())
    }

    /// The node, with each of its inputs passed through `change`.
    pub fn tree_of(&self, change: impl Fn(&str) -> String) -> String {
        if !is_plain(self.node) {
            return self.node.example.to_owned();
        }
        let required = self.node.fields.iter().filter(|field| field.is_required()).enumerate();
        let inputs = required.map(|(index, field)| {
            format!(
                "{}: {}",
                field.name,
                change(&self.input.replace("seed: 1", &format!("seed: {}", index + 1)))
            )
        });
        let settings = self.settings.iter().map(|(name, value)| format!("{name}: {value}"));
        format!("{}({})", self.node.name, inputs.chain(settings).collect::<Vec<_>>().join(", "))
    }
}

/// Whether all that the node requires is textures.
pub fn is_plain(node: &Declaration) -> bool {
    let is_texture = |field: &Field| matches!(field.kind, Kind::Input | Kind::GrayInput);
    node.fields.iter().all(|field| !field.is_required() || is_texture(field))
}

/// Each node at its defaults, with each input format, and with each value of each choice.
pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for node in Catalogue::built_in().iter() {
        let plain = Case::new(node);
        cases.push(plain.clone());
        if plain.is_filter() {
            cases.extend([COLOR, TRANSLUCENT].map(|input| Case { input, ..plain.clone() }));
        }
        for field in node.fields.iter().filter(|_| is_plain(node)) {
            if let Kind::Choice(choices) = field.kind {
                let others = choices.iter().filter(|choice| Some(choice.name) != field.default);
                cases.extend(others.map(|choice| plain.clone().with(field.name, choice.name)));
            }
        }
    }
    cases
}

/// The tree of every case, and every example.
pub fn trees() -> Vec<String> {
    let examples = Catalogue::built_in().iter().map(|node| node.example.to_owned());
    let mut trees: Vec<String> = cases().iter().map(Case::tree).chain(examples).collect();
    trees.sort();
    trees.dedup();
    trees
}

/// Each number of each node at each end of its range, and just above 0.
pub fn extremes() -> Vec<Case> {
    let mut cases = Vec::new();
    for node in Catalogue::built_in().iter().filter(|node| is_plain(node)) {
        for field in node.fields.iter().filter(|field| field.kind.has_numbers()) {
            let numbers = [*field.range.start(), *field.range.end(), 0.0, 1e-30];
            let allowed = numbers.into_iter().filter(|number| field.range.contains(number));
            let values = allowed.filter_map(|number| value(&field.kind, field, number));
            cases.extend(values.map(|value| Case::new(node).with(field.name, value)));
        }
    }
    cases
}

/// A value of this kind in which every number is `number`, if there is one.
pub fn value(kind: &Kind, field: &Field, number: f64) -> Option<String> {
    match kind {
        Kind::Integer if number.fract() != 0.0 => None,
        Kind::Number | Kind::Integer | Kind::Scale => Some(format!("{number:e}")),
        Kind::Color => Some("\"#c08040\"".to_owned()),
        Kind::Tuple(kinds) => {
            let items: Option<Vec<String>> =
                kinds.iter().map(|kind| value(kind, field, number)).collect();
            Some(format!("({})", items?.join(", ")))
        }
        Kind::List(kind) => Some(format!(
            "[{}]",
            vec![value(kind, field, number)?; *field.count.start()].join(", ")
        )),
        _ => None,
    }
}

#[test]
fn every_example_shows_its_node() {
    for node in Catalogue::built_in().iter() {
        let program = crate::support::compile(node.example, 32, 32);
        assert!(program.nodes().iter().any(|used| used.kind == node.name), "{}", node.name);
        assert!(program.warnings().is_empty(), "{}", program.warnings()[0]);
    }
}

#[test]
fn declarations_are_consistent() {
    for node in Catalogue::built_in().iter() {
        assert!(node.summary().ends_with('.'), "{}", node.name);
        for field in &node.fields {
            let inside = |slider: &std::ops::RangeInclusive<f64>| {
                field.range.contains(slider.start()) && field.range.contains(slider.end())
            };
            assert!(field.slider.iter().all(inside), "{}.{}", node.name, field.name);
        }
    }
}
