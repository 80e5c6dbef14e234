//! A graph file with its names resolved.

mod cases;
mod header;
mod links;
mod order;

pub use cases::TestCase;
pub(crate) use header::GRAPH_FIELDS;

use std::sync::Arc;

use crate::declare::Declaration;
use crate::source::Span;
use crate::syntax::{self, Fault, Name, Syntax};
use crate::{Diagnostic, Diagnostics, Loader, Location, Options, Program, SourceFile};

/// A graph whose syntax, names and connections are sound. Clones are cheap.
///
/// Its values depend on the parameters and the size, so [`compile`](Self::compile) checks those.
#[derive(Clone)]
pub struct Graph {
    pub(crate) document: Arc<Document>,
    pub(crate) loader: Loader,
}

impl Graph {
    /// Reads a graph that names no other file. A [`Loader`] reads any graph.
    pub fn parse(text: &str) -> Result<Self, Diagnostics> {
        Loader::default().parse(SourceFile::new("graph.ron", text))
    }

    pub(crate) fn read(loader: &Loader, source: SourceFile) -> Result<Self, Diagnostics> {
        let mut errors = Diagnostics::default();
        let Some(document) = Document::read(loader, source, &mut errors) else {
            return Err(errors);
        };
        let graph = Self { document: Arc::new(document), loader: loader.clone() };
        if errors.is_empty() {
            return Ok(graph);
        }
        // Bad values in the sound part are worth hearing of in the same go.
        errors.append(graph.compile(&Options::default()).err().unwrap_or_default());
        Err(errors)
    }

    /// Settles the parameters, checks every value and prepares the kernels.
    pub fn compile(&self, options: &Options) -> Result<Program, Diagnostics> {
        crate::compile::compile(self, options)
    }

    /// The text that it was read from.
    pub fn source(&self) -> &SourceFile {
        &self.document.file
    }

    /// Its parameters, in the order of the file.
    pub fn parameters(&self) -> &[Parameter] {
        &self.document.parameters
    }

    /// Its `tests`, in the order of the file.
    #[doc(hidden)]
    pub fn test_cases(&self) -> &[TestCase] {
        &self.document.test_cases
    }
}

impl std::fmt::Debug for Graph {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Graph({})", self.source().path().display())
    }
}

/// An entry of a graph's `params`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name, without the `$`.
    pub name: String,
    /// What it is for.
    pub doc: Option<String>,
    /// The lowest number it may be set to.
    pub min: Option<f64>,
    /// The highest number it may be set to.
    pub max: Option<f64>,
    /// Where its name is written.
    pub location: Location,
    pub(crate) default: Option<Syntax>,
}

impl Parameter {
    /// Its default, as written in the file.
    pub fn default_text(&self) -> &str {
        self.default.as_ref().map_or("", |default| &self.location.file.text()[default.span.clone()])
    }
}

pub(crate) struct Document {
    pub file: Arc<SourceFile>,
    pub size: Option<Syntax>,
    pub seed: Option<Syntax>,
    pub wrap: Option<Syntax>,
    pub parameters: Vec<Parameter>,
    pub test_cases: Vec<TestCase>,
    /// The named nodes, then the outputs, then the nodes nested in either.
    pub entries: Vec<Entry>,
    pub named: Vec<Name>,
    pub outputs: Vec<Name>,
    /// Each entry after those it reads. Entries on a cycle are left out.
    pub order: Vec<usize>,
}

pub(crate) struct Entry {
    pub span: Span,
    /// The named node or output that it is, or is nested in.
    pub owner: usize,
    pub body: Body,
    pub reads: Vec<usize>,
}

pub(crate) enum Body {
    /// What the file gives for each declared field, with links in place of nodes.
    Node(Arc<Declaration>, Vec<Option<Syntax>>),
    /// A constant, or a link to another entry.
    Input(Syntax),
    /// An error has been reported for it.
    Broken,
}

impl Document {
    /// Gives whatever could be made out, with `errors` telling what could not.
    pub fn read(loader: &Loader, source: SourceFile, errors: &mut Diagnostics) -> Option<Self> {
        if let Err(message) = loader.check_size(source.text().len()) {
            errors.push(Diagnostic::error(message));
            return None;
        }
        let file = Arc::new(source);
        let mut document = Self {
            file: file.clone(),
            size: None,
            seed: None,
            wrap: None,
            parameters: Vec::new(),
            test_cases: Vec::new(),
            entries: Vec::new(),
            named: Vec::new(),
            outputs: Vec::new(),
            order: Vec::new(),
        };
        let read = syntax::parse(file.text(), loader.limits.nesting)
            .and_then(|root| header::read(&mut document, root, errors))
            .and_then(|values| links::read(&mut document, values, loader, errors));
        if let Err(fault) = read {
            errors.report(&file, fault);
            return None;
        }
        document.order = order::sort(&document, errors);
        Some(document)
    }

    /// The name of a named node or output.
    pub fn name(&self, entry: usize) -> Option<&Name> {
        self.named.get(entry).or_else(|| self.outputs.get(entry - self.named.len()))
    }

    /// How messages speak of an entry, which holds a node of this `kind` if any.
    pub fn describe(&self, entry: usize, kind: Option<&str>) -> String {
        let owner = self.entries[entry].owner;
        let name = self.name(owner).filter(|name| !name.span.is_empty()).map(|name| &name.text);
        match (kind, name) {
            (Some(kind), Some(name)) if owner == entry => format!("{kind} {name:?}"),
            (Some(kind), Some(name)) => format!("{kind} in {name:?}"),
            (Some(kind), None) => kind.to_owned(),
            (None, Some(name)) => format!("{name:?}"),
            (None, None) => "the graph".to_owned(),
        }
    }
}

/// Drops and reports each pair whose name came before.
fn without_repeats(
    pairs: Vec<(Name, Syntax)>,
    mut report: impl FnMut(Fault),
) -> Vec<(Name, Syntax)> {
    let mut seen = std::collections::HashSet::new();
    let mut kept = Vec::with_capacity(pairs.len());
    for (name, value) in pairs {
        if seen.insert(name.text.clone()) {
            kept.push((name, value));
        } else {
            let fault = Fault::new(&name.span, format!("`{}` is given twice", name.text));
            report(fault.help("remove or rename one of the two"));
        }
    }
    kept
}

/// Sorts `pairs` into a slot for each of the `known` names, and reports the rest.
fn by_name(
    pairs: Vec<(Name, Syntax)>,
    known: &[&str],
    mut report: impl FnMut(Fault),
) -> Vec<Option<Syntax>> {
    let mut slots = vec![None; known.len()];
    for (name, value) in without_repeats(pairs, &mut report) {
        match known.iter().position(|known| *known == name.text) {
            Some(index) => slots[index] = Some(value),
            None => report(
                Fault::new(&name.span, format!("there is no setting `{}`", name.text))
                    .help(crate::hint(&name.text, "settings", known.iter().copied())),
            ),
        }
    }
    slots
}
