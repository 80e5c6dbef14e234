use crate::prelude::*;
use crate::shared::moving::{Cargo, Content};
use crate::shared::resample::{self, Resampling};
use crate::shared::sampler;

node! {
    /// Works its input out at another size, with all that it is made from, and resamples it.
    ///
    /// A `scale` of 4 antialiases anything, at 16 times the work. One of 0.25 saves time on what
    /// is smooth. Nodes that count in pixels count in those of the other size.
    Resolution {
        /// What to work out.
        input: Deferred,
        /// How many times as many pixels it has along each side.
        scale: f64 = 2 => range(0.001, 16).slider(0.125, 4),
    } => example("Resolution(input: Threshold(input: Fractal(scale: 6)), scale: 4)")
        .within(0.0, 1.0).positional().moves("input")
}

impl Node for Resolution {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (frame, limit) = (builder.frame(), builder.limits().side);
        let size = sampler::extent(frame).map(|side| (side * self.scale).round().max(1.0));
        let [width, height] = size.map(|side| side as usize);
        if width.max(height) > limit {
            let message = format!("{width}x{height} pixels are past the limit of {limit} a side");
            return Err(Problem::new("scale", message));
        }
        let input = builder.at_frame(self.input, frame.sized(width, height))?;
        if input.frame() == frame {
            return Ok(input);
        }
        let cargo = Cargo::new(builder, input, Edge::Auto);
        let resized = if cargo.content == Content::Ids {
            let ratios = [0, 1].map(|axis| size[axis] / sampler::extent(frame)[axis]);
            let bounds = move |rect| {
                let centers = sampler::around(rect, [0.0; 2]);
                [0, 1].map(|axis| centers[axis].map(|place| place * ratios[axis]))
            };
            cargo.level(builder).remap(builder, &[], bounds, move |_, xs, ys| {
                for (places, ratio) in [xs, ys].into_iter().zip(ratios) {
                    places.iter_mut().for_each(|place| *place *= ratio);
                }
            })
        } else {
            let weighted = builder.premultiplied(cargo.signal, Edge::Auto);
            resample::to_frame(builder, weighted, input.borders(Edge::Auto), |from, to| {
                match from % to {
                    0 => Resampling::square(from, to),
                    _ if from > to => Resampling::linear(from, to),
                    _ => Resampling::smooth(from, to),
                }
            })
        };
        Ok(cargo.arrived(builder, resized).with_slope(input.slope()))
    }
}
