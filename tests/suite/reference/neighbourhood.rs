//! Filters that read the pixels around.
