use crate::prelude::*;

node! {
    /// Maps each colour channel through a curve.
    ///
    /// The curve is level beyond its first and last points, and never overshoots between two.
    Curve {
        /// The texture to change.
        input: Signal,
        /// Values with what they become, in any order.
        points: Vec<(f64, f64)> = [(0, 0), (1, 1)] => slider(0, 1).count(1, 256),
        /// Whether the points are joined by a smooth curve rather than by straight lines.
        smooth: bool = true,
    } => example("Curve(input: Simplex(scale: 3), points: [(0, 0), (0.3, 0.8), (0.6, 0.2), (1, 1)])")
}

impl Node for Curve {
    fn build(mut self, builder: &mut Builder) -> Result<Signal, Problem> {
        self.points.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(pair) = self.points.windows(2).find(|pair| pair[0].0 as f32 == pair[1].0 as f32)
        {
            return Err(Problem::new("points", format!("two points have the value {}", pair[0].0)));
        }
        let (first, pieces, format) = (self.points[0].1 as f32, self.pieces(), self.input.format());
        let step = builder.step(format).input(self.input);
        Ok(step.cost(0.12 * (pieces.len() * format.color_channels()) as f32).tiles(
            move |tile, out| {
                for channel in 0..format.color_channels() {
                    let (values, out) = (tile.input(0).plane(channel), out.plane(channel));
                    out.fill(first);
                    for piece in &pieces {
                        vectorized!(tile.simd, piece.paint(values, out));
                    }
                }
                out.keep_alpha(tile.input(0));
            },
        ))
    }
}

impl Curve {
    /// A cubic for each span, with the slopes of Fritsch and Butland's monotone interpolation.
    fn pieces(&self) -> Vec<Piece> {
        let spans: Vec<(f64, f64)> = (self.points.windows(2))
            .map(|pair| (pair[1].0 - pair[0].0, (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0)))
            .collect();
        let slope_at =
            |point: usize| match (spans[point.max(1) - 1], spans[point.min(spans.len() - 1)]) {
                ((before, left), (after, right)) if left * right > 0.0 => {
                    3.0 * (before + after)
                        / ((before + 2.0 * after) / left + (2.0 * before + after) / right)
                }
                _ => 0.0,
            };
        let piece = |(index, &(width, slope)): (usize, &(f64, f64))| {
            let [enter, leave] =
                if self.smooth { [index, index + 1].map(slope_at) } else { [slope; 2] };
            let cubic = [enter + leave - 2.0 * slope, 3.0 * slope - 2.0 * enter - leave, enter];
            Piece {
                ends: [index, index + 1]
                    .map(|point| (self.points[point].0 as f32, self.points[point].1 as f32)),
                cubic: cubic.map(|term| (term * width) as f32),
            }
        };
        spans.iter().enumerate().map(piece).collect()
    }
}

#[derive(Clone, Copy)]
struct Piece {
    ends: [(f32, f32); 2],
    /// The rise from the first end, as the terms in `t` cubed, squared and plain.
    cubic: [f32; 3],
}

impl Piece {
    /// Overwrites what earlier pieces gave for the values that reach this one.
    #[inline(always)]
    fn paint(self, values: &[f32], out: &mut [f32]) {
        let Self { ends: [(start, first), (end, last)], cubic: [a, b, c] } = self;
        for (out, &value) in out.iter_mut().zip(values) {
            let t = (value - start) / (end - start);
            let mapped = if value < end { first + ((a * t + b) * t + c) * t } else { last };
            *out = if value >= start { mapped } else { *out };
        }
    }
}
