//! An error that a node finds in its own settings.

use std::ops::Range;

use crate::syntax::Fault;

/// Why a node cannot be built. It is shown at the setting, or at the node if that was left out.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) field: &'static str,
    pub(super) place: Place,
    pub(super) fault: Fault,
}

/// What the span of a problem's fault counts in.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    /// Nothing: the whole setting is meant.
    Field,
    /// The string that the setting holds.
    Text,
    /// The graph file.
    File,
}

impl Problem {
    /// A problem with the input or setting called `field`.
    pub fn new(field: &'static str, message: impl Into<String>) -> Self {
        Self { field, place: Place::Field, fault: Fault::new(&(0..0), message) }
    }

    /// Adds how to mend it.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { fault: self.fault.help(help), ..self }
    }

    /// Narrows it to some bytes of the string that the setting holds.
    pub(crate) fn within(self, bytes: Range<usize>) -> Self {
        Self { place: Place::Text, fault: Fault { span: bytes, ..self.fault }, ..self }
    }

    pub(super) fn in_file(field: &'static str, fault: Fault) -> Self {
        Self { field, place: Place::File, fault }
    }
}
