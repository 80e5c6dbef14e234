//! Each kernel against the plainest `f64` statement of what it means.

mod blur;
mod cells;
mod color;
mod expr;
mod fractals;
mod geometry;
mod math;
mod neighbourhood;
mod noise;
mod patterns;
mod sampling;
mod shapes;
mod terrain;
mod tone;
