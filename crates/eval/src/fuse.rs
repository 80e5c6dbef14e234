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
    /// Each is one instruction, or those of siblings, which one call of their kernel carries out.
    pub calls: Vec<Vec<Instruction>>,
    pub buffers: usize,
}

impl Tape {
    pub fn new(steps: &[Step], plan: &Plan, pass: usize, heights: &[usize]) -> Self {
        let same_pixel = |step: usize| {
            let inputs = steps[step].inputs.iter().filter(|input| input.around.is_none());
            inputs.map(|input| input.step).filter(move |_| plan.computes(pass, step))
        };
        let stores = &plan.passes[pass].stores;
        let first_sibling = |step: usize| plan.together(pass, step)[0];
        let order = depth_first(stores.iter().copied().map(first_sibling), |step| {
            let mut inputs: Vec<usize> =
                plan.together(pass, step).into_iter().flat_map(same_pixel).collect();
            inputs.sort_by_key(|&input| std::cmp::Reverse(heights[input]));
            inputs.into_iter().map(first_sibling).collect()
        });
        let calls: Vec<Vec<usize>> = order.iter().map(|&step| plan.together(pass, step)).collect();
        let touched =
            |call: usize| calls[call].iter().flat_map(|&step| same_pixel(step).chain([step]));
        let places: HashMap<usize, usize> = stores.iter().copied().zip(0..).collect();
        let last_call: HashMap<usize, usize> =
            (0..calls.len()).flat_map(|call| touched(call).map(move |step| (step, call))).collect();
        let mut tape = Self { calls: Vec::with_capacity(calls.len()), buffers: 0 };
        let (mut live, mut free) = (HashMap::new(), Vec::new());
        for (call, filled) in calls.iter().enumerate() {
            let instructions = filled.iter().map(|&step| {
                let buffer = free.pop().unwrap_or(tape.buffers);
                tape.buffers = tape.buffers.max(buffer + 1);
                live.insert(step, buffer);
                let inputs = plan
                    .computes(pass, step)
                    .then(|| same_pixel(step).map(|input| live[&input]).collect());
                Instruction { step, buffer, inputs, store: places.get(&step).copied() }
            });
            tape.calls.push(instructions.collect());
            let finished = touched(call).filter(|step| last_call[step] == call);
            free.extend(finished.filter_map(|step| live.remove(&step)));
        }
        tape
    }
}
