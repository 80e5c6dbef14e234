//! The largest or smallest value in a disc.
//!
//! A disc is a stack of chords. Once a row has its extremes over runs of 1, 2, 4, .. pixels, any
//! chord is two overlapping runs, so the cost grows with the radius and not with the area. The ends
//! of the chords are interpolated, which keeps edges antialiased and lets the radius vary smoothly.

use crate::prelude::*;

macro_rules! morphology_node {
    ($(#[doc = $doc:expr])+ $name:ident, $pick:path, $example:expr) => {
        node! {
            $(#[doc = $doc])+
            ///
            /// Each channel is treated alone, with colour weighted by alpha. The cost grows in step
            /// with the radius.
            $name {
                /// A mask, a height field or any other texture.
                input: Signal,
                /// The radius of the disc, as a length.
                radius: f64 = 0.01 => range(0, 0.5).slider(0, 0.1),
                /// What lies beyond the frame.
                edge: Edge = Auto,
            } => example($example).within(0.0, 1.0)
        }

        impl Node for $name {
            fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
                Ok(filter(builder, self.input, self.radius, self.edge, $pick))
            }
        }
    };
}

morphology_node! {
    /// Grows what is bright: each pixel takes the largest value in a disc around it.
    Dilate, max, "Dilate(input: Fill(input: Star(radius: 0.3)), radius: 0.08)"
}

morphology_node! {
    /// Shrinks what is bright: each pixel takes the smallest value in a disc around it.
    Erode, min, "Erode(input: Truchet(scale: 6, output: Regions), radius: 0.035)"
}

fn filter(
    builder: &mut Builder,
    input: Signal,
    radius: f64,
    edge: Edge,
    pick: impl Fn(f32, f32) -> f32 + Copy + Send + Sync + 'static,
) -> Signal {
    if radius == 0.0 {
        return input;
    }
    let disc = Disc::new(builder.frame().pixels(radius));
    let (input, reach) = (builder.premultiplied(input, edge), disc.reach());
    let step =
        builder.step(input.format()).around(input, edge, move |rect| rect.grow(reach, reach));
    let cost = (1.0 + 0.6 * reach as f32) * input.format().channels() as f32;
    let filtered = step.cost(cost).tiles(move |tile, out| {
        for (channel, out) in out.iter().enumerate() {
            let window = tile.window(0, channel);
            vectorized!(tile.simd, disc.sweep(&window, tile.rect.width, out, pick));
        }
    });
    builder.straight(filtered)
}

struct Disc {
    /// Half of the chord at each row from the middle out, as whole pixels and the rest.
    chords: Vec<(usize, f32)>,
}

impl Disc {
    fn new(radius: f64) -> Self {
        let chord = |row: usize| (radius * radius - (row * row) as f64).max(0.0).sqrt();
        let chords = (0..=radius as usize).map(chord);
        Self { chords: chords.map(|half| (half as usize, half.fract() as f32)).collect() }
    }

    fn reach(&self) -> usize {
        self.chords.len()
    }

    #[inline(always)]
    fn sweep(
        &self,
        window: &Window,
        width: usize,
        out: &mut [f32],
        pick: impl Fn(f32, f32) -> f32,
    ) {
        let (reach, height) = (self.reach(), out.len() / width);
        self.tips(window, width, out, &pick);
        let mut runs = vec![vec![0.0; window.rect.width]; (2 * reach - 1).ilog2() as usize + 1];
        for source in 1..window.rect.height - 1 {
            let row = window.row(source);
            runs[0].copy_from_slice(row);
            for level in 1..runs.len() {
                let (shorter, longer) = runs.split_at_mut(level);
                let shorter = &shorter[level - 1];
                let pairs = shorter.iter().zip(&shorter[1 << (level - 1)..]);
                for (longer, (&a, &b)) in longer[0].iter_mut().zip(pairs) {
                    *longer = pick(a, b);
                }
            }
            for y in (source + 1).saturating_sub(2 * reach)..source.min(height) {
                let (half, rest) = self.chords[source.abs_diff(y + reach)];
                let (first, last, level) = (reach - half, reach + half, (2 * half + 1).ilog2());
                let runs = &runs[level as usize];
                let (a, b) = (&runs[first..][..width], &runs[last + 1 - (1 << level)..][..width]);
                let (before, start) = (&row[first - 1..][..width], &row[first..][..width]);
                let (end, after) = (&row[last..][..width], &row[last + 1..][..width]);
                let out = &mut out[y * width..][..width];
                for x in 0..width {
                    let left = start[x] + (before[x] - start[x]) * rest;
                    let right = end[x] + (after[x] - end[x]) * rest;
                    out[x] = pick(pick(out[x], pick(a[x], b[x])), pick(left, right));
                }
            }
        }
    }

    /// Starts `out` from the top and the bottom of the disc, which lie between rows.
    #[inline(always)]
    fn tips(&self, window: &Window, width: usize, out: &mut [f32], pick: impl Fn(f32, f32) -> f32) {
        let (reach, rest) = (self.reach(), self.chords[0].1);
        for (y, out) in out.chunks_exact_mut(width).enumerate() {
            let [above, top, bottom, below] = [0, 1, 2 * reach - 1, 2 * reach]
                .map(|offset| &window.row(y + offset)[reach..][..width]);
            for x in 0..width {
                out[x] = pick(lerp(top[x], above[x], rest), lerp(bottom[x], below[x], rest));
            }
        }
    }
}
