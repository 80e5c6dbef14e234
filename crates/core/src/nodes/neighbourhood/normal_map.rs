use crate::prelude::*;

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
        // The differences span two pixels.
        let red = -(builder.frame().pixels(self.height) / 2.0) as f32;
        let green = if self.convention == Convention::OpenGl { -red } else { red };
        let step = builder.step(Format::Xyz).around(self.input, self.edge, |rect| rect.grow(1, 1));
        Ok(step.cost(1.0).tiles(move |tile, out| {
            let heights = tile.window(0, 0);
            let [xs, ys, zs] = out.split().map(|plane| plane.chunks_exact_mut(tile.rect.width));
            for (row, ((xs, ys), zs)) in xs.zip(ys).zip(zs).enumerate() {
                let [above, level, below] = [0, 1, 2].map(|offset| heights.row(row + offset));
                let around = [level, &level[2..], &above[1..], &below[1..]];
                per_pixel!(tile.simd, around, [xs, ys, zs], |[left, right, above, below]| {
                    encode((right - left) * red, (below - above) * green)
                });
            }
        }))
    }
}

#[inline(always)]
fn encode(x: f32, y: f32) -> [f32; 3] {
    // Held where the squares cannot overflow. Such a slope is a wall either way.
    let (x, y) = (math::clamp(x, -1e18, 1e18), math::clamp(y, -1e18, 1e18));
    let half = 0.5 / (x * x + y * y + 1.0).sqrt();
    [0.5 + x * half, 0.5 + y * half, 0.5 + half]
}
