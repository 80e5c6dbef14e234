//! Distances up to a limit, tile by tile.

use super::crossings::nearest_in_columns;
use super::{Mask, transposed};
use crate::prelude::*;

impl Mask {
    /// The signed distance in pixels, held to `limit` on both sides.
    pub fn distance_within(self, builder: &mut Builder, limit: f64, edge: Edge) -> Signal {
        let (borders, reach) = (self.signal.borders(edge), limit as usize + 1);
        let [in_rows, in_columns] = Axis::BOTH.map(|axis| {
            let crossings = self.crossings(builder, axis, borders);
            squared_along(builder, crossings, axis, limit as f32)
        });
        let inner = Border::natural(in_rows.frame());
        let step = (builder.step(Format::Gray).cost(1.0 + 0.1 * reach as f32))
            .around_borders(in_rows, inner, move |rect| rect.grow(0, reach))
            .around_borders(in_columns, inner, move |rect| rect.grow(reach, 0))
            .around_borders(self.signal, borders, |rect| rect);
        step.tiles(move |tile, out| {
            let windows = [0, 1, 2].map(|input| tile.window(input, 0));
            let ((in_rows, down), mut squares) = (windows[0].strided(), vec![0.0; tile.rect.width]);
            for (row, out) in out.gray().chunks_exact_mut(tile.rect.width).enumerate() {
                let search = Search {
                    in_rows: &in_rows[row * down..],
                    down,
                    in_columns: windows[1].row(row),
                    reach,
                };
                vectorized!(tile.simd, {
                    let done = search.blocks::<32>(0, &mut squares);
                    let done = search.blocks::<8>(done, &mut squares);
                    search.blocks::<1>(done, &mut squares);
                });
                per_pixel!(tile.simd, [windows[2].row(row), &squares], [out], |[
                    value,
                    squared,
                ]| {
                    [self.signed(value, squared)]
                });
            }
        })
    }
}

/// The square of the distance along `axis` to the nearest crossing, or of `limit`.
fn squared_along(builder: &mut Builder, crossings: Signal, axis: Axis, limit: f32) -> Signal {
    let (frame, reach) = (crossings.frame(), limit as usize + 2);
    let grow =
        move |rect: Rect| if axis == Axis::X { rect.grow(reach, 0) } else { rect.grow(0, reach) };
    let step = builder.step(Format::Gray).frame(frame).cost(1.5 + 0.02 * reach as f32);
    step.around_borders(crossings, Border::natural(frame), grow).tiles(move |tile, out| {
        let (window, Rect { width, height, .. }) = (tile.window(0, 0), tile.rect);
        let nearest = if axis == Axis::X {
            let (samples, stride) = window.strided();
            let columns = transposed(samples, stride, [window.rect.width, height]);
            let nearest = vectorized!(tile.simd, nearest_in_columns(&columns, height, false));
            transposed(&nearest[reach * height..], height, [height, width])
        } else {
            let rows: Vec<&[f32]> = (0..window.rect.height).map(|row| window.row(row)).collect();
            vectorized!(tile.simd, nearest_in_columns(&rows.concat(), width, false))
                .split_off(reach * width)
        };
        per_pixel!(tile.simd, [&nearest], [out.gray()], |[nearest]| {
            [min(nearest, limit) * min(nearest, limit)]
        });
    })
}

/// The squared distances along the rows above and below one row, and along the columns that cross it.
struct Search<'a> {
    in_rows: &'a [f32],
    /// The samples from one of those rows to the next.
    down: usize,
    in_columns: &'a [f32],
    reach: usize,
}

impl Search<'_> {
    /// Does as many whole blocks from `start` on as fit, and gives where they end.
    #[inline(always)]
    fn blocks<const N: usize>(&self, mut start: usize, squares: &mut [f32]) -> usize {
        for block in squares[start..].as_chunks_mut::<N>().0 {
            let mut least = [f32::MAX; N];
            for apart in 0..=self.reach {
                let square = (apart * apart) as f32;
                // Lines further off cannot be nearer, so stopping changes no bit.
                if apart % 4 == 0 && least.iter().fold(true, |all, &least| all & (least <= square))
                {
                    break;
                }
                let (before, after) = (self.reach - apart, self.reach + apart);
                let above = &self.in_rows[start + before * self.down..][..N];
                let below = &self.in_rows[start + after * self.down..][..N];
                let left = &self.in_columns[start + before..][..N];
                let right = &self.in_columns[start + after..][..N];
                for lane in 0..N {
                    let nearest = min(min(above[lane], below[lane]), min(left[lane], right[lane]));
                    least[lane] = min(least[lane], nearest + square);
                }
            }
            *block = least;
            start += N;
        }
        start
    }
}
