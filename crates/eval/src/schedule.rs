//! The order of the passes, and when each stored result is freed.

use std::collections::VecDeque;

use texgraph_node::engine::Step;

use crate::plan::{Fate, Plan};

/// How far ahead of its turn a pass may run. Running further ahead would hold its result longer.
const LOOKAHEAD: usize = 8;

/// Passes that do not depend on each other, and run together.
#[derive(Default)]
pub(crate) struct Wave {
    pub passes: Vec<usize>,
    /// The steps that nothing reads afterwards.
    pub frees: Vec<usize>,
}

pub(crate) struct Schedule {
    pub waves: Vec<Wave>,
    pub peak_bytes: usize,
    /// For each step, the longest chain of inputs below it.
    pub heights: Vec<usize>,
}

impl Schedule {
    /// `held` tells for each step whether its result outlives the render.
    pub fn new(steps: &[Step], plan: &Plan, held: &[bool], threads: usize) -> Self {
        let mut heights = Vec::with_capacity(steps.len());
        for step in steps {
            heights
                .push(step.inputs.iter().map(|input| heights[input.step] + 1).max().unwrap_or(0));
        }
        let pass_of =
            |&step: &usize| if let Fate::In(pass) = plan.fates[step] { Some(pass) } else { None };
        let earlier = |pass: usize| {
            let mut reads = plan.passes[pass].reads.clone();
            reads.sort_by_key(|&step| std::cmp::Reverse(heights[step]));
            reads.iter().filter_map(pass_of).collect::<Vec<_>>()
        };
        let mut queue = VecDeque::from(depth_first(0..plan.passes.len(), earlier));
        queue.retain(|&pass| !plan.passes[pass].stores.is_empty());
        let mut done = vec![false; plan.passes.len()];
        let mut readers = vec![0_usize; steps.len()];
        plan.passes.iter().flat_map(|pass| &pass.reads).for_each(|&step| readers[step] += 1);
        let (mut waves, mut bytes, mut peak_bytes) = (Vec::new(), 0_usize, 0);
        while !queue.is_empty() {
            let is_ready = |&pass: &usize| {
                plan.passes[pass].reads.iter().filter_map(pass_of).all(|pass| done[pass])
            };
            let passes =
                queue.iter().copied().take(LOOKAHEAD).filter(is_ready).take(threads).collect();
            let mut wave = Wave { passes, frees: Vec::new() };
            for &pass in &wave.passes {
                done[pass] = true;
                queue
                    .iter()
                    .position(|&queued| queued == pass)
                    .and_then(|place| queue.remove(place));
                let stored = plan.passes[pass].stores.iter().map(|&step| plan.bytes(steps, step));
                bytes = stored.fold(bytes, usize::saturating_add);
                for &step in &plan.passes[pass].reads {
                    readers[step] -= 1;
                    wave.frees.extend((readers[step] == 0 && !held[step]).then_some(step));
                }
            }
            let working =
                wave.passes.iter().map(|&pass| &steps[plan.passes[pass].stores[0]]).map(|step| {
                    step.frame.rect().area().saturating_mul(step.working_planes * size_of::<f32>())
                });
            peak_bytes = peak_bytes.max(working.fold(bytes, usize::saturating_add));
            bytes = wave
                .frees
                .iter()
                .map(|&step| plan.bytes(steps, step))
                .fold(bytes, usize::saturating_sub);
            waves.push(wave);
        }
        Self { waves, peak_bytes, heights }
    }
}

/// Everything reachable from `roots`, each once and after its `inputs`, which are taken in order.
/// Putting the deepest input first keeps the fewest results waiting.
pub(crate) fn depth_first(
    roots: impl IntoIterator<Item = usize>,
    inputs: impl Fn(usize) -> Vec<usize>,
) -> Vec<usize> {
    let (mut order, mut entered) = (Vec::new(), std::collections::HashSet::new());
    let mut stack = vec![(None, roots.into_iter().collect::<Vec<_>>().into_iter())];
    while let Some((item, rest)) = stack.last_mut() {
        match rest.find(|&input| entered.insert(input)) {
            Some(input) => stack.push((Some(input), inputs(input).into_iter())),
            None => {
                order.extend(*item);
                stack.pop();
            }
        }
    }
    order
}
