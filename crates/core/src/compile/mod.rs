//! From a graph to a program: parameters are settled, values checked and kernels prepared.

mod builder;
mod common;
mod compiler;
mod files;
mod params;
mod problem;
mod step;
mod unused;
mod values;

pub use builder::{Builder, Constant, Gray, Signal};
pub(crate) use files::Call;
pub use problem::Problem;
pub use step::StepBuilder;

use crate::declare::{Field, FieldType, Value};
use crate::draft::Wrap;
use crate::graph::Document;
use crate::syntax::{Fault, Shape, Syntax};
use crate::{Diagnostic, Diagnostics, Frame, Graph, Limits, Program};
use compiler::{Compiler, Scope};
use params::Params;

const DEFAULT_SIZE: (usize, usize) = (1024, 1024);

/// Choices that take the place of those in the graph file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    size: Option<(usize, usize)>,
    seed: Option<u64>,
    time: Option<f64>,
    values: Vec<(String, String)>,
}

impl Options {
    /// Sets the size of the frame in pixels.
    pub fn size(self, width: usize, height: usize) -> Self {
        Self { size: Some((width, height)), ..self }
    }

    /// Sets the graph's seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Sets `$time`, for one frame of several. An evaluator then keeps what does not depend on it.
    pub fn time(self, time: f64) -> Self {
        Self { time: Some(time), ..self }
    }

    /// These options, with `fallback` supplying whatever they leave unset.
    pub fn or(self, fallback: &Self) -> Self {
        let (size, seed, time) =
            (self.size.or(fallback.size), self.seed.or(fallback.seed), self.time.or(fallback.time));
        let merged = Self { size, seed, time, values: fallback.values.clone() };
        self.values.into_iter().fold(merged, |merged, (name, value)| merged.set(name, value))
    }

    /// Whether the size is set.
    #[doc(hidden)]
    pub fn has_size(&self) -> bool {
        self.size.is_some()
    }

    /// Sets a parameter. The value is written as in a graph, though quotes may be left out.
    pub fn set(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        let name = name.into();
        self.values.retain(|(other, _)| *other != name);
        self.values.push((name, value.to_string()));
        self
    }
}

pub(crate) fn compile(graph: &Graph, options: &Options) -> Result<Program, Diagnostics> {
    let document = &*graph.document;
    let mut errors = Diagnostics::default();
    let params = Params::from_options(document, options, &mut errors);
    let side = graph.loader.limits.side;
    let mut header = Header { document, params: &params, errors: &mut errors };
    let own_size = header.size(side);
    let seed = options.seed.unwrap_or(header.seed());
    let wrap = header.wrap();
    let size = options.size.or(own_size);
    let run = |(width, height): (usize, usize)| {
        if !(1..=side).contains(&width) || !(1..=side).contains(&height) {
            let message = format!(
                "the size is {width}x{height}: each side must be from 1 to the \
                                   limit of {side} pixels"
            );
            return Err(Diagnostics::from(Diagnostic::error(message)));
        }
        let mut compiler = Compiler::new(graph, Frame { width, height, wrap }, errors.clone());
        let signals =
            compiler.document(&Scope { document, params: &params, seed, parent: None }, &[]);
        Ok((compiler, signals))
    };
    let (mut compiler, mut signals) = run(size.unwrap_or(DEFAULT_SIZE))?;
    // Which images a graph reads is known only once its nodes have been built.
    if let (None, Some(largest)) = (size, compiler.files.largest_image) {
        (compiler, signals) = run(largest)?;
    }
    let program = compiler.finish(document, &signals, seed, options.time.is_some())?;
    Ok(Program { unused: unused::find(document, &params), ..program })
}

/// Reads the settings of `Graph(..)` itself.
struct Header<'a> {
    document: &'a Document,
    params: &'a Params,
    errors: &'a mut Diagnostics,
}

impl Header<'_> {
    fn read<T: FieldType>(&mut self, field: Field, syntax: Option<&Syntax>) -> Option<T> {
        let value: Result<Value, Fault> =
            values::setting(&field, syntax?, self.params, &Limits::default(), &mut false);
        let value =
            value.map_err(|fault| self.errors.report(&self.document.file, fault.about("Graph")));
        T::from_value(value.ok()?)
    }

    fn size(&mut self, side: usize) -> Option<(usize, usize)> {
        let size = self.document.size.as_ref().filter(|size| !size.shape.is_none())?;
        let is_pair = matches!(
            self.params.settle(size, &mut false),
            Ok(Syntax { shape: Shape::List(_), .. })
        );
        if is_pair {
            self.read(
                Field::new::<(usize, usize)>("size", "", &[]).range(1, side as f64),
                Some(size),
            )
        } else {
            let field = Field::new::<usize>("size", "", &[]).range(1, side as f64);
            self.read(field, Some(size)).map(|side| (side, side))
        }
    }

    fn seed(&mut self) -> u64 {
        // Numbers in a graph are `f64`, which holds every whole number below 2^53.
        let field = Field::new::<u32>("seed", "", &[]).range(0, ((1_u64 << 53) - 1) as f64);
        self.read::<f64>(field, self.document.seed.as_ref()).map_or(0, |seed| seed as u64)
    }

    fn wrap(&mut self) -> [bool; 2] {
        let wrap = self.read(Field::new::<Wrap>("wrap", "", &[]), self.document.wrap.as_ref());
        match wrap.unwrap_or(Wrap::Both) {
            Wrap::Both => [true, true],
            Wrap::X => [true, false],
            Wrap::Y => [false, true],
            Wrap::None => [false, false],
        }
    }
}
