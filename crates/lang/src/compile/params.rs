//! The values of a graph's parameters.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use texgraph_node::api::{Color, hint};
use texgraph_node::declare::{Kind, show_number};

use crate::fault::Fault;
use crate::resolve::{Document, Parameter};
use crate::source::Span;
use crate::syntax::{self, Name, Shape, Syntax, span_in_string};
use crate::{Diagnostics, Options, SourceFile, formula};

/// The most values in one parameter. Lists of lists could otherwise double at every parameter.
const MOST_VALUES: usize = 1 << 18;
/// The most lists inside one another in a parameter.
const MOST_LEVELS: usize = 8;

pub(super) struct Params {
    file: Arc<SourceFile>,
    /// `None` for a parameter whose error has been reported.
    values: HashMap<String, Option<Bound>>,
    names: Vec<String>,
    read: RefCell<HashSet<String>>,
    /// Those of the graph that this one is local to.
    outer: Option<Rc<Params>>,
    pub built_in: BuiltIn,
    /// The index as a value, for when nothing else has that name.
    index: Shape,
}

#[derive(Clone)]
struct Bound {
    shape: Shape,
    /// Whether it depends on `$time`.
    varying: bool,
}

/// `$time` and `$index`, which pass into every graph that is used.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BuiltIn {
    pub time: f64,
    pub index: u32,
}

/// A value from outside for one parameter.
#[derive(Clone, Debug)]
pub(super) struct Argument {
    pub name: Name,
    pub value: Syntax,
    /// Whether the value depends on `$time`.
    pub varying: bool,
}

/// All that a graph's parameters are given from outside.
#[derive(Default)]
pub(super) struct Outside<'a> {
    pub built_in: BuiltIn,
    /// Whether the graph is a round of `Iterate`, so that the index hides any outer parameter.
    pub is_round: bool,
    pub outer: Option<Rc<Params>>,
    /// An index among the graph's presets.
    pub preset: Option<usize>,
    pub arguments: &'a [Argument],
    /// Whether to report bad values in the presets that are not chosen.
    pub checks_presets: bool,
}

/// The index of the preset called `name`. The fault has no place yet.
pub(super) fn find_preset(document: &Document, name: &str) -> Result<usize, Fault> {
    let names = || document.presets.iter().map(|preset| preset.name.as_str());
    names().position(|known| known == name).ok_or_else(|| {
        let message = format!("there is no preset {name:?} in {}", document.file.path().display());
        Fault::new(&(0..0), message).help(hint(name, "presets", names()))
    })
}

impl Params {
    pub fn from_options(document: &Document, options: &Options, errors: &mut Diagnostics) -> Self {
        let mut time = options.time.unwrap_or(0.0);
        let mut arguments = Vec::new();
        for (name, text) in &options.values {
            let value = Syntax { span: 0..0, shape: typed_value(text) };
            match value.shape {
                Shape::Number(number) if name == "time" && options.time.is_none() => time = number,
                _ => arguments.push(Argument {
                    name: Name { span: 0..0, text: name.clone() },
                    value,
                    varying: false,
                }),
            }
        }
        let preset = options.preset.as_ref().and_then(|name| {
            find_preset(document, name).map_err(|fault| errors.push(fault.unplaced())).ok()
        });
        let outside = Outside {
            built_in: BuiltIn { time, index: 0 },
            preset,
            arguments: &arguments,
            // A preset's formulas are meant for the defaults.
            checks_presets: arguments.is_empty() && preset.is_none(),
            ..Outside::default()
        };
        let (params, refused) = Self::new(document, outside, errors);
        refused.into_iter().for_each(|fault| errors.push(fault.unplaced()));
        params
    }

