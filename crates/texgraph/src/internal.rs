//! All that the command, the viewer and the previews use beyond the public API. Any release may
//! change it.

pub use texgraph_eval::keep_spare;
pub use texgraph_lang::edit;
pub use texgraph_node::api::hint;

pub use crate::atomic::write_atomically;
pub use crate::library::LIBRARY;
pub use crate::watch::Watcher;
