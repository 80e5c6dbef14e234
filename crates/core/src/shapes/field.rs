//! A shape's distance field, repeated along the wrapped axes.

use crate::prelude::tuning::Aligned;
use crate::prelude::*;

/// More repeats than this within reach of one pixel would take too long to compare.
const MOST_REPEATS: f64 = 4096.0;

/// Adds the step for a shape.
///
/// `distances` fills its last plane from the first two, which hold lengths from `center`. No part
/// of the shape lies further from `center` than `extent`, across and down; a shape that is its own
/// mirror image both ways may give 0, since its nearest repeat is always the one that counts.
pub fn build(
    builder: &mut Builder,
    size_field: &'static str,
    (center, extent): ([f64; 2], [f64; 2]),
    cost: f32,
    distances: impl Fn(Simd, [&[f32]; 2], &mut [f32]) + Send + Sync + 'static,
) -> Result<Signal, Problem> {
    let frame = builder.frame();
    let period = [1.0, frame.aspect()];
    let repeats =
        |axis: usize| if frame.wrap[axis] { 2.0 * extent[axis] / period[axis] + 3.0 } else { 1.0 };
    if repeats(0) * repeats(1) > MOST_REPEATS {
        let message =
            format!("the shape wraps round the frame past the limit of {MOST_REPEATS} times");
        return Err(Problem::new(size_field, message).help("make it smaller, or use `wrap: None`"));
    }
    let field = Field { frame, center, extent, period, distances };
    let step = builder.step(Format::Gray).cost(cost);
    Ok(step.tiles(move |tile, out| field.run(tile, out.gray())).with_slope(Some(1.0)))
}

struct Field<F> {
    frame: Frame,
    center: [f64; 2],
    extent: [f64; 2],
    period: [f64; 2],
    distances: F,
}

impl<F: Fn(Simd, [&[f32]; 2], &mut [f32])> Field<F> {
    fn run(&self, tile: &Tile, out: &mut [f32]) {
        let mut scratch = Aligned::filled(0.0, 3 * out.len());
        let mut scratch = PlanesMut::new(&mut scratch, 3);
        let [xs, ys, other] = scratch.split();
        for (index, [x, y]) in self.centers(tile).into_iter().enumerate() {
            let columns = tile.column_offsets(x);
            xs.chunks_exact_mut(columns.len()).for_each(|row| row.copy_from_slice(&columns));
            tile.rows(ys).for_each(|(row, ys)| ys.fill((self.frame.center(row) - y) as f32));
            if index == 0 {
                (self.distances)(tile.simd, [xs, ys], out);
                continue;
            }
            (self.distances)(tile.simd, [xs, ys], other);
            vectorized!(tile.simd, out.iter_mut().zip(&*other).for_each(|(a, &b)| *a = min(b, *a)));
        }
    }

    /// The centres of the repeats that may be the nearest to some pixel of the tile.
    fn centers(&self, tile: &Tile) -> Vec<[f64; 2]> {
        let bounds = Axis::BOTH.map(|axis| {
            let pixels = tile.rect.along(axis);
            [pixels.start, pixels.end - 1].map(|pixel| self.frame.center(pixel))
        });
        let along = |axis: usize| {
            let (center, period) = (self.center[axis], self.period[axis]);
            let reach = self.extent[axis] + period;
            let first = ((bounds[axis][0] - reach - center) / period).ceil() as i64;
            let last = ((bounds[axis][1] + reach - center) / period).floor() as i64;
            let repeats = if self.frame.wrap[axis] { first..=last } else { 0..=0 };
            repeats.map(move |repeat| center + repeat as f64 * period)
        };
        let centers: Vec<[f64; 2]> = along(1).flat_map(|y| along(0).map(move |x| [x, y])).collect();
        let [xs, ys] = [0, 1].map(|axis| {
            let middle = (bounds[axis][0] + bounds[axis][1]) / 2.0;
            centers.iter().map(|center| (middle - center[axis]) as f32).collect::<Vec<_>>()
        });
        let mut at_middle = vec![0.0; centers.len()];
        (self.distances)(tile.simd, [&xs, &ys], &mut at_middle);
        // A distance changes no faster than the pixel moves, which is half a diagonal at most.
        let [width, height] = bounds.map(|[first, last]| (last - first) as f32);
        let nearest = at_middle.iter().copied().fold(f32::MAX, min);
        let limit = nearest + math::length(width, height) + 1e-4 * (1.0 + nearest.abs());
        let near = centers.into_iter().zip(at_middle).filter(|&(_, distance)| distance <= limit);
        near.map(|(center, _)| center).collect()
    }
}
