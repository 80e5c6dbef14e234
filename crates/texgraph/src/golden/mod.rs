//! Golden-image tests: a graph's outputs against pictures kept beside it.
//!
//! ```no_run
//! #[test]
//! fn textures_are_unchanged() {
//!     texgraph::golden::check("assets/textures").unwrap();
//! }
//! # fn main() {}
//! ```

mod compare;
mod discover;
mod fingerprints;
mod report;
mod run;

use std::path::Path;

pub use compare::Difference;
pub use report::{Failure, Outcome, Report, Test};

use crate::{Disk, Evaluator, Loader, Options};

/// Compares the graph at `path`, or every graph under it, with its goldens, exactly.
///
/// The error prints what `texgraph test` would. A [`Suite`] has more choices.
pub fn check(path: impl AsRef<Path>) -> Result<(), Report> {
    let report = Suite::default().run([path]);
    if report.passed() { Ok(()) } else { Err(report) }
}

/// How to run golden tests.
#[derive(Debug)]
pub struct Suite {
    loader: Loader,
    evaluator: Evaluator,
    options: Options,
    tolerance: f64,
    update: bool,
}

impl Default for Suite {
    fn default() -> Self {
        Self {
            loader: Loader::default().resolver(Disk::default()),
            evaluator: Evaluator::default(),
            options: Options::default(),
            tolerance: 0.0,
            update: false,
        }
    }
}

impl Suite {
    /// Reads graphs with this loader, such as one that knows nodes of your own.
    pub fn loader(self, loader: Loader) -> Self {
        Self { loader, ..self }
    }

    /// Renders with this evaluator.
    pub fn evaluator(self, evaluator: Evaluator) -> Self {
        Self { evaluator, ..self }
    }

    /// Sets the size, the seed or parameters wherever a graph's own `tests` do not.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Lets each sample differ by this many 8-bit levels, which may be a fraction.
    pub fn tolerance(self, levels: f64) -> Self {
        Self { tolerance: levels, ..self }
    }

    /// Writes each golden that fails, instead of reporting it.
    pub fn update(self, update: bool) -> Self {
        Self { update, ..self }
    }

    /// Tests these graph files, and the graphs under these folders.
    pub fn run(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Report {
        let mut report = Report::default();
        let found = discover::Found::under(paths, &mut report);
        let mut owners = discover::Owners::default();
        for graph in &found.graphs {
            match self.graph(graph, &mut owners) {
                Ok(tests) => report.tests.extend(tests),
                Err(message) => report.errors.push((graph.clone(), message)),
            }
        }
        report.orphans = owners.orphans(&found, &report);
        report
    }
}
