//! Plans a compiled graph, runs it on rayon and caches what is worth keeping. It knows no node by
//! name: only what each step reads and costs.

mod area;
mod bands;
mod cache;
mod error;
mod evaluator;
mod execute;
mod fuse;
mod keep;
mod overrun;
mod plan;
mod report;
mod request;
mod schedule;
mod siblings;
mod store;
mod sweep;

pub use bands::{BAND_ROWS, bands};
pub use error::RenderError;
pub use evaluator::{Evaluator, EvaluatorExt, keep_spare};
pub use overrun::{Overrun, overrun};
pub use report::{NodeReport, Outcome, Render};
pub use request::{Cancel, Request, RequestExt};
pub use store::Store;
