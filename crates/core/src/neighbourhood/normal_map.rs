use crate::prelude::*;
use crate::shared::slopes::from_slopes;

choice! {
    pub enum Convention {
        /// Green points up the image, as in glTF, Blender, Godot and Unity.
        OpenGl,
        /// Green points down the image, as in Unreal.
        DirectX,
    }
}

node! {
    /// The tangent-space normals of a height field, mapped from -1..1 to 0..1.
    NormalMap {
        /// The height field.
        input: Gray,
        /// The length that a value of 1 stands for.
        height: f64 = 0.05 => range(-1000, 1000).slider(0, 0.5),
        /// Which way green points.
        convention: Convention = OpenGl,
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("NormalMap(input: Voronoi(scale: 5, output: Edges), height: 0.15)").within(0.0, 1.0)
}

impl Node for NormalMap {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let height = builder.frame().pixels(self.height);
        let gains = [-height, if self.convention == Convention::OpenGl { height } else { -height }];
        Ok(from_slopes(
            builder,
            self.input,
            self.edge,
            gains,
            #[inline(always)]
            |x, y| {
                let half = 0.5 / (x * x + y * y + 1.0).sqrt();
                [0.5 + x * half, 0.5 + y * half, 0.5 + half]
            },
        ))
    }
}
