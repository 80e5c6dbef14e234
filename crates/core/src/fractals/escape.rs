//! Iterates `z = z * z + c` over vectors of pixels.

use fearless_simd::{Select, Simd as Vectors, SimdFloat, SimdMask, dispatch};

use crate::prelude::*;
use crate::shared::vectors;

/// The squared radius of escape. It is well past 2 so that the smoothed count has no steps.
const BAILOUT: f64 = 256.0;
/// Rows iterated side by side, to hide the latency of each multiplication.
const ROWS: usize = 4;
/// Iterations between looks at whether every pixel has escaped.
const BURST: u32 = 4;
/// `f32` serves while a pixel spans this many of its steps.
const SINGLE_STEPS: f64 = 256.0;

choice! {
    pub enum Tone {
        /// The escape time over `iterations`.
        Linear,
        /// The logarithm of that, which brings out the quick escapes.
        Log,
    }
}

pub struct Escape {
    /// The constant of a Julia set; `None` for the Mandelbrot set.
    pub julia: Option<(f64, f64)>,
    pub center: (f64, f64),
    pub span: f64,
    pub iterations: u32,
    pub tone: Tone,
    pub samples: u32,
}

/// `f32` or `f64`.
trait Real: Copy {
    fn new(value: f64) -> Self;
    fn single(self) -> f32;
}

impl Real for f32 {
    fn new(value: f64) -> Self {
        value as f32
    }

    fn single(self) -> f32 {
        self
    }
}

impl Real for f64 {
    fn new(value: f64) -> Self {
        value
    }

    fn single(self) -> f32 {
        self as f32
    }
}

