//! Making a photograph tile.
//!
//! The middle of the picture, moved by half a frame, runs on across the border. Cross-fading to it
//! would show two pictures at once, so only the broad shading is faded. The detail changes over
//! along a narrow cut, laid where the two pictures differ least.

use crate::prelude::*;
use crate::shared::formulas::extremes;
use crate::shared::gaussian;
use crate::shared::moving::{Cargo, Content};

/// A cut is found on a grid of this many cells into the band and along it, whatever the size.
const DEPTH: usize = 40;
const LENGTH: usize = 192;
/// The share of the band next to the border that a cut keeps out of.
const CLEARANCE: f32 = 0.2;

node! {
    /// Makes a photograph tile, by patching its borders with pieces from its middle.
    ///
    /// The patches are cut where they match best and take on the shading around them, so there is
    /// neither a seam nor a blurred, ghostly band. The middle is left as it is. It works best on
    /// surfaces without a regular pattern, and needs the whole frame. The ports of its input are all
    /// cut where its main picture is.
    MakeSeamless {
        /// The picture to mend.
        input: Signal,
        /// How far the patches may reach in from each side, as a share of the width or the height.
        border: f32 = 0.2 => range(0.01, 0.4),
        /// The width of the fade at a cut, as a share of `border`.
        softness: f32 = 0.06 => range(0, 0.4),
    } => example(
        "Translate(offset: (0.5, 0.5), input: MakeSeamless(
            input: Transform(input: Fractal(scale: 8, kind: Billow), angle: 20)))"
    ).within(0.0, 1.0).positional().moves("input")
}

impl Node for MakeSeamless {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (frame, cargo) = (builder.frame(), Cargo::new(builder, self.input, Edge::Auto));
        let sigma = f64::from(self.border) * frame.width.min(frame.height) as f64 / 5.0;
        // Each picture with its shading. The cuts are laid by the last.
        let mut inputs = Vec::new();
        for picture in std::iter::once(cargo.signal).chain(builder.passed().map(|port| port.from)) {
            let weighted = builder.premultiplied(picture, Edge::Auto);
            inputs.extend([weighted, gaussian::blur(builder, weighted, sigma, Edge::Mirror)]);
        }
        let (format, has_guide) = (inputs[0].format(), inputs.len() > 2);
        let planes: usize = inputs.iter().map(|input| input.format().channels()).sum();
        let guide_planes = planes - 2 * format.channels();
        let step = builder.step(format).inputs(inputs).working_planes(1 + planes + guide_planes);
        let mended = step.cost(4.0 * planes as f32).whole(move |whole, out| {
            self.mend(whole, has_guide, cargo.content == Content::Ids, out);
            hold_to_range(whole.input(0), format, out);
        });
        builder.mends_seams();
        Ok(cargo.arrived(builder, mended))
    }
}

impl MakeSeamless {
    fn mend(&self, whole: &Whole, has_guide: bool, is_ids: bool, out: &mut PlanesMut) {
        let copy = |input: usize| -> Vec<Vec<f32>> {
            let planes = whole.input(input);
            (0..planes.channels()).map(|channel| planes.plane(channel).to_vec()).collect()
        };
        let (own, mut shading) = (out.channels(), copy(1));
        let mut pictures: Vec<&mut [f32]> = out.iter().collect();
        for (channel, picture) in pictures.iter_mut().enumerate() {
            picture.copy_from_slice(whole.input(0).plane(channel));
        }
        let mut guide = if has_guide { copy(2) } else { Vec::new() };
        pictures.extend(guide.iter_mut().map(Vec::as_mut_slice));
        shading.extend(has_guide.then(|| copy(3)).into_iter().flatten());
        let first_guide = if has_guide { own } else { 0 };
        for axis in Axis::BOTH {
            let band = Band::new(whole.frame, axis, self.border);
            let cuts = [false, true]
                .map(|far| band.cut(far, &pictures[first_guide..], &shading[first_guide..]));
            whole.each(
                pictures.iter_mut().zip(&mut shading).enumerate(),
                |(plane, (picture, shading))| {
                    let softness = (!is_ids || plane >= own).then_some(self.softness);
                    band.patch(&cuts, softness, picture, shading);
                },
            );
        }
    }
}

/// The strips along the two borders that one axis crosses.
#[derive(Clone, Copy)]
struct Band {
    frame: Frame,
    axis: Axis,
    /// Pixels along the axis, and lines of them.
    size: usize,
    lines: usize,
    /// Of each strip, in pixels.
    width: f32,
}

impl Band {
    fn new(frame: Frame, axis: Axis, border: f32) -> Self {
        let size = frame.size(axis);
        Self { frame, axis, size, lines: frame.rect().area() / size, width: border * size as f32 }
    }

    /// The pixel `depth` pixels in from the near or the `far` border, and the one that patches it.
    fn pair(self, far: bool, line: usize, depth: usize) -> [usize; 2] {
        let along = if far { self.size - 1 - depth } else { depth };
        [along, (along + self.size / 2) % self.size].map(|along| match self.axis {
            Axis::X => line * self.frame.width + along,
            Axis::Y => along * self.frame.width + line,
        })
    }

