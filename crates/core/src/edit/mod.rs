//! Small edits to the text of a graph, which keep its comments and layout.
