//! From a formula over vectors to a list of operations on single numbers. Constants are folded,
//! and what is written twice is computed once.

use std::collections::HashMap;

use super::op::Op;
use crate::prelude::formula::{Operator, Term};
use crate::prelude::*;

/// An index into [`Lowering::values`].
pub type Id = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// The bits of an `f32`.
    Constant(u32),
    Position(Axis),
    Input {
        index: usize,
        channel: usize,
    },
    Result(Op, [Id; 3]),
}

#[derive(Clone)]
pub struct Vector {
    pub channels: Vec<Id>,
    /// What `.a` gives on three channels.
    pub alpha: Option<Id>,
    /// Whether any colour went into it.
    pub color: bool,
}

impl From<Id> for Vector {
    fn from(id: Id) -> Self {
        Self { channels: vec![id], alpha: None, color: false }
    }
}

pub struct Lowering {
    /// Each after its operands.
    pub values: Vec<Scalar>,
    ids: HashMap<Scalar, Id>,
    names: HashMap<String, Vector>,
    first_alpha: Option<Id>,
    pub salt: f32,
}

/// The bytes of the formula that a term is written at.
pub type Span = std::ops::Range<usize>;

pub fn problem(span: &Span, message: impl Into<String>) -> Problem {
    Problem::new("code", message).within(span.clone())
}

impl Lowering {
    pub fn new(inputs: &[(String, Signal)], aspect: f32, salt: f32) -> Self {
        let (values, ids, names) = Default::default();
        let mut lowering = Self { values, ids, names, first_alpha: None, salt };
        let [x, y] = Axis::BOTH.map(Scalar::Position);
        let [aspect, pi, tau] = [aspect, std::f32::consts::PI, std::f32::consts::TAU]
            .map(|value| Scalar::Constant(value.to_bits()));
        for (name, scalar) in [("x", x), ("y", y), ("aspect", aspect), ("pi", pi), ("tau", tau)] {
            let id = lowering.id(scalar);
            lowering.names.insert(name.to_owned(), id.into());
        }
        for (index, (name, input)) in inputs.iter().enumerate() {
            let (format, mut id) =
                (input.format(), |channel| lowering.id(Scalar::Input { index, channel }));
            let channels = (0..format.color_channels()).map(&mut id).collect();
            let alpha = format.has_alpha().then(|| id(3));
            lowering.first_alpha = lowering.first_alpha.or(alpha.filter(|_| format.is_color()));
            lowering
                .names
                .insert(name.clone(), Vector { channels, alpha, color: format.is_color() });
        }
        lowering
    }

    pub fn first_alpha(&self) -> Option<Id> {
        self.first_alpha
    }

    pub fn lower(&mut self, terms: Vec<(Term, Span)>) -> Result<Vector, Problem> {
        let mut stack: Vec<Vector> = Vec::new();
        for (term, span) in terms {
            let operands = stack.split_off(stack.len() - term.operands());
            if let Term::Assign(name) = term {
                self.names.extend(operands.into_iter().map(|value| (name.clone(), value)));
            } else {
                stack.push(self.term(term, &operands, &span)?);
            }
        }
        Ok(stack.swap_remove(0))
    }

    fn term(&mut self, term: Term, operands: &[Vector], span: &Span) -> Result<Vector, Problem> {
        match term {
            Term::Number(number) if (number as f32).is_finite() => {
                Ok(self.constant(number as f32).into())
            }
            Term::Number(_) => Err(problem(span, "the number is too large for a sample")),
            Term::Setting(number) => Ok(self.constant(number as f32).into()),
            Term::Color(Color(channels)) => {
                let [red, green, blue, alpha] = channels.map(|channel| self.constant(channel));
                Ok(Vector { channels: vec![red, green, blue], alpha: Some(alpha), color: true })
            }
            Term::Variable(name) => (self.names.get(&name).cloned())
                .ok_or_else(|| problem(span, format!("there is no input or value `{name}`"))),
            Term::Member(letters) => self.pick(&operands[0], &letters, span),
            Term::Call(name, _) => self.call(&name, operands, span),
            Term::Negate => self.each(operands, span, |this, v| this.by(Op::Multiply, v[0], -1.0)),
            Term::Not => self.each(operands, span, |this, v| this.by(Op::Equal, v[0], 0.0)),
            Term::Choose => self.each(operands, span, |this, v| this.op(Op::Select, v)),
            Term::Binary(operator) => {
                self.each(operands, span, |this, v| this.binary(operator, v[0], v[1]))
            }
            _ => Err(problem(span, "`Expr` cannot work this out")),
        }
    }