impl Escape {
    pub fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let pixel = self.span / builder.frame().width as f64;
        // Orbits pass through numbers near 1 wherever they start.
        let magnitude = self.center.0.abs().max(self.center.1.abs()).max(1.0);
        if pixel < magnitude * f64::EPSILON {
            let least = magnitude * f64::EPSILON * builder.frame().width as f64;
            return Err(Problem::new("span", "the zoom is too deep for 64-bit numbers")
                .help(format!("at this size it must be at least {least:.1e}")));
        }
        let double = pixel < magnitude * f64::from(f32::EPSILON) * SINGLE_STEPS;
        builder.breaks_seams([true; 2]);
        let cost = 1.0 + self.iterations as f32 * (self.samples * self.samples) as f32 * 0.02;
        Ok(builder
            .step(Format::Gray)
            .cost(cost)
            .tiles(move |tile, out| self.run(tile, double, out.gray())))
    }

    fn run(&self, tile: &Tile, double: bool, out: &mut [f32]) {
        let pixel = self.span / tile.frame.width as f64;
        let (mut counts, mut magnitudes) = (vec![0.0; out.len()], vec![0.0; out.len()]);
        out.fill(0.0);
        for sample in 0..self.samples * self.samples {
            let along = |axis: Axis, sample: u32, center: f64, step: f64| -> Vec<f64> {
                let within = (f64::from(sample) + 0.5) / f64::from(self.samples);
                let start = within - tile.frame.size(axis) as f64 / 2.0;
                tile.rect.along(axis).map(|pixel| center + (pixel as f64 + start) * step).collect()
            };
            let xs = along(Axis::X, sample % self.samples, self.center.0, pixel);
            let ys = along(Axis::Y, sample / self.samples, self.center.1, -pixel);
            let found = [&mut counts[..], &mut magnitudes[..]];
            dispatch!(vectors::level(tile.simd), vectors => self.iterate_as(vectors, double, &xs, &ys, found));
            vectorized!(tile.simd, self.add_shades(&counts, &magnitudes, out));
        }
        let samples = (self.samples * self.samples) as f32;
        vectorized!(tile.simd, out.iter_mut().for_each(|sum| *sum /= samples));
    }

    #[inline(always)]
    fn add_shades(&self, counts: &[f32], magnitudes: &[f32], out: &mut [f32]) {
        let (iterations, logarithmic) = (self.iterations as f32, self.tone == Tone::Log);
        let (bailout_bits, full) = (math::log2(BAILOUT as f32), math::log2(iterations + 1.0));
        for ((out, &count), &magnitude) in out.iter_mut().zip(counts).zip(magnitudes) {
            let time = max(count + 1.0 - math::log2(math::log2(magnitude) / bailout_bits), 0.0);
            let shade = if logarithmic { math::log2(time + 1.0) / full } else { time / iterations };
            *out += if count < iterations { math::clamp(shade, 1e-9, 1.0) } else { 0.0 };
        }
    }

    #[inline(always)]
    fn iterate_as<S: Vectors>(
        &self,
        vectors: S,
        double: bool,
        xs: &[f64],
        ys: &[f64],
        found: [&mut [f32]; 2],
    ) {
        if double {
            self.iterate::<S, S::f64s>(vectors, xs, ys, found);
        } else {
            self.iterate::<S, S::f32s>(vectors, xs, ys, found);
        }
    }

    /// Finds how many steps of each orbit stay inside, and the squared size of the first outside.
    #[inline(always)]
    fn iterate<S: Vectors, V: SimdFloat<S, Element: Real>>(
        &self,
        vectors: S,
        xs: &[f64],
        ys: &[f64],
        [counts, magnitudes]: [&mut [f32]; 2],
    ) {
        for column in (0..xs.len()).step_by(V::LEN) {
            // Spare lanes and rows repeat the last one.
            let lanes = V::LEN.min(xs.len() - column);
            let x = V::from_fn(vectors, |lane| Real::new(xs[column + lane.min(lanes - 1)]));
            for (band, ys) in ys.chunks(ROWS).enumerate() {
                let mut orbits = [self.start(vectors, x, ys[0]); ROWS];
                for (orbit, &y) in orbits.iter_mut().zip(ys).skip(1) {
                    *orbit = self.start(vectors, x, y);
                }
                for _ in 0..self.iterations.div_ceil(BURST) {
                    let mut inside = orbits[0].inside();
                    for orbit in &orbits[1..] {
                        inside |= orbit.inside();
                    }
                    if inside.all_false() {
                        break;
                    }
                    for _ in 0..BURST {
                        for orbit in &mut orbits {
                            orbit.step(vectors);
                        }
                    }
                }
                for (row, orbit) in orbits.into_iter().enumerate().take(ys.len()) {
                    let start = (band * ROWS + row) * xs.len() + column;
                    store(orbit.count.as_slice(), &mut counts[start..][..lanes]);
                    store(orbit.magnitude.as_slice(), &mut magnitudes[start..][..lanes]);
                }
            }
        }
    }

    #[inline(always)]
    fn start<S: Vectors, V: SimdFloat<S, Element: Real>>(
        &self,
        vectors: S,
        x: V,
        y: f64,
    ) -> Orbit<V> {
        let y: V = splat(vectors, y);
        let (count, magnitude): (V, V) = (splat(vectors, 0.0), x * x + y * y);
        if let Some((cx, cy)) = self.julia {
            return Orbit {
                x,
                y,
                cx: splat(vectors, cx),
                cy: splat(vectors, cy),
                count,
                magnitude,
            };
        }
        // The main cardioid and the disc beside it hold most of the set, and need no iterating.
        let (from_cusp, from_disc) =
            (x - splat::<S, V>(vectors, 0.25), x + splat::<S, V>(vectors, 1.0));
        let squared = from_cusp * from_cusp + y * y;
        let known = (squared * (squared + from_cusp)).simd_lt(y * y * splat::<S, V>(vectors, 0.25))
            | (from_disc * from_disc + y * y).simd_lt(splat::<S, V>(vectors, 0.0625));
        Orbit {
            x,
            y,
            cx: x,
            cy: y,
            count: known.select(splat(vectors, self.iterations.into()), count),
            magnitude: known.select(splat(vectors, BAILOUT), magnitude),
        }
    }
}

#[derive(Clone, Copy)]
struct Orbit<V> {
    x: V,
    y: V,
    cx: V,
    cy: V,
    count: V,
    /// Squared. It stops changing once it has escaped, while `x` and `y` run on to infinity.
    magnitude: V,
}

impl<V> Orbit<V> {
    #[inline(always)]
    fn inside<S: Vectors>(&self) -> V::Mask
    where
        V: SimdFloat<S, Element: Real>,
    {
        self.magnitude.simd_lt(splat::<S, V>(self.x.token(), BAILOUT))
    }

    #[inline(always)]
    fn step<S: Vectors>(&mut self, vectors: S)
    where
        V: SimdFloat<S, Element: Real>,
    {
        let (inside, Self { x, y, cx, cy, count, magnitude }) = (self.inside(), *self);
        (self.x, self.y) = (x * x - y * y + cx, (x + x) * y + cy);
        self.count = inside.select(count + splat::<S, V>(vectors, 1.0), count);
        self.magnitude = inside.select(self.x * self.x + self.y * self.y, magnitude);
    }
}

#[inline(always)]
fn splat<S: Vectors, V: SimdFloat<S, Element: Real>>(vectors: S, value: f64) -> V {
    V::splat(vectors, Real::new(value))
}

#[inline(always)]
fn store(lanes: &[impl Real], out: &mut [f32]) {
    out.iter_mut().zip(lanes).for_each(|(out, lane)| *out = lane.single());
}