    /// Also gives a fault for each of the arguments that cannot be obeyed.
    pub fn new(
        document: &Document,
        outside: Outside,
        errors: &mut Diagnostics,
    ) -> (Self, Vec<Fault>) {
        let Outside { built_in, arguments, .. } = outside;
        let index = Shape::Number(built_in.index.into());
        let mut params = Self {
            file: document.file.clone(),
            values: HashMap::new(),
            names: document.parameters.iter().map(|parameter| parameter.name.clone()).collect(),
            read: RefCell::default(),
            outer: outside.outer,
            built_in,
            index: index.clone(),
        };
        let time = Bound { shape: Shape::Number(built_in.time), varying: true };
        params.values.insert("time".to_owned(), Some(time));
        if outside.is_round {
            params.values.insert("index".to_owned(), Some(Bound { shape: index, varying: false }));
        }
        let mut given: HashMap<&str, &Argument> =
            arguments.iter().map(|argument| (argument.name.text.as_str(), argument)).collect();
        let mut refused = Vec::new();
        for parameter in &document.parameters {
            let subject = format!("parameter `{}`", parameter.name);
            let mut report = |fault: Fault| errors.report(&document.file, fault);
            let default = parameter.default.as_ref().ok_or_else(Fault::consequence);
            let default = default.and_then(|default| params.bind(parameter, None, default));
            let Ok(mut bound) = default.map_err(|fault| report(fault.about(&subject))) else {
                given.remove(&*parameter.name);
                params.values.insert(parameter.name.clone(), None);
                continue;
            };
            let default = bound.shape.clone();
            for (preset, value) in &parameter.presets {
                let is_chosen = outside.preset == Some(*preset);
                let name = &document.presets[*preset].name;
                match (is_chosen || outside.checks_presets)
                    .then(|| params.bind(parameter, Some(&default), value))
                {
                    Some(Ok(value)) if is_chosen => bound = value,
                    Some(Err(fault)) => {
                        report(fault.about(format_args!("preset {name:?}: {subject}")))
                    }
                    _ => {}
                }
            }
            let round = (outside.is_round && parameter.name == "index")
                .then(|| (Syntax { span: 0..0, shape: params.index.clone() }, false));
            let argument = given.remove(&*parameter.name).map(|it| (it.value.clone(), it.varying));
            if let Some((value, varying)) = argument.or(round) {
                match accept(parameter, &default, &value) {
                    Ok(shape) => bound = Bound { shape, varying },
                    Err(fault) => refused.push(fault.about(&subject)),
                }
            }
            params.values.insert(parameter.name.clone(), Some(bound));
        }
        let unknown = arguments.iter().filter(|argument| given.contains_key(&*argument.name.text));
        for Argument { name, .. } in unknown.take(Diagnostics::MOST) {
            refused.push(match name.text.as_str() {
                "time" => Fault::new(&name.span, "`time` takes one number, and only for one frame"),
                text => params.unknown(text, &name.span),
            });
        }
        (params, refused)
    }

    /// A value that the graph's own text gives a parameter. It must be like `default`, if any.
    fn bind(
        &self,
        parameter: &Parameter,
        default: Option<&Shape>,
        value: &Syntax,
    ) -> Result<Bound, Fault> {
        let mut varying = false;
        let value = self.settle(value, &mut varying)?;
        Ok(Bound { shape: accept(parameter, default.unwrap_or(&value.shape), &value)?, varying })
    }

    pub fn was_read(&self, name: &str) -> bool {
        self.read.borrow().contains(name)
    }

    pub fn get(&self, name: &str, span: &Span, varying: &mut bool) -> Result<&Shape, Fault> {
        let mut scopes = std::iter::successors(Some(self), |params| params.outer.as_deref());
        match scopes.find_map(|params| Some((params, params.values.get(name)?))) {
            Some((params, Some(bound))) => {
                params.read.borrow_mut().insert(name.to_owned());
                *varying |= bound.varying;
                Ok(&bound.shape)
            }
            Some((_, None)) => Err(Fault::consequence()),
            None if self.names.iter().any(|later| later == name) => {
                Err(Fault::new(span, format!("`${name}` is used before it is defined"))
                    .help("a parameter may use only those above it"))
            }
            None if name == "index" => Ok(&self.index),
            None => Err(self.unknown(name, span)),
        }
    }

    fn unknown(&self, name: &str, span: &Span) -> Fault {
        let file = self.file.path().display();
        Fault::new(span, format!("there is no parameter `{name}` in {file}")).help(hint(
            name,
            "parameters",
            self.names.iter().map(String::as_str),
        ))
    }

    /// The value of the parameter that a string such as `"$tint"` names, if it is such a string.
    pub fn alone(&self, syntax: &Syntax, varying: &mut bool) -> Result<Option<Syntax>, Fault> {
        let Shape::Text(text) = &syntax.shape else { return Ok(None) };
        let name = text.trim().strip_prefix('$');
        let Some(name) = name.filter(|name| name.chars().all(unicode_ident::is_xid_continue))
        else {
            return Ok(None);
        };
        Ok(Some(placed(self.get(name, &syntax.span, varying)?, &syntax.span)))
    }

    /// Works out the arithmetic in a string written at `span`.
    pub fn arithmetic(&self, text: &str, span: &Span, varying: &mut bool) -> Result<f64, Fault> {
        let number = |name: &str, span: &Span| match self.get(name, span, varying)? {
            Shape::Number(number) => Ok(*number),
            Shape::Bool(flag) => Ok(f64::from(*flag)),
            other => {
                Err(Fault::new(span, format!("`${name}` is {}, not a number", other.describe())))
            }
        };
        formula::evaluate(text, number).map_err(|fault| Fault {
            span: span_in_string(self.file.text(), span, text, &fault.span),
            ..fault
        })
    }

