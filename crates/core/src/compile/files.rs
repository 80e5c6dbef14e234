//! Images and other graphs, as a node reaches them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::builder::{Builder, Signal};
use super::compiler::Scope;
use super::params::Params;
use super::problem::Problem;
use super::settings::Settings;
use crate::declare::{Arguments, Catalogue, Seed};
use crate::graph::Document;
use crate::nodes::library;
use crate::program::Work;
use crate::syntax::Fault;
use crate::{Frame, Graph, SourceFile, hint};

pub(super) struct Files {
    /// Every file asked for, each once.
    pub read: Vec<PathBuf>,
    pub largest_image: Option<(usize, usize)>,
    /// By identity; `None` for a graph whose errors have been reported.
    documents: HashMap<PathBuf, Option<Arc<Document>>>,
    /// The graphs being built, outermost first: each one's identity and its path as written.
    open: Vec<(PathBuf, PathBuf)>,
}

impl Files {
    pub fn new(graph: &Graph) -> Self {
        let path = graph.source().path();
        let open = vec![(graph.loader.resolver.identify(path), path.to_owned())];
        Self { read: Vec::new(), largest_image: None, documents: HashMap::new(), open }
    }
}

/// What a `Use` node asks of another graph.
pub(crate) struct Call<'a> {
    pub path: &'a Path,
    pub params: &'a Arguments,
    pub inputs: &'a [(String, Signal)],
    pub output: Option<&'a str>,
    pub seed: Seed,
}

impl Builder<'_> {
    /// The pixels of an image, on a frame of its own size. Unless that is the graph's frame and
    /// wraps both ways, nothing lies beyond it: read it with an edge other than `Auto`.
    pub(crate) fn image(
        &mut self,
        field: &'static str,
        path: &Path,
        color: bool,
    ) -> Result<Signal, Problem> {
        let path = self.beside_graph(path);
        let image = (self.compiler.loader.resolver.image(&path, color))
            .map_err(|error| unreadable(field, &path, &error))?;
        for warning in image.warnings {
            self.warn(Problem::new(field, warning));
        }
        let (width, height) = (image.texture.width(), image.texture.height());
        let largest = &mut self.compiler.files.largest_image;
        *largest =
            largest.iter().copied().chain([(width, height)]).max_by_key(|&(w, h)| (w * h, w));
        let own = Frame { width, height, wrap: [true; 2] };
        let frame = if own == self.frame() { own } else { Frame { wrap: [false; 2], ..own } };
        let step = self.step(image.texture.format()).shared(format!("image {}", image.hash));
        Ok(step.frame(frame).add(Work::Given(image.texture)))
    }

    /// Builds another graph in this one's frame.
    pub(crate) fn call(&mut self, call: &Call) -> Result<Signal, Problem> {
        let (identity, document) = self.document(call.path)?;
        let shown = document.file.path().to_owned();
        self.check_depth(&identity, &shown)?;
        let replaced = replaced_nodes(&document, call.inputs)?;
        let output = output_entry(&document, call.output)?;
        let errors = &mut self.compiler.errors;
        let (params, refused) =
            Params::new(&document, self.scope.params.time(), &call.params.0, errors);
        // With every seed at 0 the inner graph renders as it does alone. The odd factor keeps a
        // step of one seed from being undone by a step of another.
        let seed = (Settings { document: &document, params: &params, errors }.seed())
            .wrapping_add(self.scope.seed)
            .wrapping_add(u64::from(call.seed.0).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        for fault in refused {
            self.report_problem(Problem::in_file("params", fault));
        }
        let scope = Scope { document: &document, params: &params, seed, parent: Some(self.node) };
        self.compiler.files.open.push((identity, shown));
        let signals = self.compiler.document(&scope, &replaced);
        self.compiler.files.open.pop();
        let signal = signals[output].ok_or_else(reported)?;
        self.mends_seams();
        self.reads_node(signal.node);
        Ok(signal)
    }

    fn beside_graph(&mut self, path: &Path) -> PathBuf {
        let folder = self.scope.document.file.path().parent().unwrap_or(Path::new(""));
        let path = folder.join(path);
        if !self.compiler.files.read.contains(&path) {
            self.compiler.files.read.push(path.clone());
        }
        path
    }

    fn document(&mut self, path: &Path) -> Result<(PathBuf, Arc<Document>), Problem> {
        let built_in = library::find(path)?;
        let path = if built_in.is_some() { path.to_owned() } else { self.beside_graph(path) };
        let compiler = &mut *self.compiler;
        let identity =
            built_in.map_or_else(|| compiler.loader.resolver.identify(&path), |_| path.clone());
        if !compiler.files.documents.contains_key(&identity) {
            let mut loader = compiler.loader.clone();
            let source = match built_in {
                Some(text) => {
                    // An embedder's node may have the name of one that the library uses.
                    loader.catalogue = Catalogue::built_in().clone();
                    SourceFile::new(&path, text)
                }
                None => loader.read(&path).map_err(|error| unreadable("path", &path, &error))?,
            };
            let document = Document::read(&loader, source, &mut compiler.errors);
            compiler.files.documents.insert(identity.clone(), document.map(Arc::new));
        }
        let document = compiler.files.documents[&identity].clone().ok_or_else(reported)?;
        Ok((identity, document))
    }

    fn check_depth(&self, identity: &Path, shown: &Path) -> Result<(), Problem> {
        let open = &self.compiler.files.open;
        if let Some(first) = open.iter().position(|(other, _)| other == identity) {
            let paths = open[first..].iter().map(|(_, path)| path.as_path()).chain([shown]);
            let paths: Vec<String> = paths.map(|path| path.display().to_string()).collect();
            let message = format!("the files form a cycle: {}", paths.join(" -> "));
            return Err(Problem::new("path", message));
        }
        let limit = self.compiler.loader.limits.use_depth;
        if open.len() > limit {
            return Err(Problem::new("path", format!("`Use` is nested past the limit of {limit}")));
        }
        Ok(())
    }
}

fn reported() -> Problem {
    Problem::in_file("path", Fault::consequence())
}

fn unreadable(field: &'static str, path: &Path, error: &std::io::Error) -> Problem {
    Problem::new(field, format!("cannot read {}: {error}", path.display()))
}

fn replaced_nodes(
    document: &Document,
    inputs: &[(String, Signal)],
) -> Result<Vec<(usize, Signal)>, Problem> {
    let names = || document.named.iter().map(|name| name.text.as_str());
    let find = |(name, signal): &(String, Signal)| match names().position(|known| known == name) {
        Some(entry) => Ok((entry, *signal)),
        None => {
            let file = document.file.path().display();
            Err(Problem::new("inputs", format!("there is no node named {name:?} in {file}"))
                .help(hint(name, "named nodes", names())))
        }
    };
    inputs.iter().map(find).collect()
}

fn output_entry(document: &Document, output: Option<&str>) -> Result<usize, Problem> {
    let names = || document.outputs.iter().map(|name| name.text.as_str());
    match (names().position(|known| output.is_none_or(|output| known == output)), output) {
        (Some(index), _) => Ok(document.named.len() + index),
        (None, None) => Err(reported()),
        (None, Some(output)) => {
            let file = document.file.path().display();
            Err(Problem::new("output", format!("there is no output {output:?} in {file}"))
                .help(hint(output, "outputs", names())))
        }
    }
}
