//! How to render: threads, instruction set, tiles, memory and the cache.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rayon::prelude::*;
use texgraph_lang::{Compiled, Program};
use texgraph_node::engine::{self, Recycler, Step};
use texgraph_node::{Format, Rect, Simd, TextureMut};

use crate::area::Area;
use crate::cache::{Cache, Stored};
use crate::execute::{self, Run};
use crate::plan::{Fate, Plan};
use crate::schedule::Schedule;
use crate::store::{Store, is_worth_storing};
use crate::sweep::Scratch;
use crate::{Render, RenderError, Request, RequestExt, keep, report};

/// How far memory that waits to be used again may raise the peak.
const RECYCLING_SLACK: usize = 48 << 20;
const PAGE_SAMPLES: usize = 4096 / size_of::<f32>();

/// Renders programs, and keeps results between renders. Threads may share one.
///
/// None of its settings changes a pixel.
pub struct Evaluator {
    pool: Option<Arc<rayon::ThreadPool>>,
    simd: Simd,
    tile: (usize, usize),
    memory_limit: usize,
    cache: Mutex<Cache>,
    store: Option<Arc<dyn Store>>,
    recycler: Recycler,
}

/// Rayon's global pool, the widest instruction set, a cache of 512 MiB and a limit of 16 GiB.
impl Default for Evaluator {
    fn default() -> Self {
        Self {
            pool: None,
            simd: Simd::best(),
            tile: (128, 64),
            memory_limit: usize::try_from(16_u64 << 30).unwrap_or(usize::MAX / 2),
            cache: Mutex::new(Cache::new(512 << 20)),
            store: None,
            recycler: Recycler::new(RECYCLING_SLACK),
        }
    }
}

/// A render that is ready to start.
struct Prepared {
    targets: Vec<(String, usize)>,
    region: Rect,
    plan: Plan,
    kept: Vec<bool>,
    schedule: Schedule,
    peak_bytes: usize,
}

impl Evaluator {
    /// Runs on a new pool of this many threads; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Result<Self, RenderError> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        Ok(self.pool(Arc::new(pool.map_err(|error| RenderError::Threads(error.to_string()))?)))
    }

    /// Runs on a rayon pool of your own.
    pub fn pool(self, pool: Arc<rayon::ThreadPool>) -> Self {
        Self { pool: Some(pool), ..self }
    }

    /// Runs with this instruction set.
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Starts an empty cache that holds at most this many bytes. With 0 nothing is kept.
    pub fn cache_budget(self, bytes: usize) -> Self {
        Self { cache: Mutex::new(Cache::new(bytes)), ..self }
    }

    /// Refuses a render that would hold more than this many bytes of results at once.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self {
            memory_limit: bytes,
            recycler: Recycler::new(RECYCLING_SLACK.min(bytes / 16)),
            ..self
        }
    }

    /// The bytes that the cache holds now.
    pub fn cached_bytes(&self) -> usize {
        self.cache().bytes()
    }

    /// Runs `work` on the evaluator's threads, so that any rayon work in it stays on them too.
    pub fn install<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// The peak in bytes, and roughly the nanoseconds of work.
    pub(crate) fn estimate(
        &self,
        program: &Program,
        request: &Request,
    ) -> Result<(usize, f64), RenderError> {
        let prepared = self.install(|| self.prepare(program, request, None))?;
        Ok((prepared.peak_bytes, prepared.plan.work()))
    }

    pub(crate) fn caches(&self) -> bool {
        self.store.is_some() || self.cache().budget > 0
    }

    /// Renders what `request` asks for.
    pub fn render(&self, program: &Program, request: &Request) -> Result<Render, RenderError> {
        self.install(|| {
            let prepared = self.prepare(program, request, self.store.as_deref())?;
            self.admit(program, request, prepared.peak_bytes)?;
            self.recycler.keep_within(self.limit(request).saturating_sub(prepared.peak_bytes));
            self.run(program, request, prepared)
        })
    }

    /// What the limit leaves for the results of `request`.
    pub(crate) fn limit(&self, request: &Request) -> usize {
        self.memory_limit.saturating_sub(request.reserved)
    }

    pub(crate) fn admit(
        &self,
        program: &Program,
        request: &Request,
        results: usize,
    ) -> Result<(), RenderError> {
        let (needed, limit) = (results.saturating_add(request.reserved), self.memory_limit);
        if needed <= limit {
            return Ok(());
        }
        let targets: Vec<usize> =
            request.targets(program)?.into_iter().map(|(_, node)| node).collect();
        let cause = crate::overrun::hungriest(program, &targets, request.rect(program)?);
        Err(RenderError::MemoryLimit { needed, limit, cause })
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find(&self, step: &Step, area: &Area, store: Option<&dyn Store>) -> Option<Stored> {
        let cached = self.cache().get(step.key, area);
        cached.or_else(|| {
            let store = store
                .filter(|_| is_worth_storing(step) && area.pixels() <= self.memory_limit / 16)?;
            let loaded = Stored::from(store.load(step.key, step.format, area.rects())?);
            self.cache().insert(step.key, loaded.clone());
            Some(loaded)
        })
    }

    fn prepare(
        &self,
        program: &Program,
        request: &Request,
        store: Option<&dyn Store>,
    ) -> Result<Prepared, RenderError> {
        let (targets, region) = (request.targets(program)?, request.rect(program)?);
        let steps: Vec<usize> =
            targets.iter().map(|&(_, node)| program.result(node).step).collect();
        let mut plan =
            Plan::new(program, &steps, region, |step, area| self.find(step, area, store))?;
        let kept = keep::choose(program, &steps, &mut plan, &self.cache());
        if self.store.is_some() {
            let costly =
                program.steps().iter().enumerate().filter(|(_, step)| is_worth_storing(step));
            costly.for_each(|(index, _)| plan.store(index));
        }
        let mut held = kept.clone();
        steps.iter().for_each(|&step| held[step] = true);
        let schedule = Schedule::new(program.steps(), &plan, &held, rayon::current_num_threads());
        // A target that is not stored as just the region is copied out at the end.
        let is_copied = |&&step: &&usize| !matches!(plan.fates[step], Fate::In(pass) if plan.passes[pass].area.rects() == [region]);
        let bytes = |&step: &usize| {
            region.area().saturating_mul(program.steps()[step].format.channels() * size_of::<f32>())
        };
        let peak_bytes = steps
            .iter()
            .filter(is_copied)
            .map(bytes)
            .fold(schedule.peak_bytes, usize::saturating_add);
        Ok(Prepared { targets, region, plan, kept, schedule, peak_bytes })
    }

    fn run(
        &self,
        program: &Program,
        request: &Request,
        prepared: Prepared,
    ) -> Result<Render, RenderError> {
        let Prepared { targets, region, plan, kept, schedule, peak_bytes } = prepared;
        let steps = program.steps();
        let ready = |fate: &Fate| match fate {
            Fate::Cached(stored) | Fate::Given(stored) => Some(stored.clone()),
            _ => None,
        };
        let mut stored: Vec<Option<Stored>> = plan.fates.iter().map(ready).collect();
        let times: Vec<AtomicU64> = steps.iter().map(|_| AtomicU64::new(0)).collect();
        let (advance, scratch) = (progress(&plan, request), Scratch::new());
        for wave in &schedule.waves {
            let run = Run {
                steps,
                plan: &plan,
                heights: &schedule.heights,
                stored: &stored,
                recycler: &self.recycler,
                scratch: &scratch,
                simd: self.simd,
                tile: self.tile,
                cancel: &request.cancel,
                times: &times,
                advance: &advance,
            };
            let results: Vec<Vec<Stored>> =
                wave.passes.par_iter().map(|&pass| run.pass(pass)).collect::<Result<_, _>>()?;
            let stores = wave.passes.iter().flat_map(|&pass| &plan.passes[pass].stores);
            for (&step, result) in stores.zip(results.into_iter().flatten()) {
                if kept[step] {
                    self.cache().insert(steps[step].key, result.clone());
                }
                if let Some(store) = self.store.as_ref().filter(|_| is_worth_storing(&steps[step]))
                {
                    store.save(steps[step].key, &result);
                }
                stored[step] = Some(result);
            }
            wave.frees.iter().for_each(|&step| stored[step] = None);
        }
        self.cache().see(steps.iter().map(|step| step.key));
        let texture = |(name, node): &(String, usize)| {
            let step = program.result(*node).step;
            let source =
                execute::natural(stored[step].as_deref().unwrap_or_default(), steps[step].frame);
            Ok((name.clone(), execute::extract(&source, &steps[step], region)?))
        };
        let textures = targets.iter().map(texture).collect::<Result<_, RenderError>>()?;
        let times: Vec<Duration> =
            times.into_iter().map(|time| Duration::from_nanos(time.into_inner())).collect();
        let nodes = report::nodes(program, &plan, targets.iter().map(|&(_, node)| node), &times);
        request.progress.iter().for_each(|progress| progress(1.0));
        Ok(Render { textures, nodes, peak_bytes })
    }
}

