//! A pass as a tape of instructions over a few tile buffers.

use std::collections::HashMap;

use texgraph_node::engine::Step;

use crate::plan::Plan;
use crate::schedule::depth_first;

/// Fills one buffer with a tile of one step.
pub(crate) struct Instruction {
    pub step: usize,
    pub buffer: usize,
    /// The buffer of each input that is read at the same pixel; `None` if the tile is loaded from
    /// storage instead of computed.
    pub inputs: Option<Vec<usize>>,
    /// The step's place among the pass's stores, if it has one.
    pub store: Option<usize>,
}

pub(crate) struct Tape {
    pub instructions: Vec<Instruction>,
    pub buffers: usize,
}

impl Tape {
    pub fn new(steps: &[Step], plan: &Plan, pass: usize, heights: &[usize]) -> Self {
        let same_pixel = |step: usize| {
            let inputs = steps[step].inputs.iter().filter(|input| input.around.is_none());
            inputs.map(|input| input.step).filter(move |_| plan.computes(pass, step))
        };
        let stores = &plan.passes[pass].stores;
        let order = depth_first(stores.iter().copied(), |step| {
            let mut inputs: Vec<usize> = same_pixel(step).collect();
            inputs.sort_by_key(|&input| std::cmp::Reverse(heights[input]));
            inputs
        });
        let places: HashMap<usize, usize> = stores.iter().copied().zip(0..).collect();
        let mut last_reader: HashMap<usize, usize> = HashMap::new();
        for &step in &order {
            last_reader.extend(same_pixel(step).chain([step]).map(|read| (read, step)));
        }
        let mut tape = Self { instructions: Vec::with_capacity(order.len()), buffers: 0 };
        let (mut live, mut free) = (HashMap::new(), Vec::new());
        for step in order {
            let buffer = free.pop().unwrap_or(tape.buffers);
            tape.buffers = tape.buffers.max(buffer + 1);
            live.insert(step, buffer);
            let inputs = plan
                .computes(pass, step)
                .then(|| same_pixel(step).map(|input| live[&input]).collect());
            tape.instructions.push(Instruction {
                step,
                buffer,
                inputs,
                store: places.get(&step).copied(),
            });
            let finished = same_pixel(step).chain([step]).filter(|read| last_reader[read] == step);
            free.extend(finished.filter_map(|read| live.remove(&read)));
        }
        tape
    }
}
