//! Arithmetic in strings: in settings, and in `Expr`.

mod constant;
mod parser;

pub(crate) use constant::evaluate;
pub(crate) use parser::parse;

use crate::source::Span;

/// A formula in postfix order: each term comes after its operands, and the result is last.
pub(crate) type Formula = Vec<(Term, Span)>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Number(f64),
    /// `$name`.
    Parameter(String),
    /// A bare name.
    Variable(String),
    /// `.name` after one operand.
    Member(String),
    /// A function and its number of operands.
    Call(String, usize),
    Negate,
    Not,
    Binary(Operator),
    /// `condition ? a : b`.
    Choose,
    /// `name = value;`, which leaves no result.
    Assign(String),
}

impl Term {
    pub fn operands(&self) -> usize {
        match self {
            Self::Number(_) | Self::Parameter(_) | Self::Variable(_) => 0,
            Self::Member(_) | Self::Negate | Self::Not | Self::Assign(_) => 1,
            Self::Binary(_) => 2,
            Self::Choose => 3,
            Self::Call(_, operands) => *operands,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// With the sign of the divisor, like a shader's `mod`.
    Remainder,
    Power,
}
