//! Noise made of fibres, each with a noise of its own along it.

use super::grid;
use crate::prelude::random::Key;
use crate::prelude::*;
use crate::shared::formulas::chance;

node! {
    /// Streaky noise in 0..1 about 0.5: brushed metal, wood fibres and hair.
    ///
    /// If an axis wraps, `angle` moves by a few degrees to a slope that tiles, and slanted fibres
    /// then repeat along both axes. An octave fades out as its fibres shrink from two pixels to one.
    Anisotropic {
        /// Fibres of the first octave side by side in a length of 1.
        scale: f64 = 32 => range(1, 65_536).slider(8, 1024),
        /// How many times longer than wide the streaks are.
        stretch: f64 = 16 => range(1, 10_000).slider(1, 200),
        /// The direction of the fibres.
        angle: f64 = 0 => slider(0, 180),
        /// The number of octaves, each twice as fine as the last.
        octaves: usize = 3 => range(1, 12).slider(1, 6),
        /// The strength of each octave against the one before.
        persistence: f64 = 0.5 => range(0, 4).slider(0, 1),
        /// Picks another pattern.
        seed: Seed = 0,
    } => example("Anisotropic(scale: 48, stretch: 24, angle: 27, persistence: 0.8)").within(0.0, 1.0)
}

/// The most frames that a wrapped fibre crosses along one axis before it meets itself.
const MOST_TURNS: i32 = 5;
/// The period of a coordinate that need not repeat.
const ENDLESS: f64 = (1 << 30) as f64;

impl Node for Anisotropic {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let basis = Basis::new(builder.frame(), self.angle);
        let mut random = builder.random(self.seed, "anisotropic");
        let next =
            |&(scale, strength): &(f64, f64)| Some((2.0 * scale, strength * self.persistence));
        let spectrum = std::iter::successors(Some((self.scale, 1.0)), next).take(self.octaves);
        let total: f64 = spectrum.clone().map(|(_, strength)| strength).sum();
        let octave = |(scale, strength): (f64, f64)| {
            let width = builder.frame().pixels(1.0 / scale);
            Octave {
                across: basis.across.divided(width),
                along: basis.along.divided(width * self.stretch),
                shear: basis.shear,
                key: random.key(),
                weight: (strength / total) as f32 * grid::visibility(width),
            }
        };
        let octaves: Vec<_> = spectrum.map(octave).filter(|octave| octave.weight > 0.0).collect();
        let step = builder.step(Format::Gray).cost(0.1 + 3.0 * octaves.len() as f32);
        Ok(step.tiles(move |tile, out| {
            out.gray().fill(0.5);
            for octave in &octaves {
                vectorized!(tile.simd, octave.add(tile, out.gray()));
            }
        }))
    }
}

/// A coordinate that grows evenly over the pixels.
#[derive(Clone, Copy)]
struct Coordinate {
    /// Its growth in a pixel across, and down.
    rates: [f64; 2],
    period: f64,
    /// The pixels in one unit of it.
    unit: f64,
}

impl Coordinate {
    /// A coordinate in pixels, counted instead in cells of about `size` that fit its period.
    fn divided(self, size: f64) -> Self {
        let (period, unit) = match self.period {
            ENDLESS => (ENDLESS, size),
            pixels => {
                let cells = Scale::nearest_multiple(pixels / size, 1.0);
                (cells, pixels / cells)
            }
        };
        Self { rates: self.rates.map(|rate| rate / unit), period, unit }
    }

    /// What a column or row adds to it: whole cells, and the rest.
    fn part(self, axis: usize, pixel: i64) -> (u32, f32) {
        let place = (pixel as f64 + 0.5) * self.rates[axis];
        (place.floor().rem_euclid(self.period) as u32, (place - place.floor()) as f32)
    }
}

/// Coordinates across and along the fibres, in pixels.
struct Basis {
    across: Coordinate,
    along: Coordinate,
    /// How much `along` grows in a pixel straight across. It must slant in order to repeat.
    shear: f64,
}