    /// A value with its parameters and arithmetic worked out, where no type is expected.
    pub fn settle(&self, syntax: &Syntax, varying: &mut bool) -> Result<Syntax, Fault> {
        if let Some(value) = self.alone(syntax, varying)? {
            return Ok(value);
        }
        let span = &syntax.span;
        let shape = match &syntax.shape {
            Shape::Text(text) => match self.arithmetic(text, span, varying) {
                Ok(number) => Shape::Number(number),
                Err(fault) if text.contains('$') => return Err(fault),
                Err(_) => syntax.shape.clone(),
            },
            Shape::List(items) => {
                let (mut settled, mut total) = (Vec::new(), 0);
                for item in items {
                    let item = self.settle(item, varying)?;
                    let (count, depth) = measure(&item.shape);
                    total += count;
                    if total > MOST_VALUES || depth > MOST_LEVELS {
                        let message = format!(
                            "the list is past the limit of {MOST_VALUES} values or {MOST_LEVELS} levels"
                        );
                        return Err(Fault::new(span, message));
                    }
                    settled.push(item);
                }
                Shape::List(settled)
            }
            Shape::Struct(..) | Shape::Map(_) => {
                let message = format!("{} is not a plain value", syntax.shape.describe());
                return Err(Fault::new(span, message)
                    .help("write a value or `Param(default: ..)`; a node belongs under `nodes`"));
            }
            shape => shape.clone(),
        };
        Ok(Syntax { span: span.clone(), shape })
    }
}

/// The number of values in a shape, and the depth of its lists.
fn measure(shape: &Shape) -> (usize, usize) {
    let Shape::List(items) = shape else { return (1, 0) };
    let items = items.iter().map(|item| measure(&item.shape));
    items.fold((1, 1), |(count, depth), item| (count + item.0, depth.max(item.1 + 1)))
}

/// A parameter's value as though it were written at `span`, so that errors point at its use.
fn placed(shape: &Shape, span: &Span) -> Syntax {
    let shape = match shape {
        Shape::List(items) => {
            Shape::List(items.iter().map(|item| placed(&item.shape, span)).collect())
        }
        other => other.clone(),
    };
    Syntax { span: span.clone(), shape }
}

/// A value typed on a command line, where the shell has eaten any quotes.
fn typed_value(text: &str) -> Shape {
    let shape = syntax::parse(text, MOST_LEVELS)
        .map_or_else(|_| Shape::Text(text.to_owned()), |value| value.shape);
    match &shape {
        Shape::Tuple(..) => Shape::Text(text.to_owned()),
        Shape::Text(text) => {
            formula::evaluate(text, |_, _| Err(Fault::consequence())).map_or(shape, Shape::Number)
        }
        _ => shape,
    }
}

/// Checks a value against the parameter's limits and the type of its default.
fn accept(parameter: &Parameter, default: &Shape, value: &Syntax) -> Result<Shape, Fault> {
    let is_color = |text: &str| text.starts_with('#');
    let wanted = match (default, &value.shape) {
        (Shape::Number(_), Shape::Number(number)) => {
            let limit = match (parameter.min, parameter.max) {
                (Some(min), _) if *number < min => format!("at least {}", show_number(min)),
                (_, Some(max)) if *number > max => format!("at most {}", show_number(max)),
                _ => return Ok(value.shape.clone()),
            };
            let message = format!("it must be {limit}, not {}", show_number(*number));
            return Err(Fault::new(&value.span, message));
        }
        (Shape::Number(_), _) => "a number".to_owned(),
        _ if parameter.min.or(parameter.max).is_some() => "a number to have `min` or `max`".into(),
        (Shape::Text(default), shape) if is_color(default) => match shape {
            Shape::Text(text) if Color::parse(text).is_some() => return Ok(shape.clone()),
            _ => Kind::Color.to_string(),
        },
        (Shape::Text(_) | Shape::Word(_), Shape::Text(text) | Shape::Word(text)) => {
            let is_word = matches!(default, Shape::Word(_));
            return Ok(if is_word { Shape::Word(text.clone()) } else { Shape::Text(text.clone()) });
        }
        (Shape::Bool(_), Shape::Bool(_)) | (Shape::List(_), Shape::List(_)) => {
            return Ok(value.shape.clone());
        }
        _ => format!("like its default, {}", default.describe()),
    };
    Err(Fault::new(&value.span, format!("it must be {wanted}, not {}", value.shape.describe())))
}
