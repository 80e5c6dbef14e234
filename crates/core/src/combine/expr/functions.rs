//! The functions of a formula, in terms of the few operations that there are.

use std::f32::consts::{LN_2, LOG2_E, PI};

use super::lower::{Id, Lowering, Span, Vector, problem};
use super::op::Op;
use crate::prelude::formula::Operator;
use crate::prelude::{Problem, hint};

type Scalars = fn(&mut Lowering, &[Id]) -> Id;
type Vectors = fn(&mut Lowering, &[Vector], &Span) -> Result<Vector, Problem>;

/// The functions that work channel by channel, each with its number of operands.
const BY_CHANNEL: &[(&str, usize, Scalars)] = &[
    ("abs", 1, |l, v| l.op(Op::Abs, v)),
    ("floor", 1, |l, v| l.op(Op::Floor, v)),
    ("trunc", 1, |l, v| l.op(Op::Trunc, v)),
    ("sqrt", 1, |l, v| l.op(Op::Sqrt, v)),
    ("exp2", 1, |l, v| l.op(Op::Exp2, v)),
    ("log2", 1, |l, v| l.op(Op::Log2, v)),
    ("sin", 1, |l, v| l.op(Op::Sin, v)),
    ("cos", 1, |l, v| l.op(Op::Cos, v)),
    ("atan2", 2, |l, v| l.op(Op::Atan2, v)),
    ("atan", 2, |l, v| l.op(Op::Atan2, v)),
    ("atan", 1, |l, v| l.by(Op::Atan2, v[0], 1.0)),
    ("step", 2, |l, v| l.op(Op::LessOrEqual, v)),
    ("mix", 3, |l, v| l.op(Op::Mix, v)),
    ("lerp", 3, |l, v| l.op(Op::Mix, v)),
    ("select", 3, |l, v| l.op(Op::Select, v)),
    ("pow", 2, |l, v| l.binary(Operator::Power, v[0], v[1])),
    ("mod", 2, |l, v| l.binary(Operator::Remainder, v[0], v[1])),
    ("radians", 1, |l, v| l.by(Op::Multiply, v[0], PI / 180.0)),
    ("degrees", 1, |l, v| l.by(Op::Multiply, v[0], 180.0 / PI)),
    ("sign", 1, |l, v| sign(l, v[0])),
    ("exp", 1, |l, v| exp(l, v[0], 1.0)),
    ("log", 1, |l, v| {
        let bits = l.op(Op::Log2, v);
        l.by(Op::Multiply, bits, LN_2)
    }),
    ("ceil", 1, |l, v| {
        let negated = l.by(Op::Multiply, v[0], -1.0);
        let floor = l.op(Op::Floor, &[negated]);
        l.by(Op::Multiply, floor, -1.0)
    }),
    ("round", 1, |l, v| {
        // Halves go away from zero, as they do in a setting.
        let direction = sign(l, v[0]);
        let nudge = l.by(Op::Multiply, direction, 0.5_f32.next_down());
        let nudged = l.op(Op::Add, &[v[0], nudge]);
        l.op(Op::Trunc, &[nudged])
    }),
    ("fract", 1, |l, v| {
        let floor = l.op(Op::Floor, v);
        l.op(Op::Subtract, &[v[0], floor])
    }),
    ("tan", 1, |l, v| {
        let parts = [Op::Sin, Op::Cos].map(|op| l.op(op, v));
        l.op(Op::Divide, &parts)
    }),
    ("asin", 1, |l, v| {
        let other = other_leg(l, v[0]);
        l.op(Op::Atan2, &[v[0], other])
    }),
    ("acos", 1, |l, v| {
        let other = other_leg(l, v[0]);
        l.op(Op::Atan2, &[other, v[0]])
    }),
    ("tanh", 1, |l, v| {
        let grown = exp(l, v[0], 2.0);
        let parts = [-1.0, 1.0].map(|offset| l.by(Op::Add, grown, offset));
        l.op(Op::Divide, &parts)
    }),
    ("clamp", 3, |l, v| {
        let raised = l.op(Op::Max, &v[..2]);
        l.op(Op::Min, &[raised, v[2]])
    }),
    ("saturate", 1, |l, v| {
        let raised = l.by(Op::Max, v[0], 0.0);
        l.by(Op::Min, raised, 1.0)
    }),
    ("smoothstep", 3, |l, v| {
        let parts = [v[2], v[1]].map(|value| l.op(Op::Subtract, &[value, v[0]]));
        let (share, step) = (l.op(Op::Divide, &parts), l.op(Op::LessOrEqual, &[v[0], v[2]]));
        let eased = l.op(Op::Smooth, &[share]);
        l.op(Op::Select, &[parts[1], eased, step])
    }),
    ("random", 1, |l, v| {
        let [zero, salt] = [0.0, l.salt].map(|value| l.constant(value));
        l.op(Op::Random, &[v[0], zero, salt])
    }),
    ("random", 2, |l, v| {
        let salt = l.constant(l.salt);
        l.op(Op::Random, &[v[0], v[1], salt])
    }),
];

