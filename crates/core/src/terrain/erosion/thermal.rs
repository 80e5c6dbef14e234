//! Thermal erosion: nonlinear diffusion of the slope beyond the angle of repose, in explicit steps.
//!
//! The coarsest grid is the one on which debris travels a few cells, and each finer one takes a fixed
//! number of steps. In the end gains and losses are balanced, so that the volume is conserved.

use super::grid::{Grid, HERE, derive, each_row, sweep};
use super::{Output, pyramid, talus};
use crate::prelude::*;
use crate::shared::formulas::extremes;

/// The share of the excess that crosses a side in one step. Above 0.25 the ground would oscillate.
const RATE: f64 = 0.2;
/// How many cells of the coarsest grid the debris travels.
const CELLS_TRAVELLED: f64 = 6.0;
/// The steps on each finer grid, which need only settle the detail that it adds.
const FINER_STEPS: usize = 32;

node! {
    /// Crumbles slopes that are too steep, and heaps the debris at their feet as talus.
    ///
    /// No ground is gained or lost. It works on the whole frame, and its ports share one
    /// simulation.
    ThermalErosion {
        /// The height field.
        input: Gray,
        /// The steepest slope that loose rock rests at, in degrees.
        angle: f64 = 35 => range(0, 89).slider(10, 60),
        /// About how far debris travels, as a length. Taller cliffs stay partly standing.
        distance: f64 = 0.03 => range(0, 1).slider(0, 0.2),
        /// The length that a value of 1 stands for.
        height: f64 = 0.25 => range(0.001, 100).slider(0.01, 1),
        /// What to show.
        output: Output = Height,
    } => example("Hillshade(input: ThermalErosion(input: Terraces(input: Fractal(scale: 2), steps: 10, riser: 0.05, amount: 0.8), height: 0.6, distance: 0.015), height: 0.6)")
        .within(0.0, 1.0)
        .positional()
}

impl Node for ThermalErosion {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let identity = format!("thermal erosion {:?}", [self.angle, self.distance, self.height]);
        let Self { input, output, .. } = self;
        Ok(output
            .pick_from(builder, input, identity, 80.0, move |whole, out| self.simulate(whole, out)))
    }
}

impl ThermalErosion {
    fn simulate(&self, whole: &Whole, [height, flow, sediment]: [&mut [f32]; 3]) {
        let coarsest = (CELLS_TRAVELLED / self.distance).min(whole.frame.width as f64);
        let levels = pyramid::levels(whole, self.height, coarsest.round() as usize);
        // Diffusion covers a distance in a time that goes with its square.
        let travel = levels[0].frame.pixels(self.distance);
        let time = travel * travel / 2.0;
        let steps = (time / RATE).ceil().max(1.0);
        let start = [levels[0].clone(), Grid::zeros(levels[0].frame)];
        let mut state = self.slide(whole, start, steps as usize, time / steps);
        for (coarse, fine) in levels.iter().zip(&levels[1..]) {
            let [ground, passed] = &state;
            let ground = refine(whole, ground, [coarse, fine]);
            let passed = pyramid::refine_amount(whole, passed, fine.frame);
            state = self.slide(whole, [ground, passed], FINER_STEPS, RATE);
        }

        let ([ground, passed], input) = (state, whole.input(0).gray());
        let (scale, [low, high]) = (whole.frame.pixels(self.height) as f32, extremes(input));
        each_row(whole, sediment, |y, changes| {
            let rows =
                [ground.row(y), levels[levels.len() - 1].row(y), &input[y * changes.len()..]];
            per_pixel!(whole.simd, rows, [changes], |[after, before, value]| {
                [math::clamp((after - before) / scale, low - value, high - value)]
            });
        });
        balance(sediment);
        for ((height, change), value) in height.iter_mut().zip(sediment).zip(input) {
            (*height, *change) = (value + *change, max(*change, 0.0));
        }
        let half_way = whole.frame.pixels(self.distance) as f32 / 8.0;
        passed.write(whole, flow, |depth| math::divide(depth, depth + half_way));
    }

    /// Steps the ground, and the depth that what has left each cell would have if it were spread
    /// over `distance`.
    fn slide(&self, whole: &Whole, mut state: [Grid; 2], steps: usize, rate: f64) -> [Grid; 2] {
        let (mut next, limit, rate) = (state.clone(), talus::gradient(self.angle), rate as f32);
        let spread = math::divide(rate, state[0].frame.pixels(self.distance) as f32);
        for _ in (0..steps).take_while(|_| !whole.cancelled()) {
            state[0].extend(0.0);
            sweep(
                whole,
                state.each_ref(),
                &mut next,
                #[inline(always)]
                move |[ground, passed]| {
                    let [w, e, n, s] = talus::slides(ground, limit);
                    let left = math::length(min(w, 0.0) + min(e, 0.0), min(n, 0.0) + min(s, 0.0));
                    [ground[HERE] + rate * ((w + e) + (n + s)), passed[HERE] + spread * left]
                },
            );
            std::mem::swap(&mut state, &mut next);
        }
        state
    }
}

/// Like [`pyramid::refine_ground`], but with no ripples beside a heap, where nothing has moved.
fn refine(whole: &Whole, ground: &Grid, [coarse, fine]: [&Grid; 2]) -> Grid {
    let [gains, losses] = [[ground, coarse], [coarse, ground]].map(|pair| {
        let excess = derive(whole, pair, |[a, b]| [max(a[HERE] - b[HERE], 0.0)]);
        pyramid::refine_amount(whole, &excess, fine.frame)
    });
    let moved = derive(whole, [&gains, &losses], |[gain, loss]| [gain[HERE] + loss[HERE]]);
    let ground = pyramid::refine_ground(whole, ground, [coarse, fine], &moved);
    derive(whole, [&ground, fine, &gains, &losses], |[ground, fine, gain, loss]| {
        [math::clamp(ground[HERE], fine[HERE] - 3.0 * loss[HERE], fine[HERE] + 3.0 * gain[HERE])]
    })
}

/// Scales down the gains or the losses until they are equal. Changing grids upsets them slightly.
fn balance(changes: &mut [f32]) {
    let total = |sign: f32| changes.iter().map(|c| f64::from(max(sign * c, 0.0))).sum::<f64>();
    let (gains, losses) = (total(1.0) as f32, total(-1.0) as f32);
    let [of_gain, of_loss] = [gains, losses].map(|total| math::divide(min(gains, losses), total));
    changes.iter_mut().for_each(|change| *change *= if *change > 0.0 { of_gain } else { of_loss });
}
