//! The cache's admission policy: a cost-aware, greedy choice of what a render leaves there.
//! [`cache`](crate::cache) has the eviction policy.
//!
//! A step is worth the time that one of its samples takes, less that of storing it if it would
//! otherwise stay fused. Outputs are worth more than that, and most of all are the unchanged inputs
//! of a step that was edited or follows `$time`, since the next change is likely in the same place.
//! An edit is a step with a key never seen before that reads one that was. Steps are admitted by
//! falling worth while they fit the budget, less what this render reads from the cache. What the
//! next frame or the next quick edit would supersede is not admitted at all.

use texgraph_lang::{Compiled, Program};
use texgraph_node::engine::Work;

use crate::cache::{self, Cache};
use crate::plan::{Fate, Plan};

/// Roughly the nanoseconds it takes to put one sample in fresh memory.
const STORE_COST: f32 = 0.5;
/// An edit that costs fewer nanoseconds a pixel than this can be run again without a noticeable wait.
const QUICK_EDIT_COST: f32 = 64.0;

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
    let (mut is_edit, mut new_cost) = (false, 0.0);
    for (step, _) in steps.iter().zip(&plan.fates).filter(|(_, fate)| matches!(fate, Fate::In(_))) {
        let is_new = !cache.has_seen(step.key);
        new_cost += if is_new { step.cost } else { 0.0 };
        for input in &step.inputs {
            let read = &steps[input.step];
            let edited = is_new && cache.has_seen(read.key);
            // Graphs that have nothing else in common share constants.
            is_edit |= edited && !matches!(plan.fates[input.step], Fate::Repeated);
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
    // The next frame or the next edit supersedes these. Kept, they would each take fresh memory,
    // which can take longer than a quick edit itself. What is asked for again is no longer new, and
    // a whole frame serves the regions that follow.
    let is_quick_edit = is_edit && new_cost < QUICK_EDIT_COST;
    let passing = |step: usize| {
        let step = &steps[step];
        (program.is_animated() && step.varying)
            || (is_quick_edit && !cache.has_seen(step.key) && matches!(step.work, Work::Tiles(_)))
    };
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
