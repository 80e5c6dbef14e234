//! The types that inputs and settings can have.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::color::Color;
use crate::compile::{Gray, Signal};
use crate::draft::{Input, Integer, Map};
use crate::syntax::{Name, Syntax};

/// What a field takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// A texture.
    Input,
    /// A texture, of which only the gray value counts.
    GrayInput,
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
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str) -> Self {
        Self { name, doc: doc.trim_ascii() }
    }
}

impl Kind {
    /// Whether the field takes textures rather than a setting.
    pub fn is_input(&self) -> bool {
        matches!(self, Self::Input | Self::GrayInput | Self::Inputs)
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

/// A field's value, checked against its [`Kind`].
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Value {
    Absent,
    Signal(Signal),
    Signals(Vec<(String, Signal)>),
    Number(f64),
    Bool(bool),
    Color(Color),
    Text(String),
    Choice(usize),
    List(Vec<Value>),
    Arguments(Arguments),
}

/// Values for the parameters of another graph.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Arguments(pub(crate) Vec<Argument>);

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub name: Name,
    pub value: Syntax,
    /// Whether the value depends on `$time`.
    pub varying: bool,
}

/// A node's own seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed(pub u32);

/// A Rust type that a field can have: those listed below, and the enums that
/// [`choice!`](crate::choice) declares. Implementing it by hand is not supported.
pub trait FieldType: Sized {
    /// Says which [`Arg`](crate::draft::Arg) a builder takes for it.
    type Class;
    #[doc(hidden)]
    const OPTIONAL: bool = false;
    #[doc(hidden)]
    const RANGE: RangeInclusive<f64> = -1e6..=1e6;
    #[doc(hidden)]
    fn kind() -> Kind;
    /// `None` only if `value` is not of this type's kind.
    #[doc(hidden)]
    fn from_value(value: Value) -> Option<Self>;
}

macro_rules! field_types {
    ($($type:ty as $class:ty: $kind:ident $(in $range:expr)?, $variant:ident($inner:pat) => $convert:expr;)*) => {$(
        impl FieldType for $type {
            type Class = $class;
            $(const RANGE: RangeInclusive<f64> = $range;)?

            fn kind() -> Kind {
                Kind::$kind
            }

            fn from_value(value: Value) -> Option<Self> {
                if let Value::$variant($inner) = value { Some($convert) } else { None }
            }
        }
    )*};
}

field_types! {
    Signal as Input: Input, Signal(signal) => signal;
    Gray as Input: GrayInput, Signal(signal) => Gray(signal);
    Vec<(String, Signal)> as Map: Inputs, Signals(signals) => signals;
    f64 as f64: Number, Number(number) => number;
    f32 as f64: Number, Number(number) => number as f32;
    i32 as Integer: Integer, Number(number) => number as i32;
    u32 as Integer: Integer in 0.0..=1e6, Number(number) => number as u32;
    usize as Integer: Integer in 0.0..=1e6, Number(number) => number as usize;
    Seed as Integer: Integer in 0.0..=u32::MAX as f64, Number(number) => Seed(number as u32);
    bool as bool: Bool, Bool(flag) => flag;
    Color as Color: Color, Color(color) => color;
    String as String: Text, Text(text) => text;
    PathBuf as String: Path, Text(text) => text.into();
    Arguments as Map: Arguments, Arguments(arguments) => arguments;
}

impl<T: FieldType> FieldType for Option<T> {
    type Class = T::Class;
    const OPTIONAL: bool = true;
    const RANGE: RangeInclusive<f64> = T::RANGE;

    fn kind() -> Kind {
        T::kind()
    }

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Absent = value { Some(None) } else { T::from_value(value).map(Some) }
    }
}

/// A type that can stand in a list or a pair.
#[allow(unnameable_types, reason = "it is sealed")]
pub trait Item: FieldType {}

impl Item for f64 {}
impl Item for f32 {}
impl Item for i32 {}
impl Item for u32 {}
impl Item for usize {}
impl Item for Color {}
impl<T: Item> Item for Vec<T> {}
impl<A: Item, B: Item> Item for (A, B) {}

impl<T: Item> FieldType for Vec<T> {
    type Class = Vec<T::Class>;
    const RANGE: RangeInclusive<f64> = T::RANGE;

    fn kind() -> Kind {
        Kind::List(Box::new(T::kind()))
    }

    fn from_value(value: Value) -> Option<Self> {
        let Value::List(items) = value else { return None };
        items.into_iter().map(T::from_value).collect()
    }
}

impl<A: Item, B: Item> FieldType for (A, B) {
    type Class = (A::Class, B::Class);
    const RANGE: RangeInclusive<f64> = A::RANGE;

    fn kind() -> Kind {
        Kind::Tuple(vec![A::kind(), B::kind()])
    }

    fn from_value(value: Value) -> Option<Self> {
        let Value::List(items) = value else { return None };
        let [a, b] = items.try_into().ok()?;
        Some((A::from_value(a)?, B::from_value(b)?))
    }
}
