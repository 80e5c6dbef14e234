//! `-o` as the library takes it, and the library's refusals in terms of flags.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, anyhow};
use texgraph::export::{Claims, Destination, JobError};

use crate::console::{self, cannot_write};
use crate::flags::{is_stream, stem};

pub fn destination(out: Option<&Path>) -> Destination<'static> {
    match out {
        None => Destination::Here,
        Some(out) if is_stream(out) => Destination::Stream(Box::new(io::stdout())),
        Some(out) => out.into(),
    }
}

/// Where the one file made of `input` goes. Without `out`, or in a folder, it is called `name`.
/// Either may hold `{graph}`.
pub fn one_file(out: Option<&Path>, input: &Path, name: &str) -> Result<PathBuf> {
    destination(out).file(&stem(input), name).map_err(|error| worded(error, input))
}

/// Fails if any of `outputs` is one of `inputs`, however it is reached.
pub fn refuse_overwriting<'a>(
    outputs: &[PathBuf],
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let mut claims = Claims::default();
    inputs.into_iter().filter(|path| !is_stream(path)).try_for_each(|path| claims.read(path))?;
    Ok(outputs.iter().try_for_each(|path| claims.write(path, &path.to_string_lossy()))?)
}

/// An error of a job for the graph at `input`.
pub fn worded(error: JobError, input: &Path) -> Error {
    match error {
        JobError::Graph { frame, diagnostics, .. } => {
            // The diagnostics name the place in the graph, which is the same for every frame.
            if frame > 0 {
                console::say(format_args!("in frame {frame}:"));
            }
            diagnostics.into()
        }
        JobError::SizeChanges { .. }
        | JobError::Render(_)
        | JobError::Material(_)
        | JobError::TooManyTiles { .. } => Error::from(error).context(input.display().to_string()),
        JobError::UnknownPlaceholder { name, hint, .. } => {
            anyhow!("-o has no placeholder {{{name}}}: {hint}")
        }
        JobError::IdlePlaceholder { name, needs, .. } => {
            anyhow!("-o has {{{name}}}, which needs --{needs}")
        }
        JobError::Idle { setting, needs, .. } => {
            let (input, flag) = (input.display(), setting.replace('_', "-"));
            anyhow!("{input}: --{flag} would have no effect: it needs {needs}")
        }
        JobError::UnfitName { .. } => anyhow!("{error}: rename it, or name the file with -o"),
        JobError::TargetInOneFile => {
            anyhow!("--target writes several files: give -o a folder/, or a path with {{output}}")
        }
        JobError::BatchInStream => anyhow!("standard output takes one file, not a batch"),
        JobError::FramesInStream => {
            anyhow!("standard output takes one file: add --format gif or --format apng")
        }
        JobError::IdleFps => {
            anyhow!("--fps is for one .gif or .apng file: numbered files have no speed")
        }
        JobError::Clash { .. } => {
            anyhow!("{error}: give -o a folder, or placeholders such as {{graph}} and {{output}}")
        }
        JobError::Misnamed { asked, named, path, .. } => {
            anyhow!("--format asks for {asked}, but {} is named as {named}", path.display())
        }
        // An I/O error stays one, so that a closed pipe is recognised.
        JobError::Write { path, error, .. } => Error::from(error).context(cannot_write(&path)),
        other => other.into(),
    }
}
