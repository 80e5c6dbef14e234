//! The walls and floor that close a surface.

use crate::field::Point;
use crate::frame::{Frame, Vertex};
use crate::options::{Floor, MeshError, require_positive};
use crate::vector::Vector;

/// Walls have two triangles under each border edge, and the floor has one.
pub(crate) const TRIANGLES_PER_BORDER_EDGE: u64 = 3;

const DOWN: Vector = [0.0, 0.0, -1.0];
const AUTO_THICKNESS: f64 = 0.02;

/// Everything of a solid but its top. Vertices are numbered on from the surface's.
#[derive(Debug, Clone, Default)]
pub(crate) struct Base {
    /// The floor's vertices, then the walls'.
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    /// Walls repeat vertices for the sake of sharp edges. This is the original of each.
    pub originals: Vec<u32>,
}

pub(crate) fn floor_level(frame: &Frame, floor: Floor) -> Result<f32, MeshError> {
    let [lowest, highest] = frame.levels;
    let level = match floor {
        Floor::Auto => {
            let [right, bottom] = frame.field.last();
            let [across, down] = frame.options.spacings().map(f64::from);
            let side = (f64::from(right) * across).max(f64::from(bottom) * down);
            let longest = side.max(f64::from(highest) - f64::from(lowest));
            (lowest - (longest * AUTO_THICKNESS) as f32).min(lowest.next_down())
        }
        Floor::Below(thickness) => lowest - require_positive("floor's depth", thickness)?,
        Floor::At(level) if level.is_finite() => level,
        Floor::At(level) => {
            let (name, expected) = ("floor's level", "a finite number");
            return Err(MeshError::BadOption { name, expected, found: level.into() });
        }
    };
    if !level.is_finite() {
        Err(MeshError::Overflow { name: "floor's depth" })
    } else if level >= lowest {
        Err(MeshError::FloorTooHigh { floor: level, lowest })
    } else {
        Ok(level)
    }
}

impl Base {
    /// Closes a surface of `first` vertices, given the places and numbers of those on its border.
    pub fn new(frame: &Frame, level: f32, mut rim: Vec<(Point, u32)>, first: u32) -> Self {
        let last = frame.field.last();
        rim.sort_unstable_by_key(|&(point, _)| distance_round(point, last));
        let edges = rim.len() as u32;
        let centre = first + edges;

        let mut base = Self::default();
        let floor = rim.iter().map(|(point, _)| point.map(f64::from));
        let middle = last.map(|side| f64::from(side) / 2.0);
        base.vertices.extend(floor.chain([middle]).map(|at| frame.vertex(at, level, DOWN)));

        let mut wall_normal = None;
        for from in 0..edges {
            let to = (from + 1) % edges;
            base.triangles.push([first + to, first + from, centre]);

            let ([x0, y0], [x1, y1]) = (rim[from as usize].0, rim[to as usize].0);
            let outward = [(y0 - y1).signum(), (x1 - x0).signum(), 0].map(f64::from);
            let turned_corner = wall_normal.replace(outward) != Some(outward);
            for post in turned_corner.then_some(from).into_iter().chain([to]) {
                let (point, top) = rim[post as usize];
                base.vertices.push(frame.surface_vertex(point, outward));
                base.vertices.push(frame.vertex(point.map(f64::from), level, outward));
                base.originals.extend([top, first + post]);
            }
            let end = first + base.vertices.len() as u32;
            let [from_top, from_foot, to_top, to_foot] = [end - 4, end - 3, end - 2, end - 1];
            base.triangles.extend([[to_top, from_top, from_foot], [to_top, from_foot, to_foot]]);
        }
        base
    }
}

/// How far a border point is from the top left corner, going counter-clockwise.
fn distance_round([x, y]: Point, [right, bottom]: Point) -> i32 {
    if x == 0 || y == bottom { x + y } else { 2 * (right + bottom) - x - y }
}
