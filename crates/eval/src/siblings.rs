//! Sibling steps: the ports of one node, whose joint kernel does their common work once.
//!
//! Siblings are planned at one time, after all their readers, and those that end up in one pass
//! run together. The others are moved to one pass where the work saved pays for storing them.

use std::collections::{BinaryHeap, HashMap};

use texgraph_node::engine::{Group, Step};

use crate::area::Area;
use crate::plan::{Pass, Placement};

/// A sample that takes more nanoseconds than this saves more by sharing than it costs to store
/// and load.
const WORTH_STORING: f32 = 1.5;
/// To join its siblings, a step may compute up to this many times the pixels that it would alone.
const MOST_GROWTH: f64 = 1.25;
/// Siblings are all in memory at once, with their inputs. This many are a material's maps and more.
const MOST_TOGETHER: usize = 12;

/// Every step after all that read it, in sets of siblings or alone, and otherwise from last to first.
///
/// Siblings may depend on one another, directly or through other groups. Their group is then split.
pub(crate) fn readers_first(steps: &[Step]) -> Vec<Vec<usize>> {
    let group = |step: usize| steps[step].joint.as_ref().map(|joint| joint.group);
    let inputs = |step: usize| steps[step].inputs.iter().map(|input| input.step);
    let mut readers = vec![0_usize; steps.len()];
    (0..steps.len()).flat_map(inputs).for_each(|input| readers[input] += 1);
    // For each group, how many of its steps still wait for a reader, and those that wait for them.
    let mut missing: HashMap<Group, usize> = HashMap::new();
    (0..steps.len()).filter_map(group).for_each(|group| *missing.entry(group).or_default() += 1);
    let mut waiting: HashMap<Group, Vec<usize>> = HashMap::new();
    let mut freed: Vec<usize> = (0..steps.len()).filter(|&step| readers[step] == 0).collect();
    let (mut ready, mut order) = (BinaryHeap::new(), Vec::with_capacity(steps.len()));
    loop {
        for step in freed.drain(..) {
            let Some(group) = group(step) else {
                ready.push(vec![step]);
                continue;
            };
            waiting.entry(group).or_default().push(step);
            if missing.get_mut(&group).is_some_and(count_down) {
                ready.extend(waiting.remove(&group));
            }
        }
        let next = ready.pop().or_else(|| {
            let last = waiting.values().flatten().copied().max()?;
            waiting.remove(&group(last)?)
        });
        let Some(set) = next else { return order };
        let read = set.iter().copied().flat_map(inputs);
        freed.extend(read.filter(|&input| count_down(&mut readers[input])));
        order.extend(set.chunks(MOST_TOGETHER).map(<[usize]>::to_vec));
    }
}

/// Whether that was the last.
fn count_down(count: &mut usize) -> bool {
    *count -= 1;
    *count == 0
}

/// Moves siblings from where each would run alone to one pass, as far as that pays.
pub(crate) fn bring_together(steps: &[Step], siblings: &mut [Placement], passes: &mut Vec<Pass>) {
    let mut willing: Vec<&mut Placement> =
        siblings.iter_mut().filter(|own| gains(&steps[own.step], own)).collect();
    while let Some(first) = willing.pop() {
        let (mut area, mut party) = (first.area.clone(), vec![first]);
        for other in std::mem::take(&mut willing) {
            let mut wider = area.clone();
            other.area.rects().iter().for_each(|&rect| wider.add(rect));
            if party.iter().chain([&other]).all(|own| can_cover(own, &wider)) {
                area = wider;
                party.push(other);
            } else {
                willing.push(other);
            }
        }
        if party.len() > 1 {
            let host = host(&party, passes).unwrap_or_else(|| Pass::add(passes, area));
            for own in party {
                own.is_stored |= own.pass.replace(host) != Some(host);
            }
        }
    }
}

/// Moving costs a step nothing if it is copied from tiles into a texture anyway.
fn gains(step: &Step, own: &Placement) -> bool {
    (own.is_stored && !step.in_place) || step.cost > WORTH_STORING * step.format.channels() as f32
}

fn can_cover(own: &Placement, area: &Area) -> bool {
    match own.is_framed {
        true => area.is_within(own.area.rects().iter().copied()),
        false => area.pixels() as f64 <= MOST_GROWTH * own.area.pixels() as f64,
    }
}

/// The first to run of the passes that the `party` is in, if it can serve them all.
fn host(party: &[&mut Placement], passes: &[Pass]) -> Option<usize> {
    let first = party.iter().try_fold(0, |first, own| Some(own.pass?.max(first)))?;
    let rects = passes[first].area.rects().iter().copied();
    party.iter().all(|own| own.area.is_within(rects.clone())).then_some(first)
}
