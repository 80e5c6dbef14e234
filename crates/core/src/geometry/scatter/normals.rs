//! Piles up normals, which cannot be added or compared as values are. A copy goes over the pile
//! where it is the higher and under it elsewhere, and either way mixes by cover.

use super::layout::Placed;
use super::trace::Trace;
use crate::prelude::math::divide;
use crate::prelude::*;
use crate::shared::moving::turn;
use crate::shared::normals::FLAT;

/// A copy's height is taken to change by this share of itself over its own width. A crease between
/// two copies is softened over the difference that this makes in a pixel.
const USUAL_RISE: f32 = 2.0;

/// Leans from flat and heights are weighted by cover, in the pile as in the stamps.
pub struct Pile {
    cover: Vec<f32>,
    heights: Vec<f32>,
    /// For each pixel of the present copy: its leans across and up, once turned.
    turned: [Vec<f32>; 2],
}

impl Pile {
    pub fn new(area: usize) -> Self {
        Self { cover: vec![0.0; area], heights: vec![0.0; area], turned: Default::default() }
    }

    /// Adds a copy to the leans in `out`. With no `heights` it goes on top.
    pub fn add(
        &mut self,
        simd: Simd,
        (copy, trace): (&Placed, &Trace),
        [leans, covers, heights]: [&[f32]; 3],
        out: &mut PlanesMut,
    ) {
        let ([red, green, blue], jacobian) = (Planes::new(leans, 3).rgb(), trace.jacobian);
        self.turned.iter_mut().for_each(|plane| plane.resize(covers.len(), 0.0));
        let turned = self.turned.each_mut().map(Vec::as_mut_slice);
        per_pixel!(simd, [red, green, covers], turned, |[red, green, cover]| {
            let gain = divide(1.0, max(cover, 1e-20));
            let [red, green] = turn([0.5 + red * gain, 0.5 + green * gain], jacobian);
            [(red - 0.5) * cover, (green - 0.5) * cover]
        });
        let leans = [&self.turned[0][..], &self.turned[1][..], blue];
        let (softness, mut planes) =
            (USUAL_RISE / copy.size[0].min(copy.size[1]) as f32, out.split::<3>());
        vectorized!(simd, {
            for (run, span) in trace.spans() {
                let (covers, piled) = (&covers[span.clone()], &mut self.cover[run.clone()]);
                if heights.is_empty() {
                    for (plane, leans) in planes.iter_mut().zip(leans) {
                        over(&mut plane[run.clone()], &leans[span.clone()], covers);
                    }
                    over(piled, covers, covers);
                    continue;
                }
                for (index, (pixel, own)) in run.zip(span).enumerate() {
                    let (cover, below, height) =
                        (covers[index], piled[index], heights[own] * copy.value);
                    // Each height is scaled by the other's cover, in place of dividing by its own.
                    let (new, old) = (height * below, self.heights[pixel] * cover);
                    let on_top =
                        saturate(0.5 + divide(new - old, softness * max(new.abs(), old.abs())));
                    let (shown, kept) = (1.0 - below * (1.0 - on_top), 1.0 - cover * on_top);
                    for (plane, leans) in planes.iter_mut().zip(leans) {
                        plane[pixel] = leans[own] * shown + plane[pixel] * kept;
                    }
                    self.heights[pixel] = height * shown + self.heights[pixel] * kept;
                    piled[index] = cover + below * (1.0 - cover);
                }
            }
        });
    }

    /// Turns the leans into unit normals. Unless they are `divided` by cover, rims fade to flat.
    pub fn finish(&self, simd: Simd, divided: bool, out: &mut PlanesMut) {
        let ([red, green, blue], area) = (out.split(), self.cover.len());
        let (red, green, blue) = (&mut red[..area], &mut green[..area], &mut blue[..area]);
        vectorized!(simd, {
            for (pixel, &cover) in self.cover.iter().enumerate() {
                let gain = if divided { 1.0 / max(cover, 1e-6) } else { 1.0 };
                let (x, y, z) = (red[pixel] * gain, green[pixel] * gain, blue[pixel] * gain + 0.5);
                let scale = divide(0.5, (x * x + y * y + z * z).sqrt());
                (red[pixel], green[pixel]) = (FLAT[0] + x * scale, FLAT[1] + y * scale);
                blue[pixel] = if scale > 0.0 { 0.5 + z * scale } else { FLAT[2] };
            }
        });
    }
}

#[inline(always)]
fn over(pile: &mut [f32], samples: &[f32], covers: &[f32]) {
    for (below, (sample, cover)) in pile.iter_mut().zip(samples.iter().zip(covers)) {
        *below = sample + *below * (1.0 - cover);
    }
}
