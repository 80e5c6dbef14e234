//! Greedy refinement: the samples furthest from the surface join a Delaunay triangulation, until
//! the fit is close enough or the triangles run out.

mod border;
mod delaunay;
mod queue;
mod scan;
mod spans;

use crate::field::Point;
use crate::frame::{Frame, Vertex};
use crate::grid;
use crate::options::{Detail, MeshError};
use crate::room;
use crate::solid::TRIANGLES_PER_BORDER_EDGE;
use crate::vector::{Vector, ZERO, add, area_normal, normalize};
use delaunay::Triangulation;
pub(crate) use delaunay::area;
use queue::Queue;
use scan::Scanner;
pub(crate) use spans::for_each_span;

/// An irregular network of triangles over some of a field's samples.
#[derive(Debug, Clone)]
pub(crate) struct Network {
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
    /// Of each point.
    pub normals: Vec<Vector>,
    pub error: f64,
}

impl Network {
    pub fn new(frame: &Frame, detail: &Detail) -> Result<Self, MeshError> {
        let Detail { max_error, max_triangles, seamless } = *detail;
        if !(max_error >= 0.0 && max_error.is_finite()) {
            let (name, expected) = ("maximum error", "a finite number, 0 or more");
            return Err(MeshError::BadOption { name, expected, found: max_error });
        }
        let last = frame.field.last();
        let mut triangulation = Triangulation::rectangle(last);
        let mut border_error = 0.0;
        if seamless {
            let border = border::simplify(&frame.field, max_error);
            triangulation.reserve(border.points.len())?;
            triangulation.insert_all(&border.points);
            border_error = border.error;
        }

        let per_edge = if frame.options.floor.is_some() { TRIANGLES_PER_BORDER_EDGE } else { 0 };
        let needed = triangulation.len() as u64 + per_edge * triangulation.point_count() as u64;
        let allowed = max_triangles.unwrap_or(u64::MAX);
        let mut spare =
            allowed.checked_sub(needed).ok_or(MeshError::TooFewTriangles { allowed, needed })?;

        let mut scanner = Scanner::new(&frame.field, seamless)?;
        let mut queue = Queue::new(last, max_error, max_triangles.is_some());
        for triangle in 0..triangulation.len() as u32 {
            queue.set(triangle, scanner.worst(triangulation.corners(triangle)))?;
        }
        while let Some((triangle, point)) = queue.pop() {
            let cost = if on_border(point, last) { 1 + per_edge } else { 2 };
            let Some(left) = spare.checked_sub(cost) else { break };
            spare = left;
            triangulation.reserve(1)?;
            triangulation.insert(point, triangle);
            for &fresh in triangulation.fresh() {
                queue.set(fresh, scanner.worst(triangulation.corners(fresh)))?;
            }
        }

        let error = queue.worst_error().max(border_error);
        drop((queue, scanner));
        let (points, triangles) = triangulation.finish()?;
        let mut network = Self { points, triangles, normals: Vec::new(), error };
        network.normals = network.face_sums(frame)?;
        for (normal, &point) in network.normals.iter_mut().zip(&network.points) {
            // A neighbour's faces are unknown here, but both tiles can work out the grid's normal.
            let shared = seamless && on_border(point, last);
            *normal = if shared { grid::normal(frame, point) } else { normalize(*normal) };
        }
        Ok(network)
    }

    pub fn vertices(&self, frame: &Frame) -> impl Iterator<Item = Vertex> {
        self.points
            .iter()
            .zip(&self.normals)
            .map(|(&point, &normal)| frame.surface_vertex(point, normal))
    }

    /// For each vertex, the sum of its faces' normals weighted by area.
    fn face_sums(&self, frame: &Frame) -> Result<Vec<Vector>, MeshError> {
        let steepness =
            frame.options.spacings().map(|it| f64::from(frame.options.height) / f64::from(it));
        let place = |vertex: u32| {
            let point = self.points[vertex as usize];
            [point[0].into(), point[1].into(), frame.field.sample(point).into()]
        };
        let mut sums = Vec::new();
        room::ask(|| sums.try_reserve_exact(self.points.len()))?;
        sums.resize(self.points.len(), ZERO);
        for &[a, b, c] in &self.triangles {
            // East, south and up are left-handed, hence the reversed order.
            let [east, south, up] = area_normal([a, c, b].map(place));
            for vertex in [a, b, c] {
                let sum = &mut sums[vertex as usize];
                *sum = add(*sum, [east * steepness[0], south * steepness[1], up]);
            }
        }
        Ok(sums)
    }
}

fn on_border([x, y]: Point, [right, bottom]: Point) -> bool {
    x == 0 || y == 0 || x == right || y == bottom
}