    /// For each line, the depth of the cut as a share of the strip.
    fn cut(self, far: bool, pictures: &[&mut [f32]], shading: &[Vec<f32>]) -> Vec<f32> {
        let share = |cell: f32| lerp(CLEARANCE, 1.0 - CLEARANCE, cell / DEPTH as f32);
        let pixels = |start: f32, end: f32| start as usize..(end as usize).max(start as usize + 1);
        let mismatch = |row: usize, cell: usize| {
            let line = |row: usize| (row * self.lines) as f32 / LENGTH as f32;
            let depth = |cell: usize| share(cell as f32) * self.width;
            let (mut total, mut count) = (0.0, 0.0);
            for line in pixels(line(row), line(row + 1)) {
                for depth in pixels(depth(cell), depth(cell + 1)) {
                    let [own, patch] = self.pair(far, line, depth);
                    for (picture, shading) in pictures.iter().zip(shading) {
                        let detail = |pixel: usize| f64::from(picture[pixel] - shading[pixel]);
                        total += (detail(own) - detail(patch)).abs();
                    }
                    count += 1.0;
                }
            }
            total / count
        };
        let costs: Vec<_> =
            (0..LENGTH).map(|row| std::array::from_fn(|cell| mismatch(row, cell))).collect();
        let path = cheapest_loop(&costs);
        let depth = |line: usize| {
            let row = (line as f32 + 0.5) / self.lines as f32 * LENGTH as f32 + LENGTH as f32 - 0.5;
            let [before, after] = [0, 1].map(|next| path[(row as usize + next) % LENGTH] as f32);
            share(lerp(before, after, row.fract()) + 0.5)
        };
        (0..self.lines).map(depth).collect()
    }

    /// Without a `softness`, each pixel is its own or the patch's as it stands.
    fn patch(
        self,
        cuts: &[Vec<f32>; 2],
        softness: Option<f32>,
        picture: &mut [f32],
        shading: &mut [f32],
    ) {
        let (old_picture, old_shading) = (picture.to_vec(), shading.to_vec());
        let fade = max(softness.unwrap_or(0.0), 1.0 / self.width);
        let depths = (self.width.round() as usize).max(1).min(self.size / 2);
        let mut patch_pixel = |far: bool, line: usize, depth: usize| {
            let [own, patch] = self.pair(far, line, depth);
            let share = depth as f32 / self.width;
            let beyond_cut = (share - cuts[usize::from(far)][line]) / fade;
            if softness.is_none() {
                picture[own] = old_picture[if beyond_cut < 0.0 { patch } else { own }];
                return;
            }
            let [broad, narrow] = [share, beyond_cut + 0.5].map(|t| math::smoothstep(saturate(t)));
            let detail = |pixel: usize| old_picture[pixel] - old_shading[pixel];
            shading[own] = lerp(old_shading[patch], old_shading[own], broad);
            picture[own] = shading[own] + lerp(detail(patch), detail(own), narrow);
        };
        // Either way the inner loop runs along memory.
        for far in [false, true] {
            match self.axis {
                Axis::X => (0..self.lines)
                    .for_each(|line| (0..depths).for_each(|depth| patch_pixel(far, line, depth))),
                Axis::Y => (0..depths).for_each(|depth| {
                    (0..self.lines).for_each(|line| patch_pixel(far, line, depth))
                }),
            }
        }
    }
}

/// A cell in each row, at most one from that of the row before, at the least total cost. The path
/// ends where it starts, so that the cut itself tiles.
fn cheapest_loop(costs: &[[f64; DEPTH]]) -> Vec<usize> {
    let near = |cell: usize| cell.saturating_sub(1)..(cell + 2).min(DEPTH);
    let totals_from = |start: usize| {
        let mut totals = vec![[f64::INFINITY; DEPTH]];
        totals[0][start] = 0.0;
        for (row, costs) in costs.iter().enumerate() {
            let best = |cell| totals[row][near(cell)].iter().copied().fold(f64::INFINITY, f64::min);
            totals.push(std::array::from_fn(|cell| costs[cell] + best(cell)));
        }
        totals
    };
    let loops = (0..DEPTH).map(|start| (start, totals_from(start)[costs.len()][start]));
    let mut cell = loops.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(start, _)| start);
    let (totals, mut path) = (totals_from(cell), vec![0; costs.len()]);
    for row in (0..costs.len()).rev() {
        path[row] = cell;
        cell =
            near(cell).min_by(|&a, &b| totals[row][a].total_cmp(&totals[row][b])).unwrap_or(cell);
    }
    path
}

/// Detail on other shading can overshoot what the picture had, and colour can outgrow its alpha.
fn hold_to_range(input: Planes, format: Format, out: &mut PlanesMut) {
    let mut planes: Vec<&mut [f32]> = out.iter().collect();
    for (channel, plane) in planes.iter_mut().enumerate() {
        let [low, high] = extremes(input.plane(channel));
        plane.iter_mut().for_each(|sample| *sample = math::clamp(*sample, low, high));
    }
    if let (Format::Rgba, [colors @ .., alpha]) = (format, &mut planes[..]) {
        for (channel, color) in colors.iter_mut().enumerate() {
            let straight = input.plane(channel).iter().zip(input.plane(3));
            let high = straight.fold(0.0, |high, (&v, &alpha)| max(high, math::divide(v, alpha)));
            color.iter_mut().zip(alpha.iter()).for_each(|(v, alpha)| *v = min(*v, high * alpha));
        }
    }
}
