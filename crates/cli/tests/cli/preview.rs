//! `preview` and `sheet`.
