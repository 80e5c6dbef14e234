use crate::prelude::*;
use crate::shared::gaussian;

choice! {
    pub enum Output {
        /// 0.5 where flat or evenly sloped, brighter on ridges and darker in creases.
        Both,
        /// Ridges and edges, from 0 up.
        Convex,
        /// Creases and hollows, from 0 up.
        Concave,
    }
}

node! {
    /// Where a height field bends, in 0..1: masks for worn edges and for dirt in creases.
    ///
    /// A ridge where the slope changes by 1 gives 0.71 in `Convex`, and sharper ones approach 1.
    Curvature {
        /// The height field.
        input: Gray,
        /// The length that a value of 1 stands for. More gives stronger masks.
        height: f64 = 0.05 => range(-1000, 1000).slider(0, 0.5),
        /// The length over which bends are measured, and so the width of the marks.
        radius: f64 = 0.01 => range(1e-5, 8).slider(0.001, 0.05),
        /// What to show.
        output: Output = Both,
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Curvature(input: Voronoi(scale: 5, output: Edges), height: 0.15)").within(0.0, 1.0)
}

impl Node for Curvature {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let sigma = builder.frame().pixels(self.radius);
        let blurs = [sigma / 2.0, sigma]
            .map(|sigma| gaussian::blur(builder, *self.input, sigma, self.edge));
        // A blur lowers a ridge by its change of slope times sigma / sqrt(2 pi).
        let gain = (self.height / self.radius * 2.0 * std::f64::consts::TAU.sqrt()) as f32;
        let (level, scale) = match self.output {
            Output::Both => (0.5, 0.5),
            Output::Convex => (0.0, 1.0),
            Output::Concave => (0.0, -1.0),
        };
        Ok(builder.each_channel(blurs, move |[narrow, wide]| {
            let bend = math::clamp((narrow - wide) * gain, -1e6, 1e6);
            saturate(level + scale * bend / math::length(bend, 1.0))
        }))
    }
}
