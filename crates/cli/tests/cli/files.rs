//! Image formats, material targets and animations.