/// Settings that `texgraph` does not export, and so does not promise.
pub trait EvaluatorExt {
    /// Works in tiles of this size, for tuning and for tests. A side of 0 counts as 1.
    fn tile_size(self, width: usize, height: usize) -> Self;

    /// Looks for costly results in `store` before computing them, and saves them there.
    fn store(self, store: Arc<dyn Store>) -> Self;
}

impl EvaluatorExt for Evaluator {
    fn tile_size(self, width: usize, height: usize) -> Self {
        Self { tile: (width.max(1), height.max(1)), ..self }
    }

    fn store(self, store: Arc<dyn Store>) -> Self {
        Self { store: Some(store), ..self }
    }
}

/// Has memory ready for `count` textures, so that a later render need not wait for the system
/// to clear it. Whatever cannot be had is left out.
pub fn keep_spare(
    evaluator: &Evaluator,
    format: Format,
    (width, height): (usize, usize),
    count: usize,
) {
    let take = |_| engine::recycled(&evaluator.recycler, format, width, height).ok();
    let mut spares: Vec<TextureMut> = (0..count).filter_map(take).collect();
    // One write brings in a whole page, and most spares are there already.
    for spare in &mut spares {
        spare.planes().samples().iter_mut().step_by(PAGE_SAMPLES).for_each(|sample| *sample = 0.0);
    }
}

/// A function that takes the cost of some work done, and tells the request how far along it is.
fn progress<'a>(plan: &Plan, request: &'a Request) -> impl Fn(f64) + Sync + use<'a> {
    let total = plan.work();
    let done = AtomicU64::new(0);
    move |cost: f64| {
        if let Some(progress) = &request.progress {
            let done = done.fetch_add(cost as u64, Ordering::Relaxed) + cost as u64;
            progress((done as f64 / total.max(1.0)).min(1.0));
        }
    }
}

impl std::fmt::Debug for Evaluator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut evaluator = f.debug_struct("Evaluator");
        evaluator
            .field("simd", &self.simd)
            .field("cached_bytes", &self.cached_bytes())
            .finish_non_exhaustive()
    }
}
