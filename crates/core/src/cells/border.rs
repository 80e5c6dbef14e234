//! The distance from a pixel to the border between two sites.

use fearless_simd::{ExtractToken, Select, Simd as Vectors, SimdBase, SimdFloat};

use super::pixels::Seen;
use super::sites::Metric;

type Point<S> = [<S as Vectors>::f32s; 2];

/// The squared distance as the crow flies, whatever the `metric`, or NaN if the sites coincide.
/// `stretch` is how much more a pixel measures down than across, which is undone.
#[inline(always)]
pub fn squared_distance<S: Vectors>(
    metric: Metric,
    stretch: f32,
    own: &Seen<S>,
    other: &Seen<S>,
) -> S::f32s {
    let half = [(own.offset[0] - other.offset[0]) * 0.5, (own.offset[1] - other.offset[1]) * 0.5];
    let normal = [half[0], half[1] * stretch];
    let apart = dot::<S>(normal, normal);
    if metric == Metric::Euclidean {
        let lead = (other.comparable - own.comparable) * 0.25;
        return lead * lead / apart;
    }
    // Chebyshev distance is Manhattan distance turned by 45 degrees.
    let (corner, ray) = if metric == Metric::Chebyshev {
        let (corner, ray) = manhattan_border::<S>(turn::<S>(half));
        (turn::<S>(corner), turn::<S>(ray))
    } else {
        let (corner, ray) = manhattan_border::<S>(half);
        ([corner[0] * 2.0, corner[1] * 2.0], ray)
    };
    let unstretch = 1.0 / stretch;
    let corner = [corner[0] * 0.5, corner[1] * (0.5 * unstretch)];
    let ray = [ray[0], ray[1] * unstretch];
    let pixel = [own.offset[0] - half[0], (own.offset[1] - half[1]) * unstretch];
    // The border is symmetric about the sites' midpoint, so one half of it serves for both.
    let distance =
        to_half::<S>(pixel, corner, ray).min(to_half::<S>([-pixel[0], -pixel[1]], corner, ray));
    apart.simd_gt(0.0).select(distance, S::f32s::splat(apart.token(), f32::NAN))
}

/// Between sites at `half` and `-half`, the border runs from the origin to a corner, and from
/// there in the direction of a ray.
#[inline(always)]
fn manhattan_border<S: Vectors>([x, y]: Point<S>) -> (Point<S>, Point<S>) {
    let (zero, one) = (S::f32s::splat(x.token(), 0.0), S::f32s::splat(x.token(), 1.0));
    let wide = x.abs().simd_ge(y.abs());
    let corner = [wide.select(-y.copysign(x), x), wide.select(y, -x.copysign(y))];
    (corner, [wide.select(zero, one.copysign(x)), wide.select(one.copysign(y), zero)])
}

/// The squared distance to the segment from the origin to `corner` and the ray on from there.
#[inline(always)]
fn to_half<S: Vectors>(pixel: Point<S>, corner: Point<S>, ray: Point<S>) -> S::f32s {
    let beyond = [pixel[0] - corner[0], pixel[1] - corner[1]];
    to_line::<S>(pixel, corner, 1.0).min(to_line::<S>(beyond, ray, f32::MAX))
}

/// The squared distance to the points from 0 to `end` times `direction`.
#[inline(always)]
fn to_line<S: Vectors>(pixel: Point<S>, direction: Point<S>, end: f32) -> S::f32s {
    let along = dot::<S>(pixel, direction) / (dot::<S>(direction, direction) + 1e-30);
    let along = along.max(0.0).min(end);
    let aside = [pixel[0] - direction[0] * along, pixel[1] - direction[1] * along];
    dot::<S>(aside, aside)
}

/// Doing this twice doubles a point.
#[inline(always)]
fn turn<S: Vectors>([x, y]: Point<S>) -> Point<S> {
    [x + y, x - y]
}

#[inline(always)]
fn dot<S: Vectors>(a: Point<S>, b: Point<S>) -> S::f32s {
    a[0] * b[0] + a[1] * b[1]
}
