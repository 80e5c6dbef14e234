//! Finds the node that makes a render cost far more than its frame.
//!
//! On an unwrapped axis a picture goes on without end, so what shrinks it, turns it or reads a wide
//! margin of it needs that much more of it.

use std::collections::BTreeMap;

use texgraph_lang::{Compiled, Program};
use texgraph_node::Rect;
use texgraph_node::api::Border;
use texgraph_node::engine::Work;

use crate::area::Area;

/// A step is named from this many times the pixels of its frame, ..
const TIMES: f64 = 16.0;
/// .. unless they are so few that nobody would wait for them.
const PIXELS: usize = 1 << 22;

/// A node that needs far more pixels than the frame has.
#[derive(Clone, Debug)]
pub struct Overrun {
    /// Its index in the program.
    pub node: usize,
    /// What it does, to follow its name.
    pub cause: String,
}

/// What is needed of one step.
#[derive(Clone, Default)]
struct Need {
    area: Area,
    /// The reader that asks for the most, and how many pixels that is.
    reader: Option<(usize, usize)>,
}

/// For each step, what `region` of the nodes in `targets` takes.
fn needs(program: &Program, targets: &[usize], region: Rect) -> Vec<Need> {
    let (steps, frame) = (program.steps(), program.frame());
    let mut needs = vec![Need::default(); steps.len()];
    for &node in targets {
        needs[program.result(node).step].area.add_shown(region, frame, Border::natural(frame));
    }
    for (index, step) in steps.iter().enumerate().rev() {
        let (earlier, later) = needs.split_at_mut(index);
        for input in step.inputs.iter().filter(|_| !later[0].area.is_empty()) {
            let (need, mut asked) = (&mut earlier[input.step], Area::default());
            asked.add_read(step, input, steps[input.step].frame, &later[0].area);
            asked.rects().iter().for_each(|&rect| need.area.add(rect));
            if need.reader.is_none_or(|(_, most)| asked.pixels() > most) {
                need.reader = Some((index, asked.pixels()));
            }
        }
    }
    needs
}

/// The worst overrun in a render of all the outputs, if there is one.
pub fn overrun(program: &Program) -> Option<Overrun> {
    // Nothing lies beyond a frame that repeats.
    if program.frame().wrap == [true; 2] {
        return None;
    }
    let outputs: Vec<usize> = program.outputs().iter().map(|&(_, node)| node).collect();
    worst(program, &needs(program, &outputs, program.frame().rect()))
}

fn worst(program: &Program, needs: &[Need]) -> Option<Overrun> {
    let steps = program.steps();
    let times =
        |step: usize| needs[step].area.pixels() as f64 / steps[step].frame.rect().area() as f64;
    let is_over = |&step: &usize| times(step) >= TIMES && needs[step].area.pixels() >= PIXELS;
    let largest = (0..steps.len()).filter(is_over).max_by_key(|&step| needs[step].area.pixels())?;
    // By how much each node on the way to an output widens what is asked of it.
    let (mut growth, mut step) = (BTreeMap::<usize, f64>::new(), largest);
    while let Some((reader, _)) = needs[step].reader {
        *growth.entry(steps[reader].node).or_insert(1.0) *= times(step) / times(reader);
        step = reader;
    }
    let (&node, &most) =
        growth.iter().max_by(|a, b| a.1.total_cmp(b.1)).filter(|(_, most)| **most > 1.1)?;
    let others =
        growth.values().filter(|&&factor| factor > most.sqrt().max(1.1)).count().saturating_sub(1);
    let helped = match others {
        0 => String::new(),
        1 => ", with 1 more node in a row,".to_owned(),
        _ => format!(", with {others} more nodes in a row,"),
    };
    let cause = format!(
        "{helped} needs {:.0} times the pixels of the frame: on an unwrapped axis pictures go on \
         without end, and it shrinks one, turns it or reads a wide margin of it",
        times(largest)
    );
    Some(Overrun { node, cause })
}

/// Names the node that takes the most memory in a render, and why.
pub(crate) fn hungriest(program: &Program, targets: &[usize], region: Rect) -> String {
    let (steps, needs) = (program.steps(), needs(program, targets, region));
    if let Some(Overrun { node, cause }) = worst(program, &needs) {
        return format!("{}{cause}", program.nodes()[node]);
    }
    let needed = || (0..steps.len()).filter(|&step| !needs[step].area.is_empty());
    let planes = |step: usize| steps[step].format.channels() + steps[step].working_planes;
    let whole = needed()
        .filter(|&step| matches!(steps[step].work, Work::Whole(_)))
        .max_by_key(|&step| planes(step));
    if let Some(step) = whole {
        return format!("{} works on the whole frame at once", program.nodes()[steps[step].node]);
    }
    let largest =
        needed().max_by_key(|&step| needs[step].area.pixels().saturating_mul(planes(step)));
    largest.map_or_else(String::new, |step| {
        let (node, pixels) = (&program.nodes()[steps[step].node], needs[step].area.pixels());
        format!("the largest picture is that of {node}, with {pixels} pixels")
    })
}
