//! The Rust types of inputs and settings, and how they are handed to a node.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::{Input, Integer, Kind, Map};
use crate::color::Color;
use crate::formula::Code;
use crate::signal::{Gray, Maps, Signal};

/// A field's value, checked against its [`Kind`].
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each holds what its name says")]
pub enum Value {
    Absent,
    Signal(Signal),
    Signals(Vec<(String, Signal)>),
    Maps(Box<Maps>),
    /// The compiler's number for an input.
    Deferred(usize),
    Number(f64),
    Bool(bool),
    Color(Color),
    Text(String),
    Code(Code),
    Choice(usize),
    List(Vec<Value>),
    /// The index of the field that holds them.
    Arguments(usize),
}

impl Value {
    /// The value of a setting that holds a formula.
    pub fn code(
        terms: Vec<(crate::formula::Term, std::ops::Range<usize>)>,
        reads: Vec<(String, Signal)>,
    ) -> Self {
        Self::Code(Code { terms, reads })
    }
}

/// What the compiler does for a field beyond checking its [`Kind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Nothing.
    Plain,
    /// It parses the string, and resolves its names.
    Code,
    /// It leaves the input for the node to ask for.
    Deferred,
}

/// The type of a setting that holds values for the parameters of another graph. Hand it on in a
/// [`Call`](crate::api::Call).
#[derive(Clone, Copy, Debug)]
pub struct Arguments(pub(crate) usize);

/// The type of an input that the node has worked out on a frame of its choice, by
/// [`Builder::at_frame`](crate::api::Builder::at_frame).
#[derive(Clone, Copy, Debug)]
pub struct Deferred(pub(crate) usize);

/// A node's own seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed(pub u32);

/// A Rust type that a field can have: those listed below, and the enums that
/// [`choice!`](crate::choice) declares. Implementing it by hand is not supported.
pub trait FieldType: Sized {
    /// Says which [`Arg`](super::Arg) a builder takes for it.
    type Class;
    #[doc(hidden)]
    const OPTIONAL: bool = false;
    #[doc(hidden)]
    const RANGE: RangeInclusive<f64> = -1e6..=1e6;
    #[doc(hidden)]
    const PURPOSE: Purpose = Purpose::Plain;
    #[doc(hidden)]
    fn kind() -> Kind;
    /// `None` only if `value` is not of this type's kind.
    #[doc(hidden)]
    fn from_value(value: Value) -> Option<Self>;
}

macro_rules! field_types {
    ($($type:ty as $class:ty: $kind:ident $(in $range:expr)? $(; for $purpose:ident)?, $variant:ident($inner:pat) => $convert:expr;)*) => {$(
        impl FieldType for $type {
            type Class = $class;
            $(const RANGE: RangeInclusive<f64> = $range;)?
            $(const PURPOSE: Purpose = Purpose::$purpose;)?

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
    Arguments as Map: Arguments, Arguments(field) => Arguments(field);
    Maps as Input: Material, Maps(maps) => *maps;
    Deferred as Input: Input; for Deferred, Deferred(input) => Deferred(input);
    Code as String: Text; for Code, Code(code) => code;
}

impl<T: FieldType> FieldType for Option<T> {
    type Class = T::Class;
    const OPTIONAL: bool = true;
    const PURPOSE: Purpose = T::PURPOSE;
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
