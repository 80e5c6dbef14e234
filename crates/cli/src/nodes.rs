//! `texgraph nodes`.

use std::fmt::Write;

use anyhow::{Result, anyhow};
use serde_json::{Value, json};
use texgraph::declare::{Catalogue, Declaration, Field, Kind};

use crate::{Status, console};

/// List the nodes, or describe one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  texgraph nodes Voronoi")]
pub struct Nodes {
    /// The node to describe
    name: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Nodes {
    pub fn run(&self) -> Result<Status> {
        let catalogue = Catalogue::built_in();
        let find = |name: &str| {
            let node = catalogue.iter().find(|node| node.name.eq_ignore_ascii_case(name));
            node.ok_or_else(|| anyhow!("there is no node `{name}`: {}", catalogue.hint(name)))
        };
        console::print(match (&self.name, self.json) {
            (None, false) => list(catalogue)?,
            (None, true) => format!("{:#}", catalogue.iter().map(node_json).collect::<Value>()),
            (Some(name), false) => describe(find(name)?)?,
            (Some(name), true) => format!("{:#}", node_json(find(name)?)),
        })?;
        Ok(Status::Success)
    }
}

fn list(catalogue: &Catalogue) -> Result<String> {
    let width = catalogue.iter().map(|node| node.name.len()).max().unwrap_or(0);
    let (mut text, mut family) = (String::new(), "");
    for node in catalogue.iter() {
        if std::mem::replace(&mut family, node.family) != node.family {
            writeln!(text, "\n{family}")?;
        }
        writeln!(text, "  {:width$}  {}", node.name, node.summary())?;
    }
    Ok(text.trim().to_owned())
}

fn describe(node: &Declaration) -> Result<String> {
    let mut text = format!("{}\n\n{}\n\n", node.name, node.doc());
    for field in &node.fields {
        let absent = match field.default {
            Some(default) => format!("default {default}"),
            None if field.optional => "optional".to_owned(),
            None => "required".to_owned(),
        };
        writeln!(text, "  {}: {} ({absent})\n      {}", field.name, field.allowed(), field.doc())?;
        if let Kind::Choice(choices) = field.kind {
            choices
                .iter()
                .try_for_each(|choice| writeln!(text, "      {}: {}", choice.name, choice.doc))?;
        }
    }
    if !node.ports().is_empty() || node.moved.is_some() {
        writeln!(text, "\nPorts:")?;
    }
    node.ports().iter().try_for_each(|(name, doc)| writeln!(text, "  {name}: {doc}"))?;
    node.moved
        .iter()
        .try_for_each(|input| writeln!(text, "  every port of `{input}`, moved alike"))?;
    Ok(format!("{text}\nExample:\n  {}", node.example))
}

fn node_json(node: &Declaration) -> Value {
    let fields = |inputs: bool| -> Value {
        node.fields.iter().filter(|field| field.kind.is_input() == inputs).map(field_json).collect()
    };
    json!({
        "name": node.name,
        "family": node.family,
        "doc": node.doc(),
        "inputs": fields(true),
        "settings": fields(false),
        "ports": node.ports().into_iter().map(|(name, doc)| json!({ "name": name, "doc": doc })).collect::<Value>(),
        "passes_ports_of": node.moved,
        "example": node.example,
    })
}

fn field_json(field: &Field) -> Value {
    let mut json = json!({
        "name": field.name,
        "doc": field.doc(),
        "type": field.kind.to_string(),
        "required": field.is_required(),
        "default": field.default,
    });
    if field.kind.has_numbers() {
        (json["min"], json["max"]) = (json!(field.range.start()), json!(field.range.end()));
    }
    if let Kind::Choice(choices) = field.kind {
        json["choices"] = choices.iter().map(|choice| choice.name).collect();
    }
    json
}
