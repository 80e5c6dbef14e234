use super::derived;
use crate::prelude::*;

node! {
    /// Gathers maps into a material, which travels on one wire and has a port for each.
    ///
    /// `Layer` lays one over another, the nodes that move pixels move all its maps, and a graph's
    /// `material` makes them its outputs. The first map that is given, in this order, is its main
    /// picture.
    Material {
        /// The base colour.
        albedo: Option<Signal>,
        /// Tangent-space normals, with green up. If left out, they follow from `height`.
        normal: Option<Signal>,
        /// From polished at 0 to matt at 1.
        roughness: Option<Gray>,
        /// 1 for bare metal.
        metallic: Option<Gray>,
        /// The share of ambient light that arrives. If left out, it follows from `height`.
        ao: Option<Gray>,
        /// Heights, usually in 0..1.
        height: Option<Gray>,
        /// The colour of the light given off.
        emission: Option<Signal>,
        /// 1 where it hides what lies under it. If left out, the alpha of `albedo` serves.
        opacity: Option<Gray>,
        /// The length that a height of 1 stands for. Previews, meshes and engines' files use it.
        relief: f64 = 0.02 => range(1e-6, 1000).slider(0.001, 0.3),
        /// About how far shade reaches in the `ao` that follows from `height`, as a length.
        ao_radius: f64 = 0.04 => range(0, 1).slider(0.005, 0.25),
    } => example(
        r##"Material(albedo: Colorize(input: Bricks(output: Mask), stops: [(0, "#b8b0a0"), (1, "#9c4a32")]),
            roughness: 0.8, height: Bricks)"##
    )
}

impl Node for Material {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.normal.is_some_and(|normal| normal.format() == Format::Gray) {
            return Err(Problem::new("normal", "it is gray")
                .help("give heights as `height`, and the normals follow from them"));
        }
        if self.ao.is_some() || self.height.is_none() {
            builder.idle(&["ao_radius"], "unless `ao` follows from `height`");
        }
        let mut maps = Maps::default();
        (maps.albedo, maps.normal, maps.emission) = (self.albedo, self.normal, self.emission);
        [maps.roughness, maps.metallic, maps.ao, maps.height, maps.opacity] =
            [self.roughness, self.metallic, self.ao, self.height, self.opacity]
                .map(|map| map.map(Signal::from));
        maps.relief = self.relief;
        let main = maps.present().first().map_or("", |&(name, _)| name);
        let maps = derived::completed(builder, maps, self.ao_radius);
        builder.material(maps, main).ok_or_else(|| {
            Problem::new("albedo", "a material needs at least one map")
                .help("give `albedo` or `height`")
        })
    }
}
