//! What the nodes that move pixels do for the ports that they pass on: the vectors of `normal` turn
//! with the picture, and the values of `id` are never mixed.

use super::normals::{self, FLAT};
use super::sampler::Level;
use super::slopes::{cross, gentler};
use crate::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Picture,
    Normals,
    Ids,
}

/// The picture that a node is moving.
#[derive(Clone, Copy)]
pub struct Cargo {
    pub content: Content,
    pub signal: Signal,
    /// What to read `signal` with.
    pub edge: Edge,
    /// Whether it is the main picture of the input, rather than a port.
    is_main: bool,
}

/// For each pixel of a tile, how far its place in the input moves across and down for a step to
/// the right, and then for a step down. Only the ratios count.
pub type Jacobian = [Vec<f32>; 4];

impl Cargo {
    pub fn new(builder: &mut Builder, input: Signal, edge: Edge) -> Self {
        Self::with_edge_along(builder, input, edge, &Axis::BOTH)
    }

    /// The same, for a node that wraps the other axes whatever `edge` is.
    pub fn with_edge_along(
        builder: &mut Builder,
        input: Signal,
        edge: Edge,
        axes: &[Axis],
    ) -> Self {
        let passed = builder.passed();
        let content = match passed.as_ref().map(|port| port.name.as_str()) {
            Some("normal") if input.format() != Format::Gray => Content::Normals,
            Some("id") => Content::Ids,
            _ => Content::Picture,
        };
        let mut cargo = Self { content, signal: input, edge, is_main: passed.is_none() };
        if content == Content::Normals {
            let data = normals::as_data(builder, input);
            cargo.signal = cargo.offset(builder, data, -1.0);
            if edge == Edge::Mirror {
                (cargo.signal, cargo.edge) = (with_reflections(builder, data, axes), Edge::Wrap);
            }
        }
        cargo
    }

    /// Ready to be sampled.
    pub fn level(self, builder: &mut Builder) -> Level {
        self.sampled(Level::weighted(builder, self.signal, self.edge))
    }

    /// A `level` of this picture, sampled as its content needs.
    pub fn sampled(self, level: Level) -> Level {
        if self.content == Content::Ids { level.nearest() } else { level }
    }

    /// The result, from this picture moved without turning.
    pub fn arrived(self, builder: &mut Builder, moved: Signal) -> Signal {
        match self.content {
            Content::Normals => self.offset(builder, moved, 1.0),
            _ => builder.straight(moved),
        }
    }

    /// The result, from this picture moved. `reads` gives a step the inputs that `jacobian` needs.
    pub fn turned(
        self,
        builder: &mut Builder,
        moved: Signal,
        reads: impl for<'b, 'a> FnOnce(StepBuilder<'b, 'a>) -> (StepBuilder<'b, 'a>, usize),
        jacobian: impl Fn(&Tile) -> Jacobian + Send + Sync + 'static,
    ) -> Signal {
        let moved = self.arrived(builder, moved);
        if self.content != Content::Normals {
            self.warn_if_normals(builder);
            return moved;
        }
        let (step, index) = reads(builder.step(Format::Xyz).cost(2.0));
        step.input(moved).tiles(move |tile, out| {
            let ([ax, ay, bx, by], [red, green, blue]) = (jacobian(tile), tile.input(index).rgb());
            let [across, up, outwards] = out.split();
            let planes = [red, green, &ax, &ay, &bx, &by];
            per_pixel!(tile.simd, planes, [across, up], |[red, green, ax, ay, bx, by]| turn(
                [red, green],
                [ax, ay, bx, by]
            ));
            outwards.copy_from_slice(blue);
        })
    }

    /// The same, where the Jacobian follows from the centre of a pixel alone.
    pub fn turned_by_place(
        self,
        builder: &mut Builder,
        moved: Signal,
        jacobian: impl Fn([f64; 2]) -> [f32; 4] + Send + Sync + 'static,
    ) -> Signal {
        self.turned(
            builder,
            moved,
            |step| (step, 0),
            move |tile| {
                let mut planes: Jacobian =
                    std::array::from_fn(|_| Vec::with_capacity(tile.rect.area()));
                for y in tile.rect.rows() {
                    for x in tile.rect.columns() {
                        let parts = jacobian([x as f64 + 0.5, y as f64 + 0.5]);
                        planes.iter_mut().zip(parts).for_each(|(plane, part)| plane.push(part));
                    }
                }
                planes
            },
        )
    }