impl Basis {
    fn new(frame: Frame, angle: f64) -> Self {
        let [cos, sin] = math::direction(angle);
        let coordinate = |rates, period| Coordinate { rates, period, unit: 1.0 };
        if frame.wrap == [false; 2] {
            let [across, along] = [[-sin, cos], [cos, sin]].map(|rates| coordinate(rates, ENDLESS));
            return Self { across, along, shear: 0.0 };
        }
        // A fibre closes after `p` frames across and `q` down. With `a p + b q = 1`, whole frames
        // move both coordinates by whole periods.
        let (width, height) = (frame.width as f64, frame.height as f64);
        let turns = || (-MOST_TURNS..=MOST_TURNS).map(f64::from);
        let pairs = || turns().flat_map(|x| turns().map(move |y| [x, y]));
        let closed = pairs().filter_map(|[p, q]| {
            pairs()
                .find(|[a, b]| a * p + b * q == 1.0 && (p * q != 0.0 || a * b == 0.0))
                .map(|[a, b]| [p, q, a, b])
        });
        let length = |p: f64, q: f64| libm::hypot(p * width, q * height);
        let fit = |&[p, q, ..]: &[f64; 4]| (p * width * cos + q * height * sin) / length(p, q);
        let [p, q, a, b] =
            closed.max_by(|a, b| fit(a).total_cmp(&fit(b))).unwrap_or([1.0, 0.0, 1.0, 0.0]);
        let length = length(p, q);
        let normal = [-q * height / length, p * width / length];
        let rates = [a * length / width, b * length / height];
        let period = |[x, y]: [f64; 2], pixels: f64| {
            let repeats = (x != 0.0 && frame.wrap[0]) || (y != 0.0 && frame.wrap[1]);
            if repeats || p * q != 0.0 { pixels } else { ENDLESS }
        };
        Self {
            across: coordinate(normal, period(normal, width * height / length)),
            along: coordinate(rates, period(rates, length)),
            shear: rates[0] * normal[0] + rates[1] * normal[1],
        }
    }
}

struct Octave {
    across: Coordinate,
    along: Coordinate,
    shear: f64,
    key: Key,
    weight: f32,
}

impl Octave {
    #[inline(always)]
    fn add(&self, tile: &Tile, out: &mut [f32]) {
        let [(fibres, asides), (cells, aheads)] = [self.across, self.along].map(|coordinate| {
            tile.rect.columns().map(|x| coordinate.part(0, x)).unzip::<_, _, Vec<_>, Vec<_>>()
        });
        let (count, length) = (self.across.period as u32, self.along.period as u32);
        let shear = (self.shear * self.across.unit / self.along.unit) as f32;
        let (key, weight) = (self.key.row(0), self.weight);
        for (y, row) in tile.rows(out) {
            let ((fibre, aside), (cell, ahead)) = (self.across.part(1, y), self.along.part(1, y));
            let len = row.len();
            let (fibres, asides) = (&fibres[..len], &asides[..len]);
            let (cells, aheads) = (&cells[..len], &aheads[..len]);
            for x in 0..len {
                let aside = aside + asides[x];
                let (carry, aside) = if aside < 1.0 { (0, aside) } else { (1, aside - 1.0) };
                let fibre = advance(fibre, fibres[x].wrapping_add(carry), count);
                let cell = advance(cell, cells[x], length);
                let ahead = ahead + aheads[x] - shear * aside;
                let near = streak(key.at(fibre), cell, ahead, length);
                let far = streak(key.at(advance(fibre, 1, count)), cell, ahead + shear, length);
                row[x] += weight * (near + (far - near) * math::smoothstep(aside) - 0.5);
            }
        }
    }
}

/// `index + steps` modulo `period`, for a sum below twice that. Overflow checks would keep it from
/// vectorising.
#[inline(always)]
fn advance(index: u32, steps: u32, period: u32) -> u32 {
    let sum = index.wrapping_add(steps);
    sum.min(sum.wrapping_sub(period))
}

/// The noise along one fibre, `ahead` of the start of `cell`.
#[inline(always)]
fn streak(fibre: u32, cell: u32, ahead: f32, period: u32) -> f32 {
    // Each fibre has its knots in other places, or they would line up in bars.
    let ahead = ahead + random::unit(fibre);
    let whole = ahead.floor();
    let laps = ((whole + 0.5) / period as i32 as f32).floor();
    let steps =
        math::to_int(whole).wrapping_sub(math::to_int(laps).wrapping_mul(period as i32)) as u32;
    let cell = advance(cell, steps, period);
    let from = chance(fibre, cell);
    let to = chance(fibre, advance(cell, 1, period));
    from + (to - from) * math::smoothstep(ahead - whole)
}
