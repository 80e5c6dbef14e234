//! Warps by the values of gray maps. A map is held to 0..1, which bounds how far they read.

use crate::prelude::*;
use crate::shared::moving::Cargo;
use crate::shared::sampler;
use crate::shared::settings::both_ways;

node! {
    /// Pushes a texture in one direction, as far as a map says.
    ///
    /// With the `Id` of a pattern as the map, each cell shows another part of the input.
    DirectionalWarp {
        /// The texture to warp.
        input: Signal,
        /// How far to push, in 0..1.
        map: Gray,
        /// The length between the push where the map is 0 and the push where it is 1.
        amount: f64 = 0.1 => range(-8, 8).slider(0, 0.5),
        /// The direction, in degrees clockwise from the right.
        angle: f64 = 0 => slider(-180, 180),
        /// Turns the direction further from place to place: 1 is a whole turn.
        angle_map: Option<Gray>,
        /// The value of the map that leaves the input in place.
        middle: f32 = 0.5 => range(0, 1),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("DirectionalWarp(input: Tiling(scale: 6), map: Perlin(scale: 4), amount: 0.25)")
        .within(0.0, 1.0).moves("input")
}

impl Node for DirectionalWarp {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (length, middle) = (builder.frame().pixels(self.amount), self.middle);
        let [x, y] = math::direction(self.angle).map(|part| part * length);
        let farthest = f64::from(max(middle, 1.0 - middle));
        let cargo = Cargo::new(builder, self.input, self.edge);
        let Some(angle_map) = self.angle_map else {
            let reach = [x, y].map(|part| part.abs() * farthest);
            return Ok(push(builder, cargo, [*self.map; 2], reach, move |value, _| {
                let share = f64::from(saturate(value) - middle);
                [share * x, share * y]
            }));
        };
        let reach = [length.abs() * farthest; 2];
        Ok(push(builder, cargo, [*self.map, *angle_map], reach, move |value, turns| {
            let (sin, cos) = math::sin_cos_turns(turns);
            let share = saturate(value) - middle;
            let (sin, cos) = (f64::from(sin * share), f64::from(cos * share));
            [x * cos - y * sin, x * sin + y * cos]
        }))
    }
}

node! {
    /// Pushes a texture right by one map and down by another.
    ///
    /// With two noises of different seeds this is domain warping, which makes anything regular
    /// look grown or worn.
    Displace {
        /// The texture to warp.
        input: Signal,
        /// How far to push right, in 0..1.
        x: Gray,
        /// How far to push down, in 0..1.
        y: Gray,
        /// The length between the push where a map is 0 and the push where it is 1, or
        /// `(across, down)`.
        amount: Scale = 0.1 => range(-8, 8).slider(0, 0.5),
        /// The value of the maps that leaves the input in place.
        middle: f32 = 0.5 => range(0, 1),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example(
        "Displace(input: Tiling(scale: 6), x: Fractal(seed: 1), y: Fractal(seed: 2), amount: 0.2)"
    ).within(0.0, 1.0).moves("input")
}

impl Node for Displace {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { amount, middle, .. } = self;
        let lengths = both_ways(amount).map(|length| builder.frame().pixels(length));
        let reach = lengths.map(|length| length.abs() * f64::from(max(middle, 1.0 - middle)));
        let cargo = Cargo::new(builder, self.input, self.edge);
        Ok(push(builder, cargo, [*self.x, *self.y], reach, move |x, y| {
            let (x, y) = (saturate(x) - middle, saturate(y) - middle);
            [f64::from(x) * lengths[0], f64::from(y) * lengths[1]]
        }))
    }
}

/// Moves `input` by `offset` of the values of two maps, which is at most `reach` pixels each way.
fn push(
    builder: &mut Builder,
    cargo: Cargo,
    maps: [Signal; 2],
    reach: [f64; 2],
    offset: impl Fn(f32, f32) -> [f64; 2] + Copy + Send + Sync + 'static,
) -> Signal {
    let bounds = move |rect| sampler::around(rect, reach);
    let pushed = cargo.level(builder).remap(builder, &maps, bounds, move |tile, xs, ys| {
        let values = tile.input(0).gray().iter().zip(tile.input(1).gray());
        vectorized!(tile.simd, {
            for ((x, y), (&first, &second)) in xs.iter_mut().zip(ys).zip(values) {
                let [right, down] = offset(first, second);
                (*x, *y) = (*x - right, *y - down);
            }
        });
    });
    cargo.turned_by_offsets(builder, pushed, |builder| {
        builder.step(Format::Xyz).inputs(maps).tiles(move |tile, out| {
            let planes = [0, 1].map(|index| tile.input(index).gray());
            per_pixel!(tile.simd, planes, out.split(), |[first, second]| {
                let [right, down] = offset(first, second);
                [-right as f32, -down as f32, 0.0]
            });
        })
    })
}
