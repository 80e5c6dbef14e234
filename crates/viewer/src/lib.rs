//! The local page in which graphs are edited and seen, and its server.
