//! Whether a formula of the position still tiles, found by trying it.

use super::lower::{Id, Scalar};
use crate::prelude::*;
use crate::shared::formulas::chance;

const PROBES: usize = 64;

/// It tiles if it meets itself at the border, as `abs(x - 0.5)` does, or if it goes on repeating
/// past it, as `fract(4 * x)` does.
pub fn breaks(values: &[Scalar], results: &[Id], axis: Axis) -> bool {
    let mismatches = |position: fn(f32) -> f32| {
        let [near, far] =
            [0.0, 1.0].map(|shift| try_at(values, axis, |chance| position(chance) + shift));
        let differs = |probe: &usize| {
            results.iter().any(|&id| (near[id][*probe] - far[id][*probe]).abs() > 2e-3)
        };
        (0..PROBES).filter(differs).count()
    };
    // A probe may fall on a step of the formula, where rounding picks the side.
    mismatches(|_| 0.0) > 0 && mismatches(|chance| chance) > 2
}

/// Every value of the formula for random inputs, with `position` giving the place along `axis`.
fn try_at(values: &[Scalar], axis: Axis, position: impl Fn(f32) -> f32) -> Vec<[f32; PROBES]> {
    let mut found: Vec<[f32; PROBES]> = Vec::with_capacity(values.len());
    for (id, value) in values.iter().enumerate() {
        let mut probes = std::array::from_fn(|probe| chance(id as u32, probe as u32));
        match *value {
            Scalar::Constant(bits) => probes.fill(f32::from_bits(bits)),
            Scalar::Position(own) if own == axis => probes = probes.map(&position),
            Scalar::Position(_) | Scalar::Input { .. } => {}
            Scalar::Result(op, operands) => {
                op.run(Simd::off(), operands.map(|id| &found[id][..]), &mut probes)
            }
        }
        found.push(probes);
    }
    found
}
