//! Drawing copies into one tile of each port that is wanted.

use std::ops::Range;

use super::Blend;
use super::layout::Placed;
use super::normals::Pile;
use super::picture::{Content, Picture};
use super::stamp::OpenStamps;
use super::trace::Trace;
use crate::prelude::*;
use crate::shared::sampler;

/// Where a picture's stamps are among those that are open. One that it lacks is empty.
type Channels = [Range<usize>; 3];

pub struct Canvas<'a, 'o> {
    tile: Tile<'a>,
    blend: Blend,
    stamps: OpenStamps<'a>,
    trace: Trace,
    sheets: Vec<(Channels, Sheet, &'o mut PlanesMut<'a>)>,
    claims: Vec<Claims<'o>>,
}

/// A port in which the copies mix.
enum Sheet {
    /// With the cover so far, if the values are to be divided by it.
    Values {
        darkened: bool,
        has_alpha: bool,
        cover: Option<Vec<f32>>,
    },
    Normals {
        divided: bool,
        pile: Pile,
    },
    Mask,
}

/// The ports in which each pixel belongs to one copy.
struct Claims<'o> {
    channels: Channels,
    /// How much the copy that shows most does show.
    strongest: Vec<f32>,
    id: Option<&'o mut [f32]>,
    uv: Option<&'o mut [f32]>,
}

impl<'a, 'o> Canvas<'a, 'o> {
    /// The stamps of each sibling are its inputs from `first_input` on.
    pub fn new(siblings: &'o mut [Sibling<'a, Picture>], first_input: usize, blend: Blend) -> Self {
        let (tile, (stamps, trace, sheets, claims)) = (siblings[0].tile, Default::default());
        let (mut canvas, area) =
            (Self { tile, blend, stamps, trace, sheets, claims }, tile.rect.area());
        for Sibling { part, tile, out, .. } in siblings {
            let mut inputs = first_input..;
            let channels = part.stamps.each_ref().map(|stamp| {
                stamp.as_ref().map_or(0..0, |stamp| canvas.stamps.open(stamp, tile, &mut inputs))
            });
            out.samples().fill(0.0);
            let sheet = match part.content {
                Content::Values { darkened, divided } => {
                    let has_alpha = part.format == Format::Rgba;
                    Sheet::Values { darkened, has_alpha, cover: divided.then(|| vec![0.0; area]) }
                }
                Content::Normals { divided } => Sheet::Normals { divided, pile: Pile::new(area) },
                Content::Mask => Sheet::Mask,
                Content::Id | Content::Uv => {
                    canvas.add_claim(channels, part.content, out.samples());
                    continue;
                }
            };
            canvas.sheets.push((channels, sheet, out));
        }
        canvas
    }

    /// The `id` and `uv` of one input are claimed together.
    fn add_claim(&mut self, channels: Channels, content: Content, out: &'o mut [f32]) {
        let place = self.claims.iter().position(|claims| claims.channels == channels);
        let place = place.unwrap_or_else(|| {
            let strongest = vec![0.0; self.tile.rect.area()];
            self.claims.push(Claims { channels, strongest, id: None, uv: None });
            self.claims.len() - 1
        });
        let Claims { id, uv, .. } = &mut self.claims[place];
        *(if content == Content::Id { id } else { uv }) = Some(out);
    }

    pub fn draw(&mut self, copy: &Placed) {
        let (simd, mode) = (self.tile.simd, self.blend);
        vectorized!(simd, self.trace.follow(&self.tile, copy));
        if self.trace.runs.is_empty() {
            return;
        }
        self.stamps.read(copy.share, &self.trace);
        let (trace, stamps) = (&self.trace, &self.stamps);
        for (channels, sheet, out) in &mut self.sheets {
            let samples @ [values, covers, _] = channels.each_ref().map(|own| stamps.samples(own));
            match sheet {
                Sheet::Values { darkened, has_alpha, cover } => {
                    let planes = out.iter().zip(values.chunks_exact(trace.places[0].len()));
                    for (channel, (plane, values)) in planes.enumerate() {
                        let is_alpha = *has_alpha && channel == 3;
                        let value = if *darkened && !is_alpha { copy.value } else { 1.0 };
                        blend(simd, trace, mode, [values, covers], value, plane);
                    }
                    if let Some(plane) = cover {
                        blend(simd, trace, mode, [covers; 2], 1.0, plane);
                    }
                }
                Sheet::Normals { pile, .. } => pile.add(simd, (copy, trace), samples, out),
                Sheet::Mask => blend(simd, trace, Blend::Screen, [covers; 2], 1.0, out.gray()),
            }
        }
        for claims in &mut self.claims {
            claims.claim(&self.tile, mode, (copy, trace), stamps);
        }
    }

    /// Cover that has added up beyond 1 is opaque.
    pub fn finish(self) {
        let simd = self.tile.simd;
        for (_, sheet, out) in self.sheets {
            match sheet {
                Sheet::Normals { divided, pile } => pile.finish(simd, divided, out),
                Sheet::Values { cover: Some(cover), .. } => vectorized!(simd, {
                    for plane in out.iter() {
                        for (value, &cover) in plane.iter_mut().zip(&cover) {
                            *value = math::divide(*value, min(cover, 1.0));
                        }
                    }
                }),
                Sheet::Values { has_alpha: true, .. } => {
                    out.plane(3).iter_mut().for_each(|alpha| *alpha = min(*alpha, 1.0));
                }
                _ => {}
            }
        }
    }
}

/// Lays one channel of a copy, times `value`, on a plane. Only `Over` needs the `covers`.
fn blend(
    simd: Simd,
    trace: &Trace,
    mode: Blend,
    [samples, covers]: [&[f32]; 2],
    value: f32,
    plane: &mut [f32],
) {
    let covers = if mode == Blend::Over { covers } else { samples };
    vectorized!(simd, {
        for (run, span) in trace.spans() {
            let copy = samples[span.clone()].iter().zip(&covers[span]);
            for (below, (sample, cover)) in plane[run].iter_mut().zip(copy) {
                let sample = sample * value;
                *below = match mode {
                    Blend::Max => max(sample, *below),
                    Blend::Add => *below + sample,
                    Blend::Screen => *below + sample * (1.0 - *below),
                    Blend::Over => sample + *below * (1.0 - cover),
                };
            }
        }
    });
}

impl Claims<'_> {
    /// Marks the pixels in which this copy shows more than any before it.
    fn claim(
        &mut self,
        tile: &Tile,
        mode: Blend,
        (copy, trace): (&Placed, &Trace),
        stamps: &OpenStamps,
    ) {
        let (count, area) = (trace.places[0].len(), tile.rect.area());
        let [values, covers, _] = self.channels.each_ref().map(|own| stamps.samples(own));
        let full = sampler::extent(tile.frame);
        for (index, pixel) in trace.runs.iter().cloned().flatten().enumerate() {
            let strength = if mode == Blend::Over {
                self.strongest[pixel] *= 1.0 - covers[index];
                covers[index]
            } else {
                values[index..].iter().step_by(count).sum::<f32>().abs() * copy.value
            };
            if strength <= self.strongest[pixel] {
                continue;
            }
            self.strongest[pixel] = strength;
            if let Some(id) = &mut self.id {
                id[pixel] = copy.id;
            }
            if let Some(uv) = &mut self.uv {
                for axis in 0..2 {
                    let place = trace.places[axis][index] / full[axis];
                    uv[axis * area + pixel] = saturate(place as f32);
                }
            }
        }
    }
}