/// The functions of whole vectors.
const BY_VECTOR: &[(&str, usize, Vectors)] = &[
    ("dot", 2, dot),
    ("length", 1, length),
    ("distance", 2, |l, v, span| {
        let apart = l.each(v, span, |l, v| l.op(Op::Subtract, v))?;
        length(l, &[apart], span)
    }),
    ("normalize", 1, |l, v, span| {
        let length = length(l, v, span)?;
        l.each(&[v[0].clone(), length], span, |l, v| l.op(Op::Divide, v))
    }),
    ("luma", 1, |l, v, span| {
        let weights = [0.2126, 0.7152, 0.0722].map(|weight| l.constant(weight)).to_vec();
        dot(l, &[v[0].clone(), Vector { channels: weights, alpha: None, color: false }], span)
    }),
    ("cross", 2, |l, v, span| {
        let ([a, b], 3, 3) =
            ([&v[0].channels, &v[1].channels], v[0].channels.len(), v[1].channels.len())
        else {
            return Err(problem(span, "`cross` takes two vectors of 3 channels"));
        };
        let channel = |(i, j): (usize, usize)| {
            let products = [l.op(Op::Multiply, &[a[i], b[j]]), l.op(Op::Multiply, &[a[j], b[i]])];
            l.op(Op::Subtract, &products)
        };
        Ok(Vector {
            channels: [(1, 2), (2, 0), (0, 1)].map(channel).to_vec(),
            alpha: None,
            color: false,
        })
    }),
];

/// Each with its channels, and whether they are colour.
const CONSTRUCTORS: [(&str, usize, bool); 5] = [
    ("vec2", 2, false),
    ("vec3", 3, false),
    ("vec4", 4, false),
    ("rgb", 3, true),
    ("rgba", 4, true),
];

impl Lowering {
    pub fn call(
        &mut self,
        name: &str,
        operands: &[Vector],
        span: &Span,
    ) -> Result<Vector, Problem> {
        if let Some(&(_, width, color)) = CONSTRUCTORS.iter().find(|(known, ..)| *known == name) {
            let given: Vec<Id> =
                operands.iter().flat_map(|operand| operand.channels.clone()).collect();
            let channels = if given.len() == 1 { given.repeat(width) } else { given };
            if channels.len() != width {
                return Err(problem(
                    span,
                    format!("`{name}` takes {width} channels, not {}", channels.len()),
                ));
            }
            return Ok(Vector {
                channels,
                alpha: None,
                color: color || operands.iter().any(|operand| operand.color),
            });
        }
        if let (Some(op), false) = (extreme(name), operands.is_empty()) {
            return self
                .each(operands, span, |l, v| v[1..].iter().fold(v[0], |a, &b| l.op(op, &[a, b])));
        }
        let wanted = (name, operands.len());
        if let Some((.., function)) =
            BY_CHANNEL.iter().find(|&&(name, count, _)| (name, count) == wanted)
        {
            return self.each(operands, span, function);
        }
        if let Some((.., function)) =
            BY_VECTOR.iter().find(|&&(name, count, _)| (name, count) == wanted)
        {
            return function(self, operands, span);
        }
        let by_channel = BY_CHANNEL.iter().map(|&(name, count, _)| (name, count));
        let all = by_channel
            .chain([("min", 2), ("max", 2)])
            .chain(BY_VECTOR.iter().map(|&(name, count, _)| (name, count)));
        Err(match all.clone().find(|&(known, _)| known == name) {
            Some((_, count)) => {
                let noun = if count == 1 { "value" } else { "values" };
                problem(span, format!("`{name}` takes {count} {noun}, not {}", operands.len()))
            }
            None => {
                let known = all.map(|(name, _)| name).chain(CONSTRUCTORS.map(|(name, ..)| name));
                problem(span, format!("there is no function `{name}`")).help(hint(
                    name,
                    "functions",
                    known,
                ))
            }
        })
    }
}

/// The functions that take any number of values.
fn extreme(name: &str) -> Option<Op> {
    [("min", Op::Min), ("max", Op::Max)]
        .into_iter()
        .find(|&(known, _)| known == name)
        .map(|(_, op)| op)
}

fn sign(lowering: &mut Lowering, value: Id) -> Id {
    let zero = lowering.constant(0.0);
    let sides = [[zero, value], [value, zero]].map(|pair| lowering.op(Op::Less, &pair));
    lowering.op(Op::Subtract, &sides)
}

/// `e` to the power `value * factor`.
fn exp(lowering: &mut Lowering, value: Id, factor: f32) -> Id {
    let bits = lowering.by(Op::Multiply, value, factor * LOG2_E);
    lowering.op(Op::Exp2, &[bits])
}

/// Of a right triangle whose longest side is 1.
fn other_leg(lowering: &mut Lowering, leg: Id) -> Id {
    let one = lowering.constant(1.0);
    let factors = [Op::Subtract, Op::Add].map(|op| lowering.op(op, &[one, leg]));
    let squared = lowering.op(Op::Multiply, &factors);
    lowering.op(Op::Sqrt, &[squared])
}

fn dot(lowering: &mut Lowering, operands: &[Vector], span: &Span) -> Result<Vector, Problem> {
    let products = lowering.each(operands, span, |l, v| l.op(Op::Multiply, v))?.channels;
    Ok(products[1..]
        .iter()
        .fold(products[0], |sum, &product| lowering.op(Op::Add, &[sum, product]))
        .into())
}

fn length(lowering: &mut Lowering, operands: &[Vector], span: &Span) -> Result<Vector, Problem> {
    let squared = dot(lowering, &[operands[0].clone(), operands[0].clone()], span)?;
    Ok(lowering.op(Op::Sqrt, &squared.channels).into())
}
