use texgraph_node::OutOfMemory;

/// Why a valid graph was not rendered.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    /// The request names an output or a node that the graph does not have.
    #[error("the graph has no {what} `{name}`: {hint}")]
    #[non_exhaustive]
    Unknown {
        /// `output` or `node`.
        what: &'static str,
        /// The name asked for.
        name: String,
        /// The nearest name, or all of them.
        hint: String,
    },
    /// The region is empty, or too far out for its pixels to be told apart.
    #[error("a region must have pixels, and lie within {limit} pixels of the frame's corner")]
    #[non_exhaustive]
    BadRegion {
        /// The largest coordinate allowed.
        limit: i64,
    },
    /// The region leaves the frame on an unwrapped axis, and a node has nothing there.
    #[error(
        "the region reaches outside the frame, where {node} has no pixels: it works on the frame as a whole"
    )]
    #[non_exhaustive]
    OutsideFrame {
        /// The node and its place in the file.
        node: String,
    },
    /// The render would pass the memory limit. Nothing has run.
    #[error(
        "the render needs {}, past the memory limit of {}; {cause}",
        size(*.needed, usize::div_ceil),
        size(*.limit, usize::div_euclid)
    )]
    #[non_exhaustive]
    MemoryLimit {
        /// The bytes that it would hold at its peak.
        needed: usize,
        /// The limit in bytes.
        limit: usize,
        /// The node that takes the most, and why.
        cause: String,
    },
    /// The system ran out of memory.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
    /// The system would not start the threads.
    #[error("cannot start the threads: {0}")]
    Threads(String),
    /// The request's [`Cancel`](crate::Cancel) was triggered.
    #[error("the render was cancelled")]
    Cancelled,
}

/// Needs are rounded up and limits down, so that the two never read the same.
fn size(bytes: usize, divide: fn(usize, usize) -> usize) -> String {
    if bytes < 1 << 20 {
        format!("{bytes} bytes")
    } else {
        format!("{} MiB", divide(bytes, 1 << 20))
    }
}
