use crate::prelude::*;
use crate::shared::normals;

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
        let (height, is_green_up) = (self.height, self.convention == Convention::OpenGl);
        builder.set_relief(Some(height).filter(|&height| height > 0.0));
        let relief = [height, if is_green_up { height } else { -height }];
        Ok(normals::of_heights(builder, self.input, relief, self.edge))
    }
}
