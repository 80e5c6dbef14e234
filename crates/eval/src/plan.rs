//! Works back from the targets to what each step must compute, and groups the steps into passes.
//!
//! A step joins the pass of its readers if they all read the same pixel and are all in one pass.
//! It is then fused: its pixels never leave the tile buffers. With readers in several passes it
//! joins the one that runs first, which stores it for the others. A pass reads only from passes with
//! higher numbers, so that is the highest. Sibling steps are placed [together](crate::siblings).

use std::collections::HashMap;

use texgraph_lang::{Compiled, Program};
use texgraph_node::Rect;
use texgraph_node::api::Border;
use texgraph_node::engine::{Patch, Step, Work};

use crate::area::Area;
use crate::cache::Stored;
use crate::{RenderError, siblings};

/// A generator this cheap is computed again in each pass rather than stored for them.
const REPEAT_BELOW: f32 = 0.15;

pub(crate) enum Fate {
    Unneeded,
    Cached(Stored),
    /// Its pixels came with the program.
    Given(Stored),
    /// Computed by each pass that reads it.
    Repeated,
    /// Computed by this pass.
    In(usize),
}

/// One sweep over an area.
#[derive(Default)]
pub(crate) struct Pass {
    pub area: Area,
    /// The steps whose pixels are stored.
    pub stores: Vec<usize>,
    /// The stored steps that it reads, some perhaps more than once.
    pub reads: Vec<usize>,
    /// Roughly nanoseconds a pixel.
    pub cost: f32,
}

impl Pass {
    /// Gives the number of a new pass, which runs before any that reads it.
    pub fn add(passes: &mut Vec<Self>, area: Area) -> usize {
        passes.push(Self { area, ..Self::default() });
        passes.len() - 1
    }
}

/// Where a step is to be computed.
pub(crate) struct Placement {
    pub step: usize,
    pub area: Area,
    /// `None` for a new one.
    pub pass: Option<usize>,
    pub is_stored: bool,
    /// Whether it comes of a whole-frame step, so that more of it than is needed may not exist.
    pub is_framed: bool,
}

pub(crate) struct Plan {
    /// For each step.
    pub fates: Vec<Fate>,
    pub is_stored: Vec<bool>,
    pub passes: Vec<Pass>,
    /// For each step that shares its pass with siblings, all of them.
    together: HashMap<usize, Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Readers {
    None,
    /// At the same pixel, in this pass alone.
    Pass(usize),
    /// At the same pixel, in several passes, of which this is the highest.
    Passes(usize),
    /// By rectangle.
    Stored,
}

impl Readers {
    fn add(&mut self, other: Self) {
        *self = match (*self, other) {
            (Self::None, _) => other,
            (Self::Stored, _) | (_, Self::Stored) => Self::Stored,
            (own, _) if own == other => own,
            (Self::Pass(a) | Self::Passes(a), Self::Pass(b) | Self::Passes(b)) => {
                Self::Passes(a.max(b))
            }
            (own, Self::None) => own,
        }
    }

    /// The pass among theirs that can compute this `area` of the step that they read.
    fn host(self, step: &Step, area: &Area, passes: &[Pass]) -> Option<usize> {
        let covers = |pass: usize| area.is_within(passes[pass].area.rects().iter().copied());
        match (&step.work, self) {
            (Work::Tiles(_), Self::Pass(pass)) => Some(pass),
            (Work::Tiles(_), Self::Passes(pass)) if covers(pass) => Some(pass),
            _ => None,
        }
    }
}

impl Plan {
    pub fn new(
        program: &Program,
        targets: &[usize],
        region: Rect,
        mut find: impl FnMut(&Step, &Area) -> Option<Stored>,
    ) -> Result<Self, RenderError> {
        let (steps, frame) = (program.steps(), program.frame());
        let mut needs = vec![Area::default(); steps.len()];
        let mut readers = vec![Readers::None; steps.len()];
        let mut is_target = vec![false; steps.len()];
        // The targets share the first pass, so what only they have in common is never stored.
        let mut passes = vec![Pass::default()];
        passes[0].area.add_shown(region, frame, Border::natural(frame));
        for &target in targets {
            (needs[target], readers[target]) = (passes[0].area.clone(), Readers::Pass(0));
            is_target[target] = true;
        }
        let mut fates: Vec<Fate> = steps.iter().map(|_| Fate::Unneeded).collect();
        let (is_framed, mut together) = (framed(steps), HashMap::new());
        for set in siblings::readers_first(steps) {
            let mut placements = Vec::new();
            for index in set.into_iter().filter(|&index| readers[index] != Readers::None) {
                let (step, area) = (&steps[index], std::mem::take(&mut needs[index]));
                if let Some(fate) = ready(step, &area, &mut find) {
                    fates[index] = fate;
                } else if is_repeated(step, readers[index]) && !is_target[index] {
                    fates[index] = Fate::Repeated;
                } else {
                    let pass = readers[index].host(step, &area, &passes);
                    let area = match (pass, &step.work) {
                        (Some(pass), _) => passes[pass].area.clone(),
                        (None, Work::Whole(_)) => whole_frame(program, step, &area)?,
                        (None, _) => area,
                    };
                    let is_fused = pass.is_some_and(|pass| readers[index] == Readers::Pass(pass));
                    let (is_stored, is_framed) = (is_target[index] || !is_fused, is_framed[index]);
                    placements.push(Placement { step: index, area, pass, is_stored, is_framed });
                }
            }
            siblings::bring_together(steps, &mut placements, &mut passes);
            let mut placed = Vec::new();
            for Placement { step: index, area, pass, is_stored, .. } in placements {
                let (step, pass) =
                    (&steps[index], pass.unwrap_or_else(|| Pass::add(&mut passes, area)));
                fates[index] = Fate::In(pass);
                passes[pass].stores.extend(is_stored.then_some(index));
                passes[pass].cost += step.cost;
                demand_inputs(steps, step, (pass, &passes[pass].area), &mut needs, &mut readers);
                placed.push((pass, index));
            }
            placed.sort_unstable();
            for set in placed.chunk_by(|a, b| a.0 == b.0).filter(|set| set.len() > 1) {
                let set: Vec<usize> = set.iter().map(|&(_, step)| step).collect();
                together.extend(set.iter().map(|&step| (step, set.clone())));
            }
        }
        let mut is_stored = vec![false; steps.len()];
        passes.iter().flat_map(|pass| &pass.stores).for_each(|&step| is_stored[step] = true);
        let mut plan = Self { fates, is_stored, passes, together };
        plan.find_reads(steps);
        Ok(plan)
    }

