//! Escape-time fractals.

mod escape;
mod sets;

pub use escape::Tone as EscapeTone;

family! {
    sets::Mandelbrot,
    sets::Julia,
}
