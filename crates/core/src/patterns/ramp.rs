use crate::prelude::*;

choice! {
    pub enum Shape {
        /// From 0 at one side of the frame to 1 at the other.
        Linear,
        /// From 0 at the centre to 1 at the radius and beyond. It tiles.
        Radial,
        /// From 0 to 1 once round the centre, clockwise.
        Angular,
    }
}

node! {
    /// A gradient from 0 to 1.
    ///
    /// A linear ramp is not clamped, so it leaves 0..1 beyond the frame or when `center` is moved.
    Ramp {
        /// The direction in which it rises, or in which an angular one starts. 0 is to the right.
        angle: f64 = 0 => slider(0, 360),
        /// Its shape.
        kind: Shape = Linear,
        /// The position where a linear ramp is 0.5, or the centre of the others.
        center: (f64, f64) = (0.5, 0.5) => range(-1000, 1000).slider(0, 1),
        /// For `Radial`: the length at which it reaches 1.
        radius: f32 = 0.5 => range(1e-6, 1000).slider(0.01, 1),
    }
}

impl Node for Ramp {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (frame, kind, radius) = (builder.frame(), self.kind, self.radius);
        match kind {
            Shape::Radial => builder.idle(&["angle"], "when `kind` is `Radial`"),
            _ => builder.idle(&["radius"], "unless `kind` is `Radial`"),
        }
        let (center, [cos, sin]) = (frame.lengths(self.center), math::direction(self.angle));
        builder.breaks_seams(match kind {
            Shape::Linear => [cos != 0.0, sin != 0.0],
            Shape::Radial => [false; 2],
            Shape::Angular => [true; 2],
        });
        let offset = move |axis: usize, pixel: i64| {
            let (offset, period) =
                (frame.center(pixel) - center[axis], [1.0, frame.aspect()][axis]);
            let repeats = kind == Shape::Radial && frame.wrap[axis];
            if repeats { offset - (offset / period).round() * period } else { offset }
        };
        let span = cos.abs() + sin.abs() * frame.aspect();
        Ok(builder.step(Format::Gray).tiles(move |tile, out| {
            let offsets = || tile.rect.columns().map(|x| offset(0, x));
            if kind == Shape::Linear {
                let columns: Vec<f64> = offsets().map(|x| 0.5 + x * cos / span).collect();
                for (y, row) in tile.rows(out.gray()) {
                    let rise = offset(1, y) * sin / span;
                    row.iter_mut().zip(&columns).for_each(|(out, x)| *out = (x + rise) as f32);
                }
                return;
            }
            let (columns, cos, sin) =
                (offsets().map(|x| x as f32).collect::<Vec<_>>(), cos as f32, sin as f32);
            for (y, row) in tile.rows(out.gray()) {
                let y = offset(1, y) as f32;
                if kind == Shape::Radial {
                    per_pixel!(tile.simd, [&columns], [row], |[x]| [min(
                        math::length(x, y) / radius,
                        1.0
                    )]);
                    continue;
                }
                per_pixel!(tile.simd, [&columns], [row], |[x]| {
                    let turns =
                        math::atan2(y * cos - x * sin, x * cos + y * sin) / std::f32::consts::TAU;
                    [if turns < 0.0 { turns + 1.0 } else { turns }]
                });
            }
        }))
    }
}
