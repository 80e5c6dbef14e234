//! The types that inputs and settings can have.

use std::fmt;

/// What a field takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// A texture.
    Input,
    /// A texture, of which only the gray value counts.
    GrayInput,
    /// A material: several textures, as ports.
    Material,
    /// Textures by name.
    Inputs,
    /// A number.
    Number,
    /// A whole number.
    Integer,
    /// A number, or a pair of them.
    Scale,
    /// `true` or `false`.
    Bool,
    /// A colour.
    Color,
    /// A string, taken as it stands.
    Text,
    /// A file, relative to the graph.
    Path,
    /// One of several names.
    Choice(&'static [Choice]),
    /// A fixed number of values.
    Tuple(Vec<Kind>),
    /// Any number of values.
    List(Box<Kind>),
    /// Values for the parameters of another graph.
    Arguments,
}

/// One of the names that a setting allows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The name used in graphs.
    pub name: &'static str,
    /// What it means.
    pub doc: &'static str,
}

impl Choice {
    /// What [`choice!`](crate::choice) expands to.
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str) -> Self {
        Self { name, doc: doc.trim_ascii() }
    }
}

impl Kind {
    /// Whether the field takes textures rather than a setting.
    pub fn is_input(&self) -> bool {
        matches!(self, Self::Input | Self::GrayInput | Self::Material | Self::Inputs)
    }

    /// Whether the field's range applies to anything.
    pub fn has_numbers(&self) -> bool {
        match self {
            Self::Number | Self::Integer | Self::Scale => true,
            Self::Tuple(kinds) => kinds.iter().any(Self::has_numbers),
            Self::List(kind) => kind.has_numbers(),
            _ => false,
        }
    }

    fn pattern(&self) -> String {
        match self {
            Self::Tuple(kinds) => {
                format!("({})", kinds.iter().map(Self::pattern).collect::<Vec<_>>().join(", "))
            }
            Self::List(kind) => format!("[{}, ..]", kind.pattern()),
            Self::Color => "colour".to_owned(),
            Self::Integer => "whole number".to_owned(),
            _ => "number".to_owned(),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input => f.write_str("an input"),
            Self::GrayInput => f.write_str("a gray input"),
            Self::Material => f.write_str("a material"),
            Self::Inputs => f.write_str("`{\"name\": input, ..}` or `[\"name\", ..]`"),
            Self::Number => f.write_str("a number"),
            Self::Integer => f.write_str("a whole number"),
            Self::Scale => f.write_str("a number or `(across, down)`"),
            Self::Bool => f.write_str("`true` or `false`"),
            Self::Color => f.write_str("a colour (\"#rgb\", \"#rrggbb\" or \"#rrggbbaa\")"),
            Self::Text => f.write_str("a string"),
            Self::Path => f.write_str("a path in quotes"),
            Self::Choice(choices) => {
                let names: Vec<&str> = choices.iter().map(|choice| choice.name).collect();
                write!(f, "one of {}", crate::suggest::list(&names))
            }
            Self::Tuple(_) | Self::List(_) => write!(f, "`{}`", self.pattern()),
            Self::Arguments => f.write_str("`{\"name\": value, ..}`"),
        }
    }
}

/// A number as it would be typed.
pub fn show_number(number: f64) -> String {
    if number == 0.0 || (1e-6..1e16).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}
