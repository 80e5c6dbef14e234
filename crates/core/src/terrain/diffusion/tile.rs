//! Many layers in one visit to a tile.
//!
//! A tile is read with a margin, of which each layer uses up a ring. That repeats some work, but
//! the layers then run in the processor's cache and only every so many of them is stored.

use std::ops::Range;

use super::stencil::{STRIP, Stencil};
use crate::prelude::tuning::Aligned;
use crate::prelude::*;
use crate::shared::copy;

/// The widest margin in pixels, unless one layer needs more.
const MARGIN: usize = 16;

/// Adds the steps for `layers` layers. Premultiply colour first.
pub fn diffuse(
    builder: &mut Builder,
    input: Signal,
    stencil: &Stencil,
    layers: u32,
    edge: Edge,
) -> Signal {
    let (format, borders, [across, down]) = (input.format(), input.borders(edge), stencil.radius);
    let at_once = (MARGIN / across.max(down).max(1)).max(1);
    let mut signal = input;
    for done in (0..layers as usize).step_by(at_once) {
        let (layers, stencil) = (at_once.min(layers as usize - done), stencil.clone());
        let reach = move |rect: Rect| rect.grow(across * layers, down * layers);
        let cost = (0.5 + stencil.cost() * layers as f32) * format.channels() as f32;
        let step = builder.step(format).around_borders(signal, borders, reach).cost(cost);
        signal = step.large_tiles().tiles(move |tile, out| run(tile, &stencil, layers, out));
    }
    if (0..2).all(|axis| input.frame().wrap[axis] || !is_wall(borders[axis])) {
        return signal;
    }
    // The layers exist only inside a wall. A region beyond it shows them as the edge does.
    copy::shifted(builder, signal, borders, [0; 2])
}

/// Whether the pixels beyond the frame must be made anew after each layer.
fn is_wall(border: Border) -> bool {
    !matches!(border, Border::Endless | Border::Wrap)
}

fn run(tile: &Tile, stencil: &Stencil, layers: usize, out: &mut PlanesMut) {
    let (source, reach) = tile.source(0);
    let (stride, [across, down]) = (reach.width.next_multiple_of(STRIP) + STRIP, stencil.radius);
    let samples = &mut Aligned::filled(0.0, stride * reach.height)[..];
    for (channel, out) in out.iter().enumerate() {
        // The padding of each row is computed too, but never reaches a pixel that counts.
        let window = tile.window(0, channel);
        for (row, samples) in samples.chunks_exact_mut(stride).enumerate() {
            samples[..reach.width].copy_from_slice(window.row(row));
        }
        for remaining in (0..layers).rev() {
            let rect = tile.rect.grow(across * remaining, down * remaining);
            stencil.apply(tile.simd, samples, stride, [rect.width, rect.height]);
            let beyond = Axis::BOTH.map(|axis| {
                let (border, radius) =
                    (source.borders[axis as usize], stencil.radius[axis as usize]);
                beyond_walls(border, tile.frame.size(axis), radius, rect.along(axis))
            });
            mend_walls(samples, stride, &beyond);
        }
        for (out, row) in out.chunks_exact_mut(tile.rect.width).zip(samples.chunks_exact(stride)) {
            out.copy_from_slice(&row[..tile.rect.width]);
        }
    }
}

/// A column or row of the buffer that lies beyond a wall, and the one it shows, if any.
type Shown = (usize, Option<usize>);

fn beyond_walls(border: Border, size: usize, radius: usize, held: Range<i64>) -> Vec<Shown> {
    let (end, radius) = (size as i64, radius as i64);
    let index = |pixel: i64| (pixel - held.start) as usize;
    ((-radius..0).chain(end..end + radius))
        .filter(|pixel| is_wall(border) && held.contains(pixel))
        .map(|pixel| (index(pixel), border.map(pixel, size).map(index)))
        .collect()
}

fn mend_walls(samples: &mut [f32], stride: usize, [columns, rows]: &[Vec<Shown>; 2]) {
    for &(column, shown) in columns {
        for row in samples.chunks_exact_mut(stride) {
            row[column] = shown.map_or(0.0, |shown| row[shown]);
        }
    }
    for &(row, shown) in rows {
        match shown {
            Some(shown) => samples.copy_within(shown * stride..(shown + 1) * stride, row * stride),
            None => samples[row * stride..][..stride].fill(0.0),
        }
    }
}
