//! An error before it is tied to a file.

use crate::source::Span;
use crate::{Diagnostic, Location, Severity, SourceFile};

/// An error at a span, before it is tied to a file.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(span: &Span, message: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into(), help: None }
    }

    /// Stands for a failure that follows from one already reported, and is not shown.
    pub fn consequence() -> Self {
        Self::new(&(0..0), "")
    }

    pub fn is_consequence(&self) -> bool {
        self.message.is_empty()
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Puts what the fault is about, such as a node and a setting, before its message.
    pub fn about(self, subject: impl std::fmt::Display) -> Self {
        if self.is_consequence() {
            return self;
        }
        Self { message: format!("{subject}: {}", self.message), ..self }
    }

    /// The error without a place, for text that is in no file.
    pub fn unplaced(self) -> Diagnostic {
        Diagnostic { help: self.help, ..Diagnostic::error(self.message) }
    }

    pub fn in_file(self, file: &std::sync::Arc<SourceFile>) -> Diagnostic {
        let location = Location::new(file, &self.span);
        self.unplaced().at(location)
    }

    pub fn warning_in(self, file: &std::sync::Arc<SourceFile>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..self.in_file(file) }
    }
}
