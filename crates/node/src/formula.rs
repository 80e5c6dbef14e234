//! A formula as a node is given it: parsed, with its parameters settled and its names resolved.

use std::ops::Range;

use crate::color::Color;
use crate::signal::Signal;

/// The names that mean something in any formula of pixels, and so are never those of nodes.
pub const BUILT_IN_NAMES: [&str; 5] = ["x", "y", "aspect", "pi", "tau"];

/// The type of a setting that holds a formula of pixels.
///
/// Each of its variables is one that it has assigned, one of the node's inputs by name, one of
/// `x`, `y`, `aspect`, `pi` and `tau`, or else one of its `reads`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Code {
    /// In postfix order, each with its bytes in the setting's string. The result is last.
    pub terms: Vec<(Term, Range<usize>)>,
    /// The named nodes and the ports that it reads, as its variables spell them.
    pub reads: Vec<(String, Signal)>,
}

/// One step of a formula.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Term {
    /// A number as it is written.
    Number(f64),
    /// The value of a parameter that holds a number.
    Setting(f64),
    /// A colour, written out or from a parameter.
    Color(Color),
    /// `$name`. A node never meets one.
    Parameter(String),
    /// A bare name.
    Variable(String),
    /// `.name` after one operand.
    Member(String),
    /// A function and its number of operands.
    Call(String, usize),
    /// `-a`.
    Negate,
    /// `!a`.
    Not,
    /// An operator between two operands.
    Binary(Operator),
    /// `condition ? a : b`.
    Choose,
    /// `name = value;`, which leaves no result.
    Assign(String),
}

impl Term {
    /// How many of the values before it are its own.
    pub fn operands(&self) -> usize {
        match self {
            Self::Number(_) | Self::Setting(_) | Self::Color(_) => 0,
            Self::Parameter(_) | Self::Variable(_) => 0,
            Self::Member(_) | Self::Negate | Self::Not | Self::Assign(_) => 1,
            Self::Binary(_) => 2,
            Self::Choose => 3,
            Self::Call(_, operands) => *operands,
        }
    }
}

/// What stands between two operands. Any new kind of operation comes as a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `||`
    Or,
    /// `&&`
    And,
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`, with the sign of the divisor, like a shader's `mod`.
    Remainder,
    /// `^`
    Power,
}
