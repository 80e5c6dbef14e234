//! What the builders of nodes and graphs are made of.

use super::literal;

crate::choice! {
    /// The axes along which a graph tiles.
    pub enum Wrap {
        /// Both.
        Both,
        /// Across only.
        X,
        /// Down only.
        Y,
        /// Neither.
        None,
    }
}

/// What the fields of a node's struct hold.
pub trait Stage {
    /// What stands for a value of the type `T`.
    type Field<T>;
}

/// A node as its `build` gets it: each field has its value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settled;

/// A node being written: each field has what was given for it, if anything.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Draft;

impl Stage for Settled {
    type Field<T> = T;
}

impl Stage for Draft {
    type Field<T> = Option<String>;
}

/// A node with the fields that were given.
pub fn write_node(name: &str, fields: &[(&str, &Option<String>)]) -> String {
    let given: Vec<String> = fields
        .iter()
        .filter_map(|(field, value)| Some(format!("{field}: {}", value.as_ref()?)))
        .collect();
    if given.is_empty() {
        name.to_owned()
    } else {
        literal::enclose(&format!("{name}("), &given, ")")
    }
}