    /// Roughly the nanoseconds that all the passes take.
    pub fn work(&self) -> f64 {
        self.passes.iter().map(|pass| f64::from(pass.cost) * pass.area.pixels() as f64).sum()
    }

    /// Whether `pass` computes `step` rather than reading it from storage.
    pub fn computes(&self, pass: usize, step: usize) -> bool {
        matches!(self.fates[step], Fate::Repeated)
            || matches!(self.fates[step], Fate::In(own) if own == pass)
    }

    /// The steps that `pass` computes in one go with `step`, which is among them.
    pub fn together(&self, pass: usize, step: usize) -> Vec<usize> {
        let siblings = self.together.get(&step).filter(|_| self.computes(pass, step));
        siblings.cloned().unwrap_or_else(|| vec![step])
    }

    /// The bytes that storing `step` takes, if a pass computes it.
    pub fn bytes(&self, steps: &[Step], step: usize) -> usize {
        let Fate::In(pass) = self.fates[step] else { return 0 };
        self.passes[pass]
            .area
            .pixels()
            .saturating_mul(steps[step].format.channels() * size_of::<f32>())
    }

    /// Has the pass that computes `step`, if there is one, store it too.
    pub fn store(&mut self, step: usize) {
        if let Fate::In(pass) = self.fates[step]
            && !self.is_stored[step]
        {
            self.passes[pass].stores.push(step);
            self.is_stored[step] = true;
        }
    }

    fn find_reads(&mut self, steps: &[Step]) {
        for (index, step) in steps.iter().enumerate() {
            let Fate::In(pass) = self.fates[index] else { continue };
            for input in &step.inputs {
                if !self.computes(pass, input.step) {
                    self.passes[pass].reads.push(input.step);
                }
            }
        }
    }
}

/// The fate of a step that need not be computed.
fn ready(
    step: &Step,
    area: &Area,
    find: impl FnOnce(&Step, &Area) -> Option<Stored>,
) -> Option<Fate> {
    if let Work::Given(texture) = &step.work {
        return Some(Fate::Given(
            [Patch { rect: step.frame.rect(), texture: texture.clone() }].into(),
        ));
    }
    // A zero border can hide all of an input.
    if area.is_empty() {
        return Some(Fate::Given([].into()));
    }
    find(step, area).map(Fate::Cached)
}

/// For each step, whether it is or depends on a whole-frame step.
fn framed(steps: &[Step]) -> Vec<bool> {
    let mut framed = Vec::with_capacity(steps.len());
    for step in steps {
        let inherits = step.inputs.iter().any(|input| framed[input.step]);
        framed.push(inherits || matches!(step.work, Work::Whole(_)));
    }
    framed
}

fn is_repeated(step: &Step, readers: Readers) -> bool {
    let is_generator = matches!(step.work, Work::Tiles(_)) && step.inputs.is_empty();
    is_generator && step.cost < REPEAT_BELOW && readers != Readers::Stored
}

fn whole_frame(program: &Program, step: &Step, needed: &Area) -> Result<Area, RenderError> {
    if !needed.rects().iter().all(|&rect| step.frame.rect().contains(rect)) {
        return Err(RenderError::OutsideFrame { node: program.nodes()[step.node].to_string() });
    }
    let mut area = Area::default();
    area.add(step.frame.rect());
    Ok(area)
}

fn demand_inputs(
    steps: &[Step],
    step: &Step,
    (pass, area): (usize, &Area),
    needs: &mut [Area],
    readers: &mut [Readers],
) {
    for input in &step.inputs {
        needs[input.step].add_read(step, input, steps[input.step].frame, area);
        let fuses = matches!(step.work, Work::Tiles(_)) && input.around.is_none();
        readers[input.step].add(if fuses { Readers::Pass(pass) } else { Readers::Stored });
    }
}
