//! Turns a search for sites into a step.

use super::search::{Query, Search};
use super::sites::{Metric, Sites};
use crate::prelude::*;
use crate::shared::formulas::chance;

/// A query with one plane as a gray texture.
pub fn field(builder: &mut Builder, search: Search) -> Signal {
    let frame = builder.frame();
    let [across, down] = search.sites.pixel;
    let round = search.metric == Metric::Euclidean && (across / down - 1.0).abs() < 1e-9;
    let is_distance = search.query == Query::Border || (round && search.query != Query::Tag);
    let slope = is_distance.then_some((across * frame.width as f64) as f32);
    let cost = if search.query == Query::Border { 4.0 } else { 1.1 };
    let step = builder.step(Format::Gray).cost(cost).in_place();
    step.tiles(move |tile, out| search.run(tile, out.gray())).with_slope(slope)
}

/// The offset from each site, with 0.5 at the site and `extent` spanning 0..1.
pub fn uv(builder: &mut Builder, sites: Sites, metric: Metric, extent: f32) -> Signal {
    let search = Search { sites, metric, query: Query::Offset };
    builder.step(Format::Xyz).cost(1.5).tiles(move |tile, out| {
        let (offsets, blue) = out.samples().split_at_mut(2 * tile.rect.area());
        search.run(tile, offsets);
        vectorized!(tile.simd, offsets.iter_mut().for_each(|v| *v = saturate(0.5 + *v / extent)));
        blue.fill(0.0);
    })
}

/// Each cell in the colour of its tag. Tags must be whole numbers.
pub fn colors(
    builder: &mut Builder,
    sites: Sites,
    metric: Metric,
    palette: Palette,
    antialias: bool,
) -> Signal {
    let translucent = palette.0.iter().any(|color| !color.is_opaque());
    let pixels_per_unit = (1.0 / sites.pixel[0]) as f32;
    let query = if antialias { Query::TagsAtBorder } else { Query::Tag };
    let search = Search { sites, metric, query };
    let step = builder.step(Format::wide(true, translucent)).cost(4.0);
    let weighted = step.tiles(move |tile, out| {
        let area = tile.rect.area();
        let mut found = vec![f32::MAX; 3 * area];
        search.run(tile, &mut found);
        let (tags, borders, neighbours) = (&found[..area], &found[area..], &found[2 * area..]);
        let mut planes: Vec<&mut [f32]> = out.iter().collect();
        let mut start = 0;
        for run in tags.chunk_by(|a, b| a == b) {
            for (plane, value) in planes.iter_mut().zip(palette.color(run[0])) {
                plane[start..][..run.len()].fill(value);
            }
            start += run.len();
        }
        for (index, (border, &neighbour)) in borders.iter().zip(neighbours).enumerate() {
            let share = 0.5 - border * pixels_per_unit;
            // A border along the pixel's own edge is not inside it, whatever the rounding says.
            if share > 1e-4 {
                for (plane, value) in planes.iter_mut().zip(palette.color(neighbour)) {
                    plane[index] = lerp(plane[index], value, share);
                }
            }
        }
    });
    builder.straight(weighted)
}

/// Colours taken in turn by tag, or random ones if there are none.
pub struct Palette(pub Vec<Color>);

impl Palette {
    fn color(&self, tag: f32) -> [f32; 4] {
        let tag = tag as u32;
        if self.0.is_empty() {
            let channel = |index| chance(tag, index);
            return [channel(0), channel(1), channel(2), 1.0];
        }
        self.0[tag as usize % self.0.len()].premultiplied()
    }
}
