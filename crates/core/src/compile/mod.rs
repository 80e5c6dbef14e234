//! From a graph to a program: parameters are settled, values checked and kernels prepared.

mod builder;
mod common;
mod compiler;
mod files;
mod options;
mod params;
mod problem;
mod settings;
mod step;
mod unused;
mod values;

pub(crate) use builder::Constant;
pub use builder::{Builder, Gray, Signal};
pub(crate) use files::Call;
pub use options::Options;
pub use problem::Problem;
pub use step::StepBuilder;

use crate::{Diagnostic, Diagnostics, Frame, Graph, Program};
use compiler::{Compiler, Scope};
use params::Params;
use settings::Settings;

const DEFAULT_SIDE: usize = 1024;

pub(crate) fn compile(graph: &Graph, options: &Options) -> Result<Program, Diagnostics> {
    if let Some(time) = options.time.filter(|time| !time.is_finite()) {
        return Err(Diagnostic::error(format!("the time must be finite, not {time}")).into());
    }
    let document = &*graph.document;
    let mut errors = Diagnostics::default();
    let params = Params::from_options(document, options, &mut errors);
    let limit = graph.loader.limits.side;
    let mut settings = Settings { document, params: &params, errors: &mut errors };
    let size = options.size.or(settings.size(limit));
    let seed = options.seed.unwrap_or(settings.seed());
    let wrap = settings.wrap();
    let build = |(width, height): (usize, usize)| {
        if !(1..=limit).contains(&width) || !(1..=limit).contains(&height) {
            return Err(Diagnostics::from(Diagnostic::error(format!(
                "the size is {width}x{height}: each side must be from 1 to the limit of {limit} pixels"
            ))));
        }
        let mut compiler = Compiler::new(graph, Frame { width, height, wrap }, errors.clone());
        let signals =
            compiler.document(&Scope { document, params: &params, seed, parent: None }, &[]);
        Ok((compiler, signals))
    };
    // Which images a graph reads is known only once its nodes have been built.
    let guess = size.unwrap_or((DEFAULT_SIDE.min(limit), DEFAULT_SIDE.min(limit)));
    let (mut compiler, mut signals) = build(guess)?;
    let size = size.or(compiler.files.largest_image).unwrap_or((DEFAULT_SIDE, DEFAULT_SIDE));
    if size != guess {
        (compiler, signals) = build(size)?;
    }
    let program = compiler.finish(document, &signals, seed, options.time.is_some())?;
    Ok(Program { unused: unused::find(document, &params), ..program })
}
