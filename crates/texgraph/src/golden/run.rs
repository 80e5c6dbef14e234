//! Tests one graph.

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::compare::Golden;
use super::discover::{FINGERPRINTS, Owners};
use super::fingerprints::{self, Current, Stored};
use super::{Failure, Outcome, Suite, Test};
use crate::{
    Compression, Depth, Diagnostics, Encoding, FileFormat, Graph, Options, Program, Request,
    Texture,
};

/// The longer side of a golden, unless a size is set.
const SIDE: usize = 128;
/// The case that every graph has, and whose goldens carry no case in their names.
const DEFAULT_CASE: &str = "default";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Case {
    name: String,
    program: Program,
    /// For each output, the test's name and its golden.
    goldens: Vec<(String, PathBuf)>,
}

impl Suite {
    /// Fails with a message ready to print.
    pub(super) fn graph(
        &self,
        path: &Path,
        owners: &mut Owners,
    ) -> std::result::Result<Vec<Test>, String> {
        self.try_graph(path, owners).map_err(|error| match error.is::<Diagnostics>() {
            true => error.to_string(),
            false => format!("error: {}: {error}", path.display()),
        })
    }

    fn try_graph(&self, path: &Path, owners: &mut Owners) -> Result<Vec<Test>> {
        let cases = self.cases(&self.loader.load(path)?, owners)?;
        let fingerprints_path = owners.claim(path, FINGERPRINTS)?;
        // Fingerprints only explain failures, so a test runs without them.
        let old_fingerprints = std::fs::read_to_string(&fingerprints_path).unwrap_or_default();
        let (mut tests, mut lines) = (Vec::new(), Vec::new());
        for case in &cases {
            let render = self.evaluator.render(&case.program, &Request::default())?;
            let stored = Stored::parse(&old_fingerprints, &case.name);
            let failures: Vec<Option<Failure>> = (render.textures.iter().zip(&case.goldens))
                .map(|((_, actual), (_, golden))| self.compare(actual, golden, stored.as_ref()))
                .collect::<Result<_>>()?;
            let nodes: Vec<usize> = render.nodes.iter().map(|report| report.node).collect();
            let wanted = self.update || (stored.is_some() && failures.iter().any(Option::is_some));
            let current =
                Current::of(&case.program, if wanted { &nodes } else { &[] }, &self.evaluator)?;
            lines.extend(current.lines(&case.name));
            for ((failure, (name, golden)), &(_, output)) in
                failures.into_iter().zip(&case.goldens).zip(case.program.outputs())
            {
                let outcome = match failure {
                    None => Outcome::Passed,
                    Some(failure) if self.update => write_golden(&failure.actual, golden)?,
                    Some(mut failure) => {
                        let comparable = stored.as_ref().filter(|_| failure.expected.is_some());
                        let node =
                            comparable.and_then(|stored| current.first_changed(stored, output));
                        failure.first_changed = node.map(ToString::to_string);
                        Outcome::Failed(Box::new(failure))
                    }
                };
                tests.push(Test {
                    graph: path.to_owned(),
                    name: name.clone(),
                    golden: golden.clone(),
                    outcome,
                });
            }
        }
        if self.update && !old_fingerprints.lines().eq(&lines) {
            crate::write_atomically(&fingerprints_path, |out| {
                lines.iter().try_for_each(|line| writeln!(out, "{line}"))
            })?;
        }
        Ok(tests)
    }

    fn cases(&self, graph: &Graph, owners: &mut Owners) -> Result<Vec<Case>> {
        let listed =
            graph.0.test_cases().iter().map(|case| (case.name.as_str(), case.options.clone()));
        let implied = (DEFAULT_CASE, Options::default());
        let implied = listed.clone().all(|(name, _)| name != DEFAULT_CASE).then_some(implied);
        let case = |(name, options): (&str, Options)| {
            let program = small_program(graph, options.or(&self.options))?;
            let golden = |(output, _): &(String, usize)| {
                let name =
                    if name == DEFAULT_CASE { output.clone() } else { format!("{output}.{name}") };
                Ok((name.clone(), owners.claim(graph.source().path(), &format!("{name}.png"))?))
            };
            let goldens = program.outputs().iter().map(golden).collect::<Result<_>>()?;
            Ok(Case { name: name.to_owned(), program, goldens })
        };
        implied.into_iter().chain(listed).map(case).collect()
    }

    fn compare(
        &self,
        actual: &Texture,
        golden: &Path,
        stored: Option<&Stored>,
    ) -> Result<Option<Failure>> {
        let failure = |message, expected, difference| {
            Ok(Some(Failure {
                message,
                actual: actual.clone(),
                expected,
                difference,
                first_changed: None,
            }))
        };
        let golden = match Golden::read(golden, actual) {
            Ok(golden) => golden,
            Err(message) => return failure(message, None, None),
        };
        if let Some(difference) = golden.difference(actual, self.tolerance)? {
            return failure(difference.to_string(), Some(golden.texture()?), Some(difference));
        }
        // A PNG clamps, but the fingerprint does not.
        let is_clamped = actual.samples().iter().any(|sample| !(-1e-4..=1.0001).contains(sample));
        if is_clamped
            && self.tolerance == 0.0
            && stored.is_some_and(|stored| !stored.has(&fingerprints::hash(actual)))
        {
            let message = "the output has values outside 0..1, and its fingerprint has changed";
            return failure(message.to_owned(), Some(golden.texture()?), None);
        }
        Ok(None)
    }
}

/// Unless `options` has a size, the graph's own is scaled down.
fn small_program(graph: &Graph, options: Options) -> Result<Program> {
    let program = graph.compile(&options)?;
    let (width, height) = (program.frame().width, program.frame().height);
    let longer = width.max(height);
    if options.has_size() || longer <= SIDE {
        return Ok(program);
    }
    let scaled = |side: usize| ((side * SIDE + longer / 2) / longer).max(1);
    Ok(graph.compile(&options.size(scaled(width), scaled(height)))?)
}

fn write_golden(texture: &Texture, path: &Path) -> Result<Outcome> {
    let encoding =
        Encoding::new(FileFormat::Png).depth(Depth::Sixteen)?.compression(Compression::Small);
    encoding
        .save(texture, path)
        .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    Ok(Outcome::Updated)
}