    pub fn binary(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        match operator {
            Operator::Add => self.op(Op::Add, &[a, b]),
            Operator::Subtract => self.op(Op::Subtract, &[a, b]),
            Operator::Multiply => self.op(Op::Multiply, &[a, b]),
            Operator::Divide => self.op(Op::Divide, &[a, b]),
            Operator::Less => self.op(Op::Less, &[a, b]),
            Operator::Greater => self.op(Op::Less, &[b, a]),
            Operator::LessOrEqual => self.op(Op::LessOrEqual, &[a, b]),
            Operator::GreaterOrEqual => self.op(Op::LessOrEqual, &[b, a]),
            Operator::Equal => self.op(Op::Equal, &[a, b]),
            Operator::NotEqual => {
                let equal = self.op(Op::Equal, &[a, b]);
                self.by(Op::Equal, equal, 0.0)
            }
            Operator::And | Operator::Or => {
                let falses = [a, b].map(|operand| self.by(Op::Equal, operand, 0.0));
                let fails =
                    self.op(if operator == Operator::And { Op::Max } else { Op::Min }, &falses);
                self.by(Op::Equal, fails, 0.0)
            }
            Operator::Remainder => {
                let quotient = self.op(Op::Divide, &[a, b]);
                let whole = self.op(Op::Floor, &[quotient]);
                let taken = self.op(Op::Multiply, &[whole, b]);
                let left = self.op(Op::Subtract, &[a, taken]);
                self.op(Op::Select, &[b, left, b])
            }
            // Small whole powers are quicker, and exact, as products.
            Operator::Power => match self.value_of(b) {
                Some(exponent @ 1.0..=8.0) if exponent.fract() == 0.0 => {
                    (1..exponent as u32).fold(a, |product, _| self.op(Op::Multiply, &[product, a]))
                }
                _ => self.op(Op::Power, &[a, b]),
            },
        }
    }

    fn pick(&mut self, vector: &Vector, letters: &str, span: &Span) -> Result<Vector, Problem> {
        let opaque = self.constant(1.0);
        let channel = |letter: char| match (
            "rgba".find(letter).or("xyzw".find(letter))?,
            &vector.channels[..],
        ) {
            (3, [_] | [_, _, _]) => Some(vector.alpha.unwrap_or(opaque)),
            (_, [gray]) => Some(*gray),
            (index, channels) => channels.get(index).copied(),
        };
        match letters.chars().map(channel).collect::<Option<Vec<Id>>>() {
            Some(channels) if channels.len() <= 4 => {
                Ok(Vector { channels, alpha: None, color: vector.color })
            }
            _ => Err(problem(
                span,
                format!("there is no `.{letters}` in a value of {}", match vector.channels.len() {
 1 => "one channel".to_owned(),
 count => format!("{count} channels"),
 }),
            )
            .help("pick up to four of `rgba` or `xyzw`; a port follows the name of a node or an input")),
        }
    }

    /// Applies `formula` to each channel. A single number goes with any channel.
    pub fn each(
        &mut self,
        operands: &[Vector],
        span: &Span,
        formula: impl Fn(&mut Self, &[Id]) -> Id,
    ) -> Result<Vector, Problem> {
        let widths = || operands.iter().map(|operand| operand.channels.len());
        let width = widths().max().unwrap_or(1);
        if let Some(other) = widths().find(|&other| other != 1 && other != width) {
            return Err(problem(span, format!("{other} channels cannot be combined with {width}"))
                .help("pick channels, as in `c.rgb` or `c.rgba`"));
        }
        let channel = |index: usize| {
            let ids =
                operands.iter().map(|operand| operand.channels[index % operand.channels.len()]);
            formula(self, &ids.collect::<Vec<_>>())
        };
        let color = operands.iter().any(|operand| operand.color);
        Ok(Vector { channels: (0..width).map(channel).collect(), alpha: None, color })
    }

    pub fn op(&mut self, op: Op, operands: &[Id]) -> Id {
        let operands = [0, 1, 2].map(|index| operands[index % operands.len()]);
        let [Some(a), Some(b), Some(c)] = operands.map(|operand| self.value_of(operand)) else {
            return self.id(Scalar::Result(op, operands));
        };
        let mut folded = [0.0];
        op.run(Simd::off(), [&[a], &[b], &[c]], &mut folded);
        self.constant(folded[0])
    }

    /// An operation whose second operand is a constant.
    pub fn by(&mut self, op: Op, operand: Id, constant: f32) -> Id {
        let constant = self.constant(constant);
        self.op(op, &[operand, constant])
    }

    pub fn constant(&mut self, value: f32) -> Id {
        self.id(Scalar::Constant(value.to_bits()))
    }

    fn value_of(&self, id: Id) -> Option<f32> {
        if let Scalar::Constant(bits) = self.values[id] { Some(f32::from_bits(bits)) } else { None }
    }

    fn id(&mut self, scalar: Scalar) -> Id {
        *self.ids.entry(scalar).or_insert_with(|| {
            self.values.push(scalar);
            self.values.len() - 1
        })
    }
}
