//! The normal map of a mesh. A graph's normals are for a flat surface, and on a mesh of the same
//! heights they would count each slope twice. So the slopes that the heights explain are taken out.

use rayon::prelude::*;
use texgraph_mesh::{Mesh, bake_normals};

use crate::{Format, OutOfMemory, Texture, TextureMut};

/// Heights that explain less than this share of a map's slopes have nothing to do with it.
const LEAST_SHARE: f64 = 0.02;

/// The heights under a normal map.
pub(super) struct Ground<'a> {
    pub heights: &'a Texture,
    /// The samples by which they reach past the map on every side: 0 or 1.
    pub apron: usize,
    pub wraps: [bool; 2],
    /// The pixels that a height of 1 stands for in the map. Without it, that is fitted.
    pub relief: Option<f64>,
}

impl Ground<'_> {
    /// The map's lean at a pixel, and that of the heights at a relief of one pixel.
    fn leans(&self, map: &Texture, x: usize, y: usize) -> [[f64; 2]; 2] {
        // The samples before and after a pixel. What lies past an open border is not known, so the
        // pixel next to it stands in.
        let around = |at: usize, len: usize, wraps: bool| match at.clamp(1, len.max(3) - 2) {
            _ if self.apron > 0 => [at, at, at + 2],
            _ if wraps || len < 3 => [at, (at + len - 1) % len, (at + 1) % len],
            inner => [inner, inner - 1, inner + 1],
        };
        let [x, left, right] = around(x, map.width(), self.wraps[0]);
        let [y, above, below] = around(y, map.height(), self.wraps[1]);
        let height = |x, y: usize| f64::from(self.heights.samples()[y * self.heights.width() + x]);
        let (column, row) = (x + self.apron, y + self.apron);
        let falls =
            [height(left, row) - height(right, row), height(column, below) - height(column, above)];
        let [east, north, up] = vector(map, y * map.width() + x).map(f64::from);
        [[east, north].map(|part| part / up.max(1e-4)), falls.map(|fall| fall / 2.0)]
    }

    /// By least squares, or 0 if the map is not of these heights.
    fn fitted_relief(&self, map: &Texture) -> f64 {
        let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
        let add = |a: [f64; 3], b: [f64; 3]| [0, 1, 2].map(|index| a[index] + b[index]);
        let of_row = |y| {
            let leans = (0..map.width()).map(|x| self.leans(map, x, y));
            leans
                .map(|[own, ground]| [dot(own, own), dot(own, ground), dot(ground, ground)])
                .fold([0.0; 3], add)
        };
        // Summed in order, so that threads change nothing.
        let rows: Vec<_> = (0..map.height()).into_par_iter().map(of_row).collect();
        let [own, shared, ground] = rows.into_iter().fold([0.0; 3], add);
        if shared > 0.0 && shared * shared >= LEAST_SHARE * own * ground {
            shared / ground
        } else {
            0.0
        }
    }

    /// What `map` adds to the slopes of the heights: the normal map of their full grid.
    pub fn detail(&self, map: &Texture) -> Result<Texture, OutOfMemory> {
        let relief = self.relief.unwrap_or_else(|| self.fitted_relief(map));
        if relief == 0.0 {
            return Ok(map.clone());
        }
        let mut detail = TextureMut::new(Format::Xyz, map.width(), map.height())?;
        let mut planes = detail.planes();
        let [xs, ys, zs] = planes.split().map(|plane| plane.par_chunks_mut(map.width()));
        (xs, ys, zs).into_par_iter().enumerate().for_each(|(y, (xs, ys, zs))| {
            for x in 0..map.width() {
                let [own, ground] = self.leans(map, x, y);
                let [east, north] = [0, 1].map(|axis| (own[axis] - relief * ground[axis]) as f32);
                [xs[x], ys[x], zs[x]] = encoded([east, north, 1.0]);
            }
        });
        Ok(detail.finish())
    }
}

/// The normal map of an adaptive mesh, from that of the full grid.
pub(super) fn baked(mesh: &Mesh, detail: &Texture) -> Result<Texture, OutOfMemory> {
    let mut baked = TextureMut::new(Format::Xyz, detail.width(), detail.height())?;
    let mut planes = baked.planes();
    let [xs, ys, zs] = planes.split();
    bake_normals(
        mesh,
        |index| vector(detail, index),
        |index, normal| {
            [xs[index], ys[index], zs[index]] = encoded(normal);
        },
    );
    Ok(baked.finish())
}

fn vector(map: &Texture, index: usize) -> [f32; 3] {
    map.planes().rgb().map(|plane| 2.0 * plane[index] - 1.0)
}

/// At unit length. Flat lies midway between two levels of a file, where rounding errors would turn
/// into noise, so any part that is too small to see is 0.
fn encoded(vector @ [x, y, z]: [f32; 3]) -> [f32; 3] {
    let length = (x * x + y * y + z * z).sqrt().max(1e-6);
    vector
        .map(|part| part / length)
        .map(|part| if part.abs() < 2e-3 { 0.5 } else { 0.5 + 0.5 * part })
}
