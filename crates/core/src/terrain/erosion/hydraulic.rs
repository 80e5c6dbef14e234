//! Hydraulic (fluvial) erosion by the stream power law, on grids rather than with droplets.
//!
//! On each level, random bumps are added in proportion to the slope, and [rain](super::water) falls
//! for some steps. Ground, sediment and water then go on to the next finer level, where it rains for
//! `detail` times as long. The input's detail is muffled there under sediment and in stream beds.

use super::grid::{Grid, HERE, derive};
use super::water::{Rain, State};
use super::{Output, pyramid, talus};
use crate::prelude::random::Key;
use crate::prelude::*;
use crate::shared::formulas::extremes;

/// The steps on the coarsest grid, at an `amount` of 1.
const STEPS: f64 = 60.0;
/// Valleys form about this many cells apart.
const CELLS_A_VALLEY: usize = 4;
/// Where this many cells drain, a finer grid adds little to the bed. Bumps would dam the stream.
const STREAM: f32 = 30.0;

node! {
    /// Rain carves branching valleys into a height field, and fills its hollows with sediment.
    ///
    /// Rivers end in the sea, in a basin, or at an unwrapped side of the frame. What they still
    /// carry when the rain stops is lost, so the land gets lower. A larger image has the same
    /// valleys, with finer gullies. It works on the whole frame, and its ports share one
    /// simulation.
    HydraulicErosion {
        /// The height field.
        input: Gray,
        /// How long it rains. The time taken grows with it.
        amount: f64 = 1 => range(0, 16).slider(0, 3),
        /// About how many of the largest valleys fit across.
        scale: usize = 16 => range(1, 4096).slider(4, 64),
        /// How long it rains on each finer size of valley, against the size before.
        detail: f64 = 0.85 => range(0.1, 1),
        /// How readily sediment settles. At 0 it is all washed away.
        deposition: f32 = 0.3 => range(0, 4).slider(0, 1),
        /// How uneven the rock is, which makes streams wander and branch. Near 0 they follow
        /// the grid's eight directions, so a smooth cone becomes an eight-sided pyramid.
        roughness: f32 = 0.5 => range(0, 1),
        /// Valley walls steeper than this crumble, in degrees.
        angle: f64 = 40 => range(0, 89).slider(10, 60),
        /// The length that a value of 1 stands for.
        height: f64 = 0.25 => range(0.001, 100).slider(0.01, 1),
        /// The height of the sea, if there is one. Rivers cut no lower, and end there.
        sea_level: Option<f64> => slider(0, 1),
        /// Picks another pattern of roughness.
        seed: Seed = 0,
        /// What to show.
        output: Output = Height,
    } => example("Hillshade(input: HydraulicErosion(input: Fractal(scale: 2), height: 0.5), height: 0.5)")
        .within(0.0, 1.0)
        .positional()
}

impl Node for HydraulicErosion {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { input, amount, scale, detail, deposition, roughness, output, .. } = self;
        let Self { angle, height, sea_level, seed, .. } = self;
        let settings =
            (amount, scale, detail, deposition, roughness, angle, height, sea_level, seed);
        let (identity, cost) =
            (format!("hydraulic erosion {settings:?}"), 40.0 + 150.0 * amount as f32);
        let key = builder.random(seed, "roughness").key();
        Ok(output.pick_from(builder, input, identity, cost, move |whole, out| {
            self.simulate(whole, key, out)
        }))
    }
}

impl HydraulicErosion {
    fn simulate(&self, whole: &Whole, key: Key, [height, flow, sediment]: [&mut [f32]; 3]) {
        let levels = pyramid::levels(whole, self.height, self.scale * CELLS_A_VALLEY);
        let zeros = Grid::zeros(levels[0].frame);
        let mut steps = STEPS * self.amount;
        let start = [levels[0].clone(), zeros.clone(), zeros.clone(), zeros];
        let mut state = self.erode(whole, start, key, steps);
        for (coarse, fine) in levels.iter().zip(&levels[1..]) {
            let [ground, loose, water, _] = state;
            let [loose, water] =
                [loose, water].map(|amount| pyramid::refine_amount(whole, &amount, fine.frame));
            let covered = derive(whole, [&loose, &water], |[loose, water]| {
                [loose[HERE] + 0.3 * water[HERE] / STREAM]
            });
            let ground = pyramid::refine_ground(whole, &ground, [coarse, fine], &covered);
            steps *= self.detail;
            state = self.erode(whole, [ground, loose, water, Grid::zeros(fine.frame)], key, steps);
        }

        let [ground, loose, water, _] = state;
        let (scale, [low, high]) =
            (whole.frame.pixels(self.height) as f32, extremes(whole.input(0).gray()));
        ground.write(whole, height, |ground| math::clamp(ground / scale, low, high));
        loose.write(whole, sediment, |depth| min(depth / scale, high - low));
        // Half way is a river that drains a strip six times as long as the frame is wide.
        water.write(whole, flow, |water| water / (water + 6.0 * whole.frame.width as f32));
    }

    /// Erodes one grid.
    fn erode(&self, whole: &Whole, mut state: State, key: Key, steps: f64) -> State {
        let frame = state[0].frame;
        // Bumps that the rain has no time to wear down would be left as noise.
        let roughness = self.roughness * min(steps as f32 / 30.0, 1.0);
        state[0].extend(0.0);
        state[0] = roughen(whole, [&state[0], &state[2]], key, roughness);
        let rain = Rain {
            deposition: 0.4 * self.deposition,
            sea_level: self
                .sea_level
                .map_or(f32::MIN, |sea| frame.pixels(sea * self.height) as f32),
            talus: talus::gradient(self.angle),
        };
        rain.fall(whole, state, steps.round() as usize)
    }
}

/// Adds bumps in proportion to the slope. On a smooth one, streams would follow the grid.
fn roughen(whole: &Whole, [ground, water]: [&Grid; 2], key: Key, roughness: f32) -> Grid {
    let frame = ground.frame;
    let bumps = Grid::from_rows(whole, frame, |y, row| {
        let key = key.row(y as i64);
        for (x, bump) in row.iter_mut().enumerate() {
            let hash = random::derive(key.at(x as u32), frame.width as u32);
            *bump = roughness * (5.0 * random::unit(hash) - 2.5);
        }
    });
    derive(
        whole,
        [ground, water, &bumps],
        #[inline(always)]
        |&[[_, n, _, w, here, e, _, s, _], water, bumps]| {
            let slope = min(0.5 * math::length(e - w, s - n), 0.7);
            [here + bumps[HERE] * slope / (1.0 + water[HERE] / STREAM)]
        },
    )
}
