//! One step of rain running over the ground: flow accumulation with multiple flow directions (MFD),
//! which moves one cell a step, and stream power incision with deposition.
//!
//! Each cell gets one unit of rain, and hands its water and its load of sediment to its lower
//! neighbours, by the square of the slope to each. Water cuts with the square root of its volume
//! times the slope, both up to a limit, and drops its load where it is thin or the ground is level.
//! Every change to the ground is taken from or given to the load or a neighbour.

use std::f32::consts::FRAC_1_SQRT_2;

use super::grid::{Around, Grid, HERE, sweep};
use super::talus;
use crate::prelude::*;

/// The share of the slope that a large river cuts in a step.
const CUTTING: f32 = 0.25;
/// Rivers that drain more cells than this cut no faster. Coarser grids have cut their valleys.
const LARGE_RIVER: f32 = 600.0;
/// The share of its water that a river keeps for each cell of sea.
const KEPT_AT_SEA: f32 = 0.7;
/// The rates at which loose sediment levels out, steep ground slides, and all ground creeps.
const SPREADING: f32 = 0.1;
const SLIDING: f32 = 0.05;
const CREEP: f32 = 0.006;
/// The weight with which a cell keeps what it has. It tells only in a pit.
const STAYING: f32 = 1e-12;
/// The reciprocal of the distance to each cell of an [`Around`].
const NEARNESS: Around = {
    let corner = FRAC_1_SQRT_2;
    [corner, 1.0, corner, 1.0, 0.0, 1.0, corner, 1.0, corner]
};

/// A `for` loop written out. One left inside a rule would keep the sweep from vectorising.
macro_rules! unrolled {
    ($name:ident in [$($value:literal),+] $body:block) => {
        $({
            let $name = $value;
            $body
        })+
    };
}

/// The ground, the depth of it that is loose sediment, the water, and the water's load.
pub type State = [Grid; 4];

/// The settings of one grid, in its own units.
#[derive(Clone, Copy)]
pub struct Rain {
    pub deposition: f32,
    pub sea_level: f32,
    /// The gradient above which ground slides.
    pub talus: f32,
}

impl Rain {
    pub fn fall(self, whole: &Whole, mut state: State, steps: usize) -> State {
        let zeros = |_| Grid::zeros(state[0].frame);
        let (mut next, mut shares) = (std::array::from_fn(zeros), std::array::from_fn(zeros));
        for _ in (0..steps).take_while(|_| !whole.cancelled()) {
            // Land that slopes towards an open side goes on falling, so that rivers leave by it.
            state[0].extend(0.5);
            let [ground, loose, water, load] = &state;
            sweep(
                whole,
                [ground, water, load],
                &mut shares,
                #[inline(always)]
                |[ground, water, load]| share_out(ground, water[HERE], load[HERE]),
            );
            sweep(
                whole,
                [ground, loose, &shares[0], &shares[1]],
                &mut next,
                #[inline(always)]
                move |cells| self.gather(cells),
            );
            std::mem::swap(&mut state, &mut next);
        }
        state
    }

    #[inline(always)]
    fn gather(self, [ground, loose, water_shares, load_shares]: &[Around; 4]) -> [f32; 4] {
        let here = ground[HERE];
        let (mut water, mut load) = (0.0, STAYING * load_shares[HERE]);
        let (mut fall, mut climb) = (0.0, 0.0);
        unrolled!(place in [0, 1, 2, 3, 5, 6, 7, 8] {
            let rise = (ground[place] - here) * NEARNESS[place];
            water += weight(rise) * water_shares[place];
            load += weight(rise) * load_shares[place];
            (fall, climb) = (max(fall, -rise), max(climb, rise));
        });
        let water = 1.0 + water * if here > self.sea_level { 1.0 } else { KEPT_AT_SEA };

        let power = CUTTING * (water / (water + LARGE_RIVER)).sqrt() * min(fall, 1.0);
        let cut = min(power, 0.2 * max(here - self.sea_level, 0.0));
        let settling = self.deposition * (fall + 0.11) / ((fall + 0.01) * water);
        // Never so much that the cell would rise above its neighbours.
        let settled = min(load * min(settling, 1.0), 0.25 * climb);

        let (mut spread, mut rises) = (0.0, 0.0);
        unrolled!(place in [1, 3, 5, 7] {
            let rise = ground[place] - here;
            spread += math::clamp(SPREADING * rise, -0.2 * loose[HERE], 0.2 * loose[place]);
            rises += rise;
        });
        let [w, e, n, s] = talus::slides(ground, self.talus);
        let slid = SLIDING * ((w + e) + (n + s)) + CREEP * rises;
        let gained = settled - cut + spread;
        [here + (gained + slid), max(loose[HERE] + gained, 0.0), water, load - settled + cut]
    }
}

/// The water and the load that a cell sends for each unit of a neighbour's [`weight`].
#[inline(always)]
fn share_out(ground: &Around, water: f32, load: f32) -> [f32; 2] {
    let mut total = STAYING;
    unrolled!(place in [0, 1, 2, 3, 5, 6, 7, 8] {
        total += weight((ground[HERE] - ground[place]) * NEARNESS[place]);
    });
    [water / total, load / total]
}

/// How strongly water takes a way down. Sending all of it the steepest way would show the grid.
#[inline(always)]
fn weight(slope: f32) -> f32 {
    max(slope, 0.0) * max(slope, 0.0)
}
