//! Bricks, weaves and other patterns.
