//! Lit pictures of materials and terrain, and contact sheets.
