//! Whether a formula of the position still tiles: whether it has the same value on the two borders
//! that an axis crosses, whatever its inputs are.
//!
//! What depends on the position alone is tried along the borders. What depends on an input cannot
//! be, since that may take any value, so it is followed through the operations that keep a
//! difference between the borders known. Anything else counts as a seam.

use std::f32::consts::TAU;

use super::lower::{Id, Scalar};
use super::op::Op;
use crate::prelude::*;

/// Places along a border.
const PROBES: usize = 256;
/// Differences within this are rounding, or too small to see.
const SLACK: f32 = 2e-3;

/// One value of a formula on the near and the far border.
#[derive(Clone, Default)]
struct Sides {
    /// On each, its value at every probe, if no input has a say in that.
    known: [Option<Vec<f32>>; 2],
    /// How much higher it is on the far one, if that is the same everywhere.
    rise: Option<f32>,
}

pub fn breaks(values: &[Scalar], results: &[Id], axis: Axis) -> bool {
    let mut found: Vec<Sides> = Vec::with_capacity(values.len());
    for value in values {
        let uniform = |value: f32| Some(vec![value; PROBES]);
        let along =
            || Some((0..PROBES).map(|probe| (probe as f32 + 0.382) / PROBES as f32).collect());
        let (known, rise) = match *value {
            Scalar::Constant(bits) => {
                ([bits; 2].map(|bits| uniform(f32::from_bits(bits))), Some(0.0))
            }
            Scalar::Position(own) if own == axis => ([uniform(0.0), uniform(1.0)], Some(1.0)),
            Scalar::Position(_) => ([along(), along()], Some(0.0)),
            Scalar::Input { .. } => ([None, None], Some(0.0)),
            Scalar::Result(op, operands) => {
                let operands = operands.map(|id| &found[id]);
                ([0, 1].map(|side| known(op, operands, side)), rise(op, operands))
            }
        };
        found.push(Sides { known, rise }.settled());
    }
    results.iter().any(|&id| found[id].rise.is_none_or(|rise| rise.abs() > SLACK))
}

impl Sides {
    /// With each of the two kinds of knowledge completed from the other. A step of the formula may
    /// fall on the border, so sides that differ by rounding alone are made equal.
    fn settled(mut self) -> Self {
        if let ([Some(near), Some(far)], None) = (&self.known, self.rise) {
            let rise = far[0] - near[0];
            let is_even =
                near.iter().zip(far).all(|(near, far)| (far - near - rise).abs() <= SLACK);
            self.rise = is_even.then_some(rise);
        }
        self.rise = self.rise.map(|rise| if rise.abs() < 1e-5 { 0.0 } else { rise });
        if self.rise == Some(0.0) {
            self.known[1] = self.known[0].clone();
        }
        self
    }

    /// Its value on one side, if that is the same at every probe.
    fn uniform(&self, side: usize) -> Option<f32> {
        let known = self.known[side].as_ref()?;
        known.iter().all(|&value| value == known[0]).then_some(known[0])
    }

    /// Its value, if that is the same all along both borders.
    fn constant(&self) -> Option<f32> {
        self.uniform(0).filter(|_| self.rise == Some(0.0))
    }
}

/// The operand that a choice or a mix gives outright, when its test or share is this.
fn chosen(op: Op, test: impl Fn(usize) -> Option<f32>) -> Option<usize> {
    match op {
        Op::Select => test(0).map(|test| if test == 0.0 { 2 } else { 1 }),
        Op::Mix => {
            test(2).filter(|&share| share == 0.0 || share == 1.0).map(|share| share as usize)
        }
        _ => None,
    }
}

fn known(op: Op, operands: [&Sides; 3], side: usize) -> Option<Vec<f32>> {
    let mut out = vec![0.0; PROBES];
    if let Some(index) = chosen(op, |index| operands[index].uniform(side)) {
        return operands[index].known[side].clone();
    }
    let is_zero =
        |index: usize| operands[index].uniform(side).is_some_and(|value| value.abs() < 1e-6);
    if op == Op::Multiply && (is_zero(0) || is_zero(1)) {
        return Some(out);
    }
    let [a, b, c] = operands.map(|operand| operand.known[side].as_deref());
    op.run(Simd::off(), [a?, b?, c?], &mut out);
    Some(out)
}

fn rise(op: Op, operands: [&Sides; 3]) -> Option<f32> {
    if let Some(index) = chosen(op, |index| operands[index].constant()) {
        return operands[index].rise;
    }
    let [a, b, _] = operands;
    let whole = |steps: f32| Some(steps.round()).filter(|whole| (steps - whole).abs() < SLACK);
    match op {
        _ if operands.iter().all(|operand| operand.rise == Some(0.0)) => Some(0.0),
        Op::Add => Some(a.rise? + b.rise?),
        Op::Subtract => Some(a.rise? - b.rise?),
        Op::Multiply => {
            [(a, b), (b, a)].into_iter().find_map(|(a, b)| Some(a.rise? * b.constant()?))
        }
        Op::Divide => Some(math::divide(a.rise?, b.constant()?)),
        Op::Floor => whole(a.rise?),
        Op::Sin | Op::Cos => whole(a.rise? / TAU).map(|_| 0.0),
        _ => None,
    }
}
