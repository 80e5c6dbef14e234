//! An error that a node finds in its own settings.

use std::ops::Range;

/// Why a node cannot be built. It is shown at the setting, or at the node if that was left out.
#[derive(Clone, Debug)]
pub struct Problem(Option<Report>);

/// What a [`Problem`] says.
#[derive(Clone, Debug)]
pub struct Report {
    /// The input or setting that it is about.
    pub field: &'static str,
    /// The bytes that are meant, of the string that the setting holds.
    pub within: Option<Range<usize>>,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: Option<String>,
}

impl Problem {
    /// A problem with the input or setting called `field`.
    pub fn new(field: &'static str, message: impl Into<String>) -> Self {
        Self(Some(Report { field, within: None, message: message.into(), help: None }))
    }

    /// Adds how to mend it.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self(self.0.map(|report| Report { help: Some(help.into()), ..report }))
    }

    /// Narrows it to some bytes of the string that the setting holds.
    pub fn within(self, bytes: Range<usize>) -> Self {
        Self(self.0.map(|report| Report { within: Some(bytes), ..report }))
    }
}

impl Report {
    /// Stands for a failure whose cause has been shown already.
    pub const MADE: Problem = Problem(None);

    /// What `problem` says, unless that has been shown already.
    pub fn of(problem: Problem) -> Option<Self> {
        problem.0
    }
}
