//! Comparisons that need no other library.

use std::hint::black_box;

use anyhow::Result;
use texgraph::Graph;

use crate::measure::{self, Amount::PerPixel, SIDE, best_of_both, race, text, within};

pub fn mandelbrot() -> Result<()> {
    let mut out = vec![0_u32; SIDE * SIDE];
    let scalar = || {
        for (index, count) in black_box(&mut out).iter_mut().enumerate() {
            let [x, y] =
                [index % SIDE, index / SIDE].map(|pixel| (pixel as f32 + 0.5) / SIDE as f32 * 3.0);
            *count = escape_time(x - 2.0, 1.5 - y);
        }
    };
    race("Mandelbrot, 256 iterations", text("Mandelbrot")?, "a scalar `f32` loop", scalar, 15.0);
    Ok(())
}

fn escape_time(cx: f32, cy: f32) -> u32 {
    let (mut x, mut y, mut count) = (0.0_f32, 0.0_f32, 0);
    while count < 256 && x * x + y * y < 4.0 {
        (x, y, count) = (x * x - y * y + cx, 2.0 * x * y + cy, count + 1);
    }
    count
}

pub fn engine() -> Result<()> {
    let fractal = Graph::parse("Fractal(octaves: 8)")?;
    let (one, two) = (measure::graph(fractal.clone(), SIDE, 1)?, measure::graph(fractal, SIDE, 2)?);
    race("Perlin fBm on 2 threads", two, "1 thread", one, 1.7);

    let nodes = "Invert(input: Max(a: Multiply(a: Contrast(input: Add(a: White, b: White(seed: 1)), amount: 2), b: White), b: 0.25))";
    let formula = r#"Expr(code: "1 - max(((a + b - 0.5) * 2 + 0.5) * a, 0.25)", inputs: {"a": White, "b": White(seed: 1)})"#;
    let [formula, nodes] = best_of_both(text(formula)?, text(nodes)?);
    within(
        "`Expr` of five operations",
        PerPixel(formula, SIDE),
        "the same as nodes",
        PerPixel(nodes, SIDE),
        3.0,
    );
    Ok(())
}
