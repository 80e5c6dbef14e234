//! What a run of golden tests found.

use std::fmt;
use std::path::PathBuf;

use super::Difference;
use crate::Texture;

/// The results of a [`Suite`](super::Suite). It prints as a summary with every failure.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// One for each output of each case of each graph.
    pub tests: Vec<Test>,
    /// Each path that could not be tested, with the message.
    pub errors: Vec<(PathBuf, String)>,
    /// Files in `golden` folders that belong to no graph.
    pub orphans: Vec<PathBuf>,
}

impl Report {
    /// Whether there were tests, and neither failures nor errors. Orphans do not count.
    pub fn passed(&self) -> bool {
        !self.tests.is_empty() && self.errors.is_empty() && self.failures().next().is_none()
    }

    /// The tests that failed.
    pub fn failures(&self) -> impl Iterator<Item = (&Test, &Failure)> {
        self.tests.iter().filter_map(|test| match &test.outcome {
            Outcome::Failed(failure) => Some((test, &**failure)),
            _ => None,
        })
    }
}

/// One output against one golden.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Test {
    /// The graph file.
    pub graph: PathBuf,
    /// The output's name, followed by that of the case if it is not the default one.
    pub name: String,
    /// The golden file.
    pub golden: PathBuf,
    /// How it went.
    pub outcome: Outcome,
}

/// How a test went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// The golden matches.
    Passed,
    /// The golden was written.
    Updated,
    /// The golden is missing, unreadable or different.
    Failed(Box<Failure>),
}

/// Why a test failed. It prints as a sentence or two.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// What is wrong.
    pub message: String,
    /// What was rendered.
    pub actual: Texture,
    /// What the golden holds, if it could be read and has the right size.
    pub expected: Option<Texture>,
    /// Where the two differ.
    pub difference: Option<Difference>,
    /// The first node whose picture is not what it was when the goldens were written.
    pub first_changed: Option<String>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.first_changed
            .iter()
            .try_for_each(|node| write!(f, "\nthe first node whose picture changed is {node}"))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut passed, mut updated) = (0, 0);
        for test in &self.tests {
            match &test.outcome {
                Outcome::Passed => passed += 1,
                Outcome::Updated => {
                    updated += 1;
                    writeln!(f, "wrote {}", test.golden.display())?;
                }
                Outcome::Failed(failure) => {
                    let details = failure.to_string().replace('\n', "\n  ");
                    writeln!(f, "FAILED {} {:?}\n  {details}", test.graph.display(), test.name)?;
                }
            }
        }
        self.errors.iter().try_for_each(|(_, message)| writeln!(f, "{message}"))?;
        for orphan in &self.orphans {
            writeln!(f, "warning: no graph owns {}", orphan.display())?;
        }
        write!(f, "{passed} passed, {} failed", self.failures().count() + self.errors.len())?;
        if updated > 0 { write!(f, ", {updated} updated") } else { Ok(()) }
    }
}

/// The same as `Display`, so that `unwrap` shows the failures.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Report {}
