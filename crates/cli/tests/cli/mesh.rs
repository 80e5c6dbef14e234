//! `mesh`.