    /// The same, where each pixel shows the place that is `offsets` away, in pixels.
    pub fn turned_by_offsets(
        self,
        builder: &mut Builder,
        moved: Signal,
        offsets: impl FnOnce(&mut Builder) -> Signal,
    ) -> Signal {
        if self.content != Content::Normals {
            return self.arrived(builder, moved);
        }
        let offsets = offsets(builder);
        self.turned(
            builder,
            moved,
            |step| (step.around(offsets, Edge::Auto, |rect| rect.grow(1, 1)), 1),
            |tile| {
                let width = tile.rect.width;
                let [[ax, bx], [ay, by]] =
                    [(0, [1.0, 0.0]), (1, [0.0, 1.0])].map(|(channel, [across, down])| {
                        let (window, mut planes) =
                            (tile.window(0, channel), [0; 2].map(|_| vec![0.0; tile.rect.area()]));
                        for row in 0..tile.rect.height {
                            let out =
                                planes.each_mut().map(|plane| &mut plane[row * width..][..width]);
                            per_pixel!(
                                tile.simd,
                                cross(&window, row),
                                out,
                                |[here, left, right, above, below]| [
                                    across + gentler(here - left, right - here),
                                    down + gentler(here - above, below - here)
                                ]
                            );
                        }
                        planes
                    });
                [ax, ay, bx, by]
            },
        )
    }

    /// For a node that turns or reflects this picture as a whole.
    pub fn warn_if_normals(self, builder: &mut Builder) {
        if self.is_main && self.signal.format() != Format::Gray {
            let problem = Problem::new(
                "input",
                "the normal map is turned or reflected, but its vectors are not",
            )
            .help("make it the `normal` of a `Material`, move that, and read its port `normal`");
            builder.warn_if_normals(self.signal, problem);
        }
    }

    /// Beyond a transparent edge data is 0, so normals travel with the flat one taken away.
    fn offset(self, builder: &mut Builder, map: Signal, sign: f32) -> Signal {
        if self.edge != Edge::Transparent {
            return map;
        }
        builder.step(Format::Xyz).input(map).tiles(move |tile, out| {
            for ((out, plane), flat) in out.iter().zip(tile.input(0).rgb()).zip(FLAT) {
                per_pixel!(tile.simd, [plane], [out], |[value]| [value + sign * flat]);
            }
        })
    }
}

/// Normals on a frame that holds their reflections too, in which the vectors are reflected.
fn with_reflections(builder: &mut Builder, map: Signal, axes: &[Axis]) -> Signal {
    let own = map.frame();
    let frame = axes.iter().fold(own, |frame, &axis| frame.with(axis, 2 * own.size(axis), true));
    let step = builder.step(Format::Xyz).frame(frame.wrapping([true; 2]));
    step.around(map, Edge::Mirror, |rect| rect).tiles(move |tile, out| {
        tile.source(0).0.copy_all(tile.rect, out);
        let ([across, up], width) = (out.split(), tile.rect.width);
        let unreflected = (own.width as i64 - tile.rect.x).clamp(0, width as i64) as usize;
        let reflect =
            |samples: &mut [f32]| samples.iter_mut().for_each(|sample| *sample = 1.0 - *sample);
        tile.rows(across).for_each(|(_, row)| reflect(&mut row[unreflected..]));
        tile.rows(up).filter(|&(y, _)| y >= own.height as i64).for_each(|(_, row)| reflect(row));
    })
}

/// A normal that leans as far as before, but square to the contours of the moved picture.
#[inline(always)]
pub fn turn([red, green]: [f32; 2], [ax, ay, bx, by]: [f32; 4]) -> [f32; 2] {
    // Green points up, and places count down.
    let (x, y) = (red - 0.5, 0.5 - green);
    let (right, down) = (ax * x + ay * y, bx * x + by * y);
    let gain = math::divide(math::length(x, y), math::length(right, down));
    if gain > 0.0 { [0.5 + right * gain, 0.5 - down * gain] } else { [red, green] }
}
