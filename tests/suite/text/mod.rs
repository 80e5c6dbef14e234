//! Reading and editing the text of a graph.

mod arithmetic;
mod edits;
mod syntax;
