//! What a node is built with.

use std::ops::Deref;

use super::compiler::{Compiler, Scope};
use super::problem::{Place, Problem};
use super::step::StepBuilder;
use super::values;
use crate::color::Color;
use crate::declare::{Declaration, Field, Kind, Seed, Value};
use crate::graph::Body;
use crate::kernel::{Border, Edge};
use crate::program::NodeInfo;
use crate::random::Stream;
use crate::source::Span;
use crate::syntax::{Fault, Shape, Syntax, span_in_string};
use crate::{Format, Frame, Limits, Location, Severity};

/// The result of a step, which later steps can read.
#[derive(Clone, Copy, Debug)]
pub struct Signal {
    pub(super) step: usize,
    pub(super) node: usize,
    pub(super) framed_by: Option<usize>,
    pub(super) format: Format,
    pub(super) frame: Frame,
    pub(super) slope: Option<f32>,
}

impl Signal {
    /// Its channels.
    pub fn format(self) -> Format {
        self.format
    }

    /// Its grid of pixels.
    pub(crate) fn frame(self) -> Frame {
        self.frame
    }

    /// For a distance field, how much its value grows over a length of 1.
    pub(crate) fn slope(self) -> Option<f32> {
        self.slope
    }

    /// Marks it as a distance field with this [`slope`](Self::slope), or as none.
    pub(crate) fn with_slope(self, slope: Option<f32>) -> Self {
        Self { slope, ..self }
    }

    /// What a filter with this `edge` finds beyond the frame, across and down.
    pub(crate) fn borders(self, edge: Edge) -> [Border; 2] {
        Border::natural(self.frame).map(|natural| match edge {
            Edge::Auto if natural == Border::Endless && self.framed_by.is_some() => Border::Clamp,
            Edge::Auto => natural,
            Edge::Wrap => Border::Wrap,
            Edge::Clamp => Border::Clamp,
            Edge::Mirror => Border::Mirror,
            Edge::Transparent => Border::Zero,
        })
    }
}

/// An input with one channel. Whatever else a graph connects is reduced to its luma first.
#[derive(Clone, Copy, Debug)]
pub struct Gray(pub(crate) Signal);

impl Deref for Gray {
    type Target = Signal;

    fn deref(&self) -> &Signal {
        &self.0
    }
}

impl From<Gray> for Signal {
    fn from(gray: Gray) -> Self {
        gray.0
    }
}

/// The value of a parameter in a formula.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Constant {
    /// A number, or a truth value as 0 or 1.
    Number(f64),
    /// A colour.
    Color(Color),
}

