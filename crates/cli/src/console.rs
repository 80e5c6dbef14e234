//! Everything that the command prints. Unlike `println!`, a closed stream is no panic.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use texgraph::{Diagnostic, Diagnostics, SaveError};

use crate::Status;

/// A result, on standard output.
pub fn print(text: impl Display) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{text}")
}

/// A message, on standard error.
pub fn say(text: impl Display) {
    // There is nowhere left to report that reporting failed.
    let _ = writeln!(io::stderr().lock(), "{text}");
}

pub fn diagnostic(diagnostic: &Diagnostic) {
    say(format_args!("{}\n", diagnostic.render(has_color())));
}

/// Reports an error, and gives the status that it calls for.
pub fn failure(error: &anyhow::Error) -> Status {
    let io_error = match error.downcast_ref() {
        Some(SaveError::Io(error)) => Some(error),
        _ => error.downcast_ref::<io::Error>(),
    };
    // The reader has had all that it wants.
    if io_error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return Status::Success;
    }
    match error.downcast_ref::<Diagnostics>() {
        Some(diagnostics) => say(diagnostics.render(has_color())),
        None => say(format_args!("error: {error:#}")),
    }
    Status::BadInput
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn has_color() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
