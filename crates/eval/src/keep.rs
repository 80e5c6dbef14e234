//! Chooses what a render leaves in the cache.

use texgraph_core::Program;

use crate::cache::{self, Cache};
use crate::plan::{Fate, Plan};

/// Roughly the nanoseconds it takes to put one sample in fresh memory.
const STORE_COST: f32 = 0.5;

/// Tells for each step whether it is kept, and has its pass store it if so.
pub(crate) fn choose(
    program: &Program,
    targets: &[usize],
    plan: &mut Plan,
    cache: &Cache,
) -> Vec<bool> {
    let steps = program.steps();
    // What a sample saves when it is found again. A fused step must earn its storing too.
    let mut worth: Vec<f32> = (steps.iter().zip(&plan.is_stored))
        .map(|(step, &stored)| {
            step.cost / step.format.channels() as f32 - if stored { 0.0 } else { STORE_COST }
        })
        .collect();
    // Where something changes beside something that does not, it will change again: in the next
    // frame, or at the next touch of the same slider.
    for (step, _) in steps.iter().zip(&plan.fates).filter(|(_, fate)| matches!(fate, Fate::In(_))) {
        for input in &step.inputs {
            let read = &steps[input.step];
            let edited = !cache.has_seen(step.key) && cache.has_seen(read.key);
            if edited || (program.is_animated() && step.varying && !read.varying) {
                worth[input.step] = f32::INFINITY;
            }
        }
    }
    targets.iter().for_each(|&target| worth[target] = f32::MAX);
    let mut room = plan.fates.iter().fold(cache.budget, |room, fate| match fate {
        Fate::Cached(stored) => room.saturating_sub(cache::bytes(stored)),
        _ => room,
    });
    let passing = |step: usize| program.is_animated() && steps[step].varying;
    let mut candidates: Vec<usize> =
        (0..steps.len()).filter(|&step| worth[step] > 0.0 && !passing(step)).collect();
    candidates.sort_by(|&a, &b| worth[b].total_cmp(&worth[a]));
    let mut kept = vec![false; steps.len()];
    for step in candidates {
        if let (Fate::In(_), Some(left)) =
            (&plan.fates[step], room.checked_sub(plan.bytes(steps, step)))
        {
            (room, kept[step]) = (left, true);
            plan.store(step);
        }
    }
    kept
}