/// Turns one node into steps.
pub struct Builder<'a> {
    pub(super) compiler: &'a mut Compiler,
    pub(super) scope: &'a Scope<'a>,
    entry: usize,
    pub(super) node: usize,
    /// Of everything that the node's pixels depend on.
    pub(super) hasher: blake3::Hasher,
    pub(super) varying: bool,
    /// Whether any of its steps was new.
    pub(super) added_steps: bool,
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        compiler: &'a mut Compiler,
        scope: &'a Scope<'a>,
        entry: usize,
        kind: &'static str,
    ) -> Self {
        let (document, node) = (scope.document, compiler.nodes.len());
        compiler.nodes.push(NodeInfo {
            kind,
            name: document.named.get(entry).map(|name| name.text.clone()),
            location: Location::new(&document.file, &document.entries[entry].span),
            parent: scope.parent,
            inputs: Vec::new(),
            step: 0,
            duplicate: false,
            framed_by: None,
            seams: [None; 2],
        });
        let hasher = blake3::Hasher::new();
        Self { compiler, scope, entry, node, hasher, varying: false, added_steps: false }
    }

    /// The size of the graph, and the axes that wrap.
    pub fn frame(&self) -> Frame {
        self.compiler.frame
    }

    /// The limits that the graph was loaded with.
    pub(crate) fn limits(&self) -> &Limits {
        &self.compiler.loader.limits
    }

    /// Random numbers that follow from the graph's seed, the node's `seed` and `purpose` alone.
    pub fn random(&self, seed: Seed, purpose: &str) -> Stream {
        Stream::new(self.scope.seed, seed.0, purpose)
    }

    /// Starts a step that gives this format.
    pub fn step(&mut self, format: Format) -> StepBuilder<'_, 'a> {
        StepBuilder::new(self, format)
    }

    /// Refuses any of `fields` that the file gives, since they would have no effect `because`.
    pub fn refuse(&self, fields: &[&'static str], because: &str) -> Result<(), Problem> {
        match fields.iter().find(|field| self.given(field).is_some()) {
            Some(field) => Err(Problem::new(field, format!("it has no effect {because}"))),
            None => Ok(()),
        }
    }

    /// Notes that the node's result does not tile across, or down.
    pub fn breaks_seams(&mut self, axes: [bool; 2]) {
        let seams = &mut self.compiler.nodes[self.node].seams;
        for (seam, broken) in seams.iter_mut().zip(axes) {
            *seam = seam.or(broken.then_some(self.node));
        }
    }

    /// Notes that the node's result tiles whatever its inputs do. Call it after adding the steps.
    pub fn mends_seams(&mut self) {
        self.compiler.nodes[self.node].seams = [None; 2];
    }

    /// The value of `$name` in the formula that `field` holds. Ask before adding steps.
    pub(crate) fn parameter(
        &mut self,
        field: &'static str,
        name: &str,
    ) -> Result<Constant, Problem> {
        let shape = (self.scope.params.get(name, &(0..0), &mut self.varying))
            .map_err(|fault| Problem { field, place: Place::Field, fault })?;
        let constant = match shape {
            Shape::Number(number) => Some(Constant::Number(*number)),
            Shape::Bool(flag) => Some(Constant::Number(f64::from(*flag))),
            Shape::Text(text) => Color::parse(text).map(Constant::Color),
            _ => None,
        };
        self.hasher.update(format!("{constant:?}").as_bytes());
        constant.ok_or_else(|| {
            Problem::new(
                field,
                format!("`${name}` is {}, not a number or a colour", shape.describe()),
            )
        })
    }

    /// Reports something that does not stop the render.
    pub fn warn(&mut self, problem: Problem) {
        let mut warning = self.locate(problem).in_file(&self.scope.document.file);
        warning.severity = Severity::Warning;
        self.compiler.warnings.push(warning);
    }

    pub(super) fn build_constant(mut self, syntax: &Syntax) -> Option<Signal> {
        let signal = self.input(syntax, &[]).map_err(|fault| self.report(fault)).ok()?;
        Some(self.finish(signal))
    }

    pub(super) fn build_node(
        mut self,
        declaration: &Declaration,
        given: &[Option<Syntax>],
        signals: &[Option<Signal>],
    ) -> Option<Signal> {
        self.hasher.update(format!("{} {}(", declaration.family, declaration.name).as_bytes());
        let mut values = Vec::with_capacity(given.len());
        for (field, given) in declaration.fields.iter().zip(given) {
            match self.field(field, given.as_ref(), signals) {
                Ok(value) => values.push(value),
                Err(fault) if given.is_some() => self.report(fault),
                // The span of a default is not in this file.
                Err(fault) => self.report(Fault { span: self.span(), ..fault }),
            }
        }
        if values.len() < given.len() {
            return None;
        }
        values.iter().for_each(|value| self.hash(value));
        let built = (declaration.build)(values, &mut self);
        let signal = built.map_err(|problem| self.report_problem(problem)).ok()?;
        Some(self.finish(signal))
    }

    fn finish(self, signal: Signal) -> Signal {
        let first_with_step = self.compiler.steps[signal.step].node;
        let info = &mut self.compiler.nodes[self.node];
        (info.step, info.framed_by) = (signal.step, signal.framed_by);
        // A node that hands on an input or an inner graph's result repeats nobody.
        info.duplicate =
            !self.added_steps && signal.node == self.node && first_with_step != self.node;
        Signal { node: self.node, ..signal }
    }

    fn field(
        &mut self,
        field: &Field,
        given: Option<&Syntax>,
        signals: &[Option<Signal>],
    ) -> Result<Value, Fault> {
        let syntax = match given.map(Ok).or_else(|| field.default_syntax()) {
            Some(syntax) => syntax?,
            None if field.optional => return Ok(Value::Absent),
            None => return Err(Fault::consequence()),
        };
        let mut input = |syntax| {
            self.input(syntax, signals)
                .map_err(|fault| fault.about(format_args!("`{}`", field.name)))
        };
        match (&field.kind, &syntax.shape) {
            (Kind::Input, _) => input(syntax).map(Value::Signal),
            (Kind::GrayInput, _) => {
                let signal = input(syntax)?;
                Ok(Value::Signal(self.gray(signal).0))
            }
            (Kind::Inputs, Shape::Map(pairs)) => (pairs.iter())
                .map(|(name, syntax)| Ok((name.text.clone(), input(syntax)?)))
                .collect::<Result<_, _>>()
                .map(Value::Signals),
            _ => values::setting(
                field,
                syntax,
                self.scope.params,
                &self.compiler.loader.limits,
                &mut self.varying,
            ),
        }
    }

    fn input(&mut self, syntax: &Syntax, signals: &[Option<Signal>]) -> Result<Signal, Fault> {
        let Shape::Link(entry) = syntax.shape else {
            return Ok(match values::constant(syntax, self.scope.params, &mut self.varying)? {
                Value::Color(color) => self.color(color),
                Value::Number(number) => self.constant(number as f32),
                _ => unreachable!("a constant is a number or a colour"),
            });
        };
        let signal = signals.get(entry).copied().flatten().ok_or_else(Fault::consequence)?;
        self.reads_node(signal.node);
        Ok(signal)
    }

    pub(super) fn reads_node(&mut self, node: usize) {
        let upstream = self.compiler.nodes[node].seams;
        let info = &mut self.compiler.nodes[self.node];
        info.inputs.push(node);
        info.seams = [0, 1].map(|axis| info.seams[axis].or(upstream[axis]));
    }

    /// Each value is tagged and sized, so that no two lists of values give the same bytes.
    fn hash(&mut self, value: &Value) {
        let mut put = |tag: u8, bytes: &[u8]| {
            self.hasher.update(&[tag]).update(&(bytes.len() as u64).to_le_bytes()).update(bytes);
        };
        match value {
            // An inner graph's nodes have keys of their own.
            Value::Absent | Value::Arguments(_) => put(0, &[]),
            Value::Number(number) => put(1, &number.to_le_bytes()),
            Value::Bool(flag) => put(2, &[u8::from(*flag)]),
            Value::Color(color) => put(3, color.0.map(f32::to_le_bytes).as_flattened()),
            Value::Text(text) => put(4, text.as_bytes()),
            Value::Choice(index) => put(5, &(*index as u64).to_le_bytes()),
            Value::Signal(signal) => {
                put(6, &self.compiler.steps[signal.step].key.0);
                put(6, &signal.slope.unwrap_or(0.0).to_le_bytes());
            }
            Value::List(items) => {
                put(7, &(items.len() as u64).to_le_bytes());
                items.iter().for_each(|item| self.hash(item));
            }
            Value::Signals(signals) => {
                put(8, &(signals.len() as u64).to_le_bytes());
                for (name, signal) in signals {
                    self.hash(&Value::Text(name.clone()));
                    self.hash(&Value::Signal(*signal));
                }
            }
        }
    }

    /// What the file gives for a field.
    fn given(&self, field: &str) -> Option<&'a Syntax> {
        let Body::Node(declaration, given) = &self.scope.document.entries[self.entry].body else {
            return None;
        };
        given[declaration.fields.iter().position(|known| known.name == field)?].as_ref()
    }

    fn span(&self) -> Span {
        self.scope.document.entries[self.entry].span.clone()
    }

    fn subject(&self) -> String {
        let is_node = matches!(self.scope.document.entries[self.entry].body, Body::Node(..));
        let kind = self.compiler.nodes[self.node].kind;
        self.scope.document.describe(self.entry, is_node.then_some(kind))
    }

    fn locate(&self, Problem { field, place, fault }: Problem) -> Fault {
        let span = match (place, self.given(field)) {
            (Place::File, _) => fault.span.clone(),
            (Place::Text, Some(Syntax { span, shape: Shape::Text(text) })) => {
                span_in_string(self.scope.document.file.text(), span, text, &fault.span)
            }
            (_, Some(syntax)) => syntax.span.clone(),
            (_, None) => self.span(),
        };
        Fault { span, ..fault }.about(format_args!("{}: `{field}`", self.subject()))
    }

    fn report(&mut self, fault: Fault) {
        let fault = fault.about(self.subject());
        self.compiler.errors.report(&self.scope.document.file, fault);
    }

    pub(super) fn report_problem(&mut self, problem: Problem) {
        let fault = self.locate(problem);
        self.compiler.errors.report(&self.scope.document.file, fault);
    }
}
