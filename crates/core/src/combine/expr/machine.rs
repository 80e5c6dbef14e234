//! Runs a lowered formula, each operation over a run of pixels at once.

use super::lower::{Id, Scalar};
use super::op::Op;
use crate::prelude::tuning::Aligned;
use crate::prelude::*;

/// Long enough that choosing an operation costs nothing, short enough to stay in the first cache.
const RUN: usize = 1024;

#[derive(Clone, Copy)]
enum Place {
    Register(usize),
    Position(Axis),
    Input { index: usize, channel: usize },
}

struct Instruction {
    op: Op,
    operands: [Place; 3],
    register: usize,
}

pub struct Machine {
    /// What each register starts with. Those of constants are never written.
    registers: Vec<f32>,
    instructions: Vec<Instruction>,
    results: Vec<Place>,
    pub reads_position: [bool; 2],
}

impl Machine {
    pub fn new(values: &[Scalar], results: &[Id]) -> Self {
        let mut last_use = vec![None; values.len()];
        results.iter().for_each(|&id| last_use[id] = Some(usize::MAX));
        for (id, value) in values.iter().enumerate().rev() {
            if let (Scalar::Result(_, operands), Some(_)) = (value, last_use[id]) {
                operands
                    .iter()
                    .for_each(|&operand| last_use[operand] = last_use[operand].or(Some(id)));
            }
        }
        let (mut registers, mut instructions, mut free) = (Vec::new(), Vec::new(), Vec::new());
        let (mut places, mut reads_position) = (vec![Place::Register(0); values.len()], [false; 2]);
        let mut fresh = |value: f32| {
            registers.push(value);
            registers.len() - 1
        };
        for (id, &value) in values.iter().enumerate() {
            places[id] = match value {
                _ if last_use[id].is_none() => continue,
                Scalar::Constant(bits) => Place::Register(fresh(f32::from_bits(bits))),
                Scalar::Input { index, channel } => Place::Input { index, channel },
                Scalar::Position(axis) => {
                    reads_position[axis as usize] = true;
                    Place::Position(axis)
                }
                Scalar::Result(op, operands) => {
                    let register = free.pop().unwrap_or_else(|| fresh(0.0));
                    instructions.push(Instruction {
                        op,
                        operands: operands.map(|operand| places[operand]),
                        register,
                    });
                    for operand in operands {
                        if let (Scalar::Result(..), Place::Register(register)) =
                            (values[operand], places[operand])
                            && last_use[operand].take_if(|last| *last == id).is_some()
                        {
                            free.push(register);
                        }
                    }
                    Place::Register(register)
                }
            };
        }
        Self {
            registers,
            instructions,
            results: results.iter().map(|&id| places[id]).collect(),
            reads_position,
        }
    }

    pub fn cost(&self) -> f32 {
        0.1 * self.results.len() as f32
            + self.instructions.iter().map(|instruction| instruction.op.cost()).sum::<f32>()
    }

    pub fn run(&self, tile: &Tile, out: &mut PlanesMut) {
        let area = tile.rect.area();
        let positions = Axis::BOTH.map(|axis| {
            if self.reads_position[axis as usize] { positions(tile, axis) } else { Vec::new() }
        });
        let mut registers: Vec<Aligned> =
            self.registers.iter().map(|&value| Aligned::filled(value, RUN.min(area))).collect();
        for start in (0..area).step_by(RUN) {
            let len = RUN.min(area - start);
            let inputs = Inputs { tile, positions: &positions, start };
            for &Instruction { op, operands, register } in &self.instructions {
                let mut result = std::mem::take(&mut registers[register]);
                op.run(
                    tile.simd,
                    operands.map(|place| inputs.read(place, &registers)),
                    &mut result[..len],
                );
                registers[register] = result;
            }
            for (plane, &place) in out.iter().zip(&self.results) {
                plane[start..][..len].copy_from_slice(&inputs.read(place, &registers)[..len]);
            }
        }
    }
}

/// What one run of pixels reads.
struct Inputs<'a> {
    tile: &'a Tile<'a>,
    positions: &'a [Vec<f32>; 2],
    start: usize,
}

impl Inputs<'_> {
    fn read<'r>(&'r self, place: Place, registers: &'r [Aligned]) -> &'r [f32] {
        match place {
            Place::Register(register) => &registers[register],
            Place::Position(axis) => &self.positions[axis as usize][self.start..],
            Place::Input { index, channel } => &self.tile.input(index).plane(channel)[self.start..],
        }
    }
}

fn positions(tile: &Tile, axis: Axis) -> Vec<f32> {
    let size = tile.frame.size(axis) as f64;
    let along: Vec<f32> =
        tile.rect.along(axis).map(|pixel| ((pixel as f64 + 0.5) / size) as f32).collect();
    match axis {
        Axis::X => along.repeat(tile.rect.height),
        Axis::Y => along.iter().flat_map(|&y| std::iter::repeat_n(y, tile.rect.width)).collect(),
    }
}
