//! Moving a texture down the slopes of a map.

use crate::prelude::*;
use crate::shared::moving::Cargo;
use crate::shared::sampler::{self, Level};
use crate::shared::settings::without_cliff;
use crate::shared::slopes::from_slopes;

/// The slope that moves a texture by `amount`: a rise of 1 over a tenth of the width.
const UNIT_SLOPE: f64 = 10.0;
/// Pixels that walk together, few enough to stay in the first-level cache.
const WALKERS: usize = 512;

node! {
    /// Slides a texture down the slopes of a map, so that it bulges where the map is high.
    ///
    /// A smooth map works best: blur one that has steps or fine grain.
    Warp {
        /// The texture to warp.
        input: Signal,
        /// The heights to slide down.
        map: Gray,
        /// The length slid where the map falls by 1 over a tenth of the width. Negative is uphill.
        amount: f64 = 0.03 => range(-100, 100).slider(-0.2, 0.2),
        /// The length that slides level off at, however steep the map.
        limit: f64 = 0.1 => range(1e-4, 4).slider(0.01, 0.5),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example("Warp(input: Tiling(scale: 8), map: Perlin(scale: 4), amount: 0.07)")
        .within(0.0, 1.0).moves("input")
}

impl Node for Warp {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let reach = [builder.frame().pixels(self.limit); 2];
        let uphill = uphill(builder, self.map, self.amount, self.limit, self.edge);
        let bounds = move |rect| sampler::around(rect, reach);
        let cargo = Cargo::new(builder, self.input, self.edge);
        let warped = cargo.level(builder).remap(builder, &[uphill], bounds, |tile, xs, ys| {
            advance(tile.simd, xs, tile.input(0).plane(0));
            advance(tile.simd, ys, tile.input(0).plane(1));
        });
        Ok(cargo.turned_by_offsets(builder, warped, |_| uphill))
    }
}

choice! {
    pub enum Mode {
        /// The average along the way, which smears.
        Blur,
        /// The lowest value along the way, which chips bright shapes.
        Min,
        /// The highest value along the way, which spreads bright shapes.
        Max,
    }
}

node! {
    /// Smears a texture down the slopes of a map, following them as they bend.
    ///
    /// With a noise as the map, `Min` chips the edges of bricks and `Max` makes stains creep.
    SlopeBlur {
        /// The texture to smear.
        input: Signal,
        /// The heights to run down.
        map: Gray,
        /// The length run where the map falls by 1 over a tenth of the width. Negative is uphill.
        amount: f64 = 0.03 => range(-100, 100).slider(-0.2, 0.2),
        /// How the values along the way are combined.
        mode: Mode = Blur,
        /// The steps along the way. More are smoother and slower.
        samples: u32 = 8 => range(1, 256).slider(1, 32),
        /// The length that runs level off at, however steep the map.
        limit: f64 = 0.1 => range(1e-4, 4).slider(0.01, 0.5),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    } => example(
        "SlopeBlur(input: Multiply(a: Tiling(scale: 4, output: Edges), b: 4),
            map: Fractal(scale: 8, octaves: 4), mode: Min)"
    ).within(0.0, 1.0)
}

impl Node for SlopeBlur {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { mode, samples, .. } = self;
        let (reach, steps) = ([builder.frame().pixels(self.limit); 2], f64::from(samples));
        let uphill = uphill(builder, self.map, self.amount / steps, self.limit / steps, self.edge);
        let uphill = Level::new(uphill, uphill.borders(without_cliff(self.edge)));
        let input = Level::weighted(builder, self.input, self.edge);
        let (channels, bounds) =
            (input.format().channels(), move |rect| sampler::around(rect, reach));
        let step = builder.step(input.format()).cost(samples as f32 * (4.0 + channels as f32));
        let smeared =
            uphill.read_by(input.read_by(step, bounds), bounds).tiles(move |tile, out| {
                let (mut input, mut uphill) = (input.reader(tile, 0), uphill.reader(tile, 1));
                let [mut xs, mut ys] = sampler::centers(tile);
                let mut buffers = [2, channels, channels].map(|planes| vec![0.0; planes * WALKERS]);
                for (batch, (xs, ys)) in
                    xs.chunks_mut(WALKERS).zip(ys.chunks_mut(WALKERS)).enumerate()
                {
                    let count = xs.len();
                    let [moves, found, total] = buffers.each_mut().map(|buffer| {
                        let planes = buffer.len() / WALKERS;
                        &mut buffer[..planes * count]
                    });
                    input.read(xs, ys, total);
                    for taken in 1..=samples {
                        uphill.read(xs, ys, moves);
                        advance(tile.simd, xs, &moves[..count]);
                        advance(tile.simd, ys, &moves[count..]);
                        input.read(xs, ys, found);
                        mode.combine(tile.simd, total, found, 1.0 / (taken + 1) as f32);
                    }
                    for (out, total) in out.iter().zip(total.chunks_exact(count)) {
                        out[batch * WALKERS..][..count].copy_from_slice(total);
                    }
                }
            });
        Ok(builder.straight(smeared))
    }
}

impl Mode {
    /// `share` is the weight of `found` in a running average.
    fn combine(self, simd: Simd, total: &mut [f32], found: &[f32], share: f32) {
        vectorized!(simd, {
            for (total, &found) in total.iter_mut().zip(found) {
                *total = match self {
                    Self::Blur => *total + (found - *total) * share,
                    Self::Min => min(*total, found),
                    Self::Max => max(*total, found),
                };
            }
        });
    }
}

fn advance(simd: Simd, places: &mut [f64], moves: &[f32]) {
    vectorized!(simd, {
        for (place, &by) in places.iter_mut().zip(moves) {
            *place += f64::from(by);
        }
    });
}

/// A move up the slope of `map` in the first two channels, in pixels, shorter than `limit`.
fn uphill(builder: &mut Builder, map: Gray, amount: f64, limit: f64, edge: Edge) -> Signal {
    let frame = builder.frame();
    // From a rise in one pixel to a share of the limit.
    let gain = frame.width as f64 / UNIT_SLOPE * amount / limit;
    let limit = frame.pixels(limit) as f32;
    from_slopes(
        builder,
        map,
        without_cliff(edge),
        [gain; 2],
        #[inline(always)]
        move |x, y| {
            let eased = limit / (1.0 + x * x + y * y).sqrt();
            [x * eased, y * eased, 0.0]
        },
    )
}
