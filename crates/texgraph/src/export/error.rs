//! Why a job was refused, or failed.

use std::path::PathBuf;

use crate::material::MaterialError;
use crate::{Diagnostics, FileFormat, RenderError, SaveError};

/// Why a [`Job`](super::Job) was refused, or its [`Plan`](super::Plan) failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum JobError {
    /// The graph does not compile with the job's options.
    #[error("{}{diagnostics}", if *frame > 0 { format!("in frame {frame}:\n") } else { String::new() })]
    #[non_exhaustive]
    Graph {
        /// The first frame that does not, from 0.
        frame: u32,
        /// What is wrong, and where.
        diagnostics: Diagnostics,
    },
    /// The graph's size depends on `$time`.
    #[error("the size changes in frame {frame}, and must not depend on $time")]
    #[non_exhaustive]
    SizeChanges {
        /// The first frame that is unlike frame 0.
        frame: u32,
    },
    /// What was asked for cannot be rendered, or the render was cancelled.
    #[error(transparent)]
    Render(#[from] RenderError),
    /// The outputs make no material for the target.
    #[error(transparent)]
    Material(#[from] MaterialError),
    /// Some tiles would have no pixels.
    #[error("{}x{} pixels cannot be cut into {}x{} tiles", size.0, size.1, tiles.0, tiles.1)]
    #[non_exhaustive]
    TooManyTiles {
        /// The width and height of what is cut.
        size: (usize, usize),
        /// The columns and rows asked for.
        tiles: (usize, usize),
    },
    /// The job's own settings are out of range, or do not go together. The text says how.
    #[error("{0}")]
    Unsuitable(String),
    /// A setting would change none of the job's files.
    #[error("`{setting}` would have no effect: it needs {needs}")]
    #[non_exhaustive]
    Idle {
        /// The job's method.
        setting: &'static str,
        /// In words.
        needs: &'static str,
    },

    /// The destination has a word in braces that is no placeholder.
    #[error("there is no placeholder {{{name}}}: {hint}")]
    #[non_exhaustive]
    UnknownPlaceholder {
        /// The word.
        name: String,
        /// The nearest placeholder, or all of them.
        hint: String,
    },
    /// The destination has `{frame}` without frames, or `{column}` or `{row}` without tiles.
    #[error("the path has {{{name}}}, but the job has no {needs}")]
    #[non_exhaustive]
    IdlePlaceholder {
        /// The placeholder.
        name: &'static str,
        /// `frames` or `tiles`.
        needs: &'static str,
    },
    /// The name of the graph or of an output would take a file out of its folder.
    #[error("the {placeholder} {value:?} cannot be part of a file's name")]
    #[non_exhaustive]
    UnfitName {
        /// `graph` or `output`.
        placeholder: String,
        /// The name.
        value: String,
    },
    /// The name of an output would give a file a name that Windows cannot hold.
    #[error("{why}: rename the output")]
    #[non_exhaustive]
    UnportableName {
        /// The file's name, and what is wrong with it.
        why: String,
    },
    /// A target's maps were sent to one file, or to a stream.
    #[error("a target has several files: write to a folder, or to a path with {{output}}")]
    TargetInOneFile,
    /// Seeds or tiles were sent to a stream.
    #[error("a stream takes one file, not one for each seed or tile")]
    BatchInStream,
    /// Frames were sent to a stream in a format that holds one picture.
    #[error("a stream takes one file: write frames as GIF or APNG")]
    FramesInStream,
    /// A speed was set for frames that go to a file each.
    #[error("numbered files have no speed: write one GIF or APNG")]
    IdleFps,
    /// Two things would be written to one file.
    #[error("{first} and {second} would both be written to {}", path.display())]
    #[non_exhaustive]
    Clash {
        /// One of them, in words.
        first: String,
        /// The other.
        second: String,
        /// The file.
        path: PathBuf,
    },
    /// An output would take the place of an input.
    #[error("{what} would overwrite {}, which is an input", path.display())]
    #[non_exhaustive]
    Overwrite {
        /// The output, in words.
        what: String,
        /// The input.
        path: PathBuf,
    },

    /// The job's format is not the one that a file's extension names.
    #[error("the format is {asked}, but {} is named as {named}", path.display())]
    #[non_exhaustive]
    Misnamed {
        /// The job's format.
        asked: FileFormat,
        /// That of the extension.
        named: FileFormat,
        /// The file.
        path: PathBuf,
    },
    /// A file's format is unknown, or lacks a choice that was made.
    #[error(transparent)]
    Encoding(#[from] SaveError),
    /// A file cannot hold its picture.
    #[error("cannot write {output:?} to {}: {error}", path.display())]
    #[non_exhaustive]
    Unfit {
        /// The name of the output, or of the packed map.
        output: String,
        /// The file.
        path: PathBuf,
        /// What it cannot hold.
        error: SaveError,
    },
    /// Writing failed. An earlier file at that path is untouched.
    #[error("cannot write {}: {error}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file, or `-` for a stream.
        path: PathBuf,
        /// Why.
        error: SaveError,
    },
}
