//! The full grid, made a row at a time. Each cell is cut from top right to bottom left.

use crate::field::Point;
use crate::frame::{Frame, Vertex};
use crate::vector::{Vector, ZERO, add, normalize};

/// The unit normals of a cell's two faces.
#[derive(Clone, Copy)]
struct Cell {
    top_left: Vector,
    bottom_right: Vector,
}

impl Cell {
    /// The cell right of and below a sample. One that the field cannot see adds nothing to a sum.
    fn at(frame: &Frame, [x, y]: Point) -> Self {
        let field = &frame.field;
        let last = field.last();
        let known = |axis, at| field.sees_beyond(axis) || (0..last[axis]).contains(&at);
        if !known(0, x) || !known(1, y) {
            return Self { top_left: ZERO, bottom_right: ZERO };
        }
        // Height differences rather than positions, so that the origin cannot affect a normal.
        let sample = |dx, dy| f64::from(field.sample([x + dx, y + dy]));
        let (a, b, c, d) = (sample(0, 0), sample(1, 0), sample(0, 1), sample(1, 1));
        let height = f64::from(frame.options.height);
        let [across, down] = frame.options.spacings().map(f64::from);
        let face = |fall_east: f64, fall_south: f64| {
            normalize([fall_east * height, fall_south * height * (across / down), across])
        };
        Self { top_left: face(a - b, a - c), bottom_right: face(c - d, b - d) }
    }

    fn both(&self) -> Vector {
        add(self.top_left, self.bottom_right)
    }
}

/// Sums the six faces at the vertex amid two cells above and two below.
fn normal_amid(above: &[Cell], below: &[Cell]) -> Vector {
    let upper = add(above[0].bottom_right, above[1].both());
    let lower = add(below[0].both(), below[1].top_left);
    normalize(add(upper, lower))
}

/// The normal of one vertex, with the same bits as in [`vertices`].
pub(crate) fn normal(frame: &Frame, [x, y]: Point) -> Vector {
    let pair = |y| [Cell::at(frame, [x - 1, y]), Cell::at(frame, [x, y])];
    normal_amid(&pair(y - 1), &pair(y))
}

/// Every vertex in reading order. A row of cells serves the vertices above it and then those below.
pub(crate) fn vertices(frame: &Frame) -> impl Iterator<Item = Vertex> {
    let [right, bottom] = frame.field.last();
    let cells = move |y| (-1..=right).map(|x| Cell::at(frame, [x, y])).collect::<Vec<_>>();
    let mut above = cells(-1);
    (0..=bottom).flat_map(move |y| {
        let below = cells(y);
        let row: Vec<_> = (above.windows(2).zip(below.windows(2)).zip(0..))
            .map(|((above, below), x)| frame.surface_vertex([x, y], normal_amid(above, below)))
            .collect();
        above = below;
        row
    })
}

pub(crate) fn triangles([right, bottom]: Point) -> impl Iterator<Item = [u32; 3]> {
    let columns = right as u32 + 1;
    (0..bottom as u32).flat_map(move |y| y * columns..(y + 1) * columns - 1).flat_map(move |at| {
        let under = at + columns;
        [[at, under, at + 1], [at + 1, under, under + 1]]
    })
}
