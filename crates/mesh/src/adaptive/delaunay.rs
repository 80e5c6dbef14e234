//! An incremental Delaunay triangulation of whole-numbered points in a rectangle.
//!
//! Samples are collinear or cocircular more often than not, so both predicates are exact.

use std::cmp::Reverse;

use crate::field::Point;
use crate::options::MeshError;
use crate::room;

/// The neighbour across the rectangle's border.
const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Triangle {
    /// Counter-clockwise, with y running down.
    corners: [u32; 3],
    /// `neighbours[i]` lies across the edge that starts at `corners[i]`.
    neighbours: [u32; 3],
}

/// An edge of the hole that a new point clears, and the triangle beyond it.
#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    beyond: u32,
}

impl Triangle {
    fn edge(&self, side: usize) -> Edge {
        let (from, to) = (self.corners[side % 3], self.corners[(side + 1) % 3]);
        Edge { from, to, beyond: self.neighbours[side % 3] }
    }

    fn side_from(&self, corner: u32) -> usize {
        usize::from(self.corners[1] == corner) + 2 * usize::from(self.corners[2] == corner)
    }
}

pub(super) struct Triangulation {
    points: Vec<Point>,
    triangles: Vec<Triangle>,
    fresh: Vec<u32>,
    // Scratch space, kept to spare two allocations a point.
    pending: Vec<Edge>,
    outline: Vec<Edge>,
}

impl Triangulation {
    pub fn rectangle([right, bottom]: Point) -> Self {
        Self {
            points: vec![[0, 0], [right, 0], [0, bottom], [right, bottom]],
            triangles: vec![
                Triangle { corners: [0, 2, 1], neighbours: [OUTSIDE, 1, OUTSIDE] },
                Triangle { corners: [1, 2, 3], neighbours: [0, OUTSIDE, OUTSIDE] },
            ],
            fresh: Vec::new(),
            pending: Vec::new(),
            outline: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.triangles.len()
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    pub fn corners(&self, triangle: u32) -> [Point; 3] {
        let [a, b, c] = self.triangles[triangle as usize].corners;
        [self.points[a as usize], self.points[b as usize], self.points[c as usize]]
    }

    /// The triangles that the last insertion made: reused numbers, then new ones in rising order.
    pub fn fresh(&self) -> &[u32] {
        &self.fresh
    }

    pub fn finish(self) -> Result<(Vec<Point>, Vec<[u32; 3]>), MeshError> {
        let mut triangles = Vec::new();
        room::ask(|| triangles.try_reserve_exact(self.triangles.len()))?;
        triangles.extend(self.triangles.iter().map(|triangle| triangle.corners));
        Ok((self.points, triangles))
    }

    /// Makes room for so many more points, each of which adds at most two triangles.
    pub fn reserve(&mut self, points: usize) -> Result<(), MeshError> {
        room::ask(|| self.points.try_reserve(points))?;
        room::ask(|| self.triangles.try_reserve(2 * points))
    }

    /// Adds points that follow a path, coarse to fine: in their own order each could undo most of
    /// the work done for the one before.
    pub fn insert_all(&mut self, path: &[Point]) {
        let mut order: Vec<usize> = (0..path.len()).collect();
        order.sort_by_key(|index| Reverse(index.trailing_zeros()));
        let mut near = 0;
        for index in order {
            near = self.locate(path[index], near);
            self.insert(path[index], near);
        }
    }

    /// Walks towards the point. In a Delaunay triangulation such a walk cannot go in circles.
    fn locate(&self, point: Point, mut triangle: u32) -> u32 {
        loop {
            let corners = self.corners(triangle);
            match (0..3).find(|&side| area(corners[side], corners[(side + 1) % 3], point) < 0) {
                Some(side) => triangle = self.triangles[triangle as usize].neighbours[side],
                None => return triangle,
            }
        }
    }

    /// Adds a point that lies in `home` or on its edge, and is not yet a vertex.
    pub fn insert(&mut self, point: Point, home: u32) {
        self.clear_hole(point, home);
        self.fill_hole(point);
    }

    /// Lists the triangles whose circumcircles hold the point, and the edges round them in order.
    fn clear_hole(&mut self, point: Point, home: u32) {
        self.fresh.clear();
        self.outline.clear();
        self.fresh.push(home);
        let first = self.triangles[home as usize];
        self.pending.extend([first.edge(2), first.edge(1), first.edge(0)]);
        // The hole has no vertex inside, so its triangles form a tree and none is met twice.
        while let Some(edge) = self.pending.pop() {
            if edge.beyond == OUTSIDE {
                // A point on the border splits the edge, and makes no triangle with it.
                let (from, to) = (self.points[edge.from as usize], self.points[edge.to as usize]);
                if area(from, to, point) != 0 {
                    self.outline.push(edge);
                }
            } else if in_circumcircle(self.corners(edge.beyond), point) {
                let next = self.triangles[edge.beyond as usize];
                let entry = next.side_from(edge.to);
                self.fresh.push(edge.beyond);
                self.pending.extend([next.edge(entry + 2), next.edge(entry + 1)]);
            } else {
                self.outline.push(edge);
            }
        }
    }

    /// Joins each edge of the outline to the point.
    fn fill_hole(&mut self, point: Point) {
        let apex = self.points.len() as u32;
        self.points.push(point);
        let count = self.outline.len();
        while self.fresh.len() < count {
            self.fresh.push(self.triangles.len() as u32);
            self.triangles.push(Triangle { corners: [apex; 3], neighbours: [OUTSIDE; 3] });
        }
        let mut before = count - 1;
        for (index, &Edge { from, to, beyond }) in self.outline.iter().enumerate() {
            let after = if index + 1 == count { 0 } else { index + 1 };
            let next = if self.outline[after].from == to { self.fresh[after] } else { OUTSIDE };
            let prior = if self.outline[before].to == from { self.fresh[before] } else { OUTSIDE };
            self.triangles[self.fresh[index] as usize] =
                Triangle { corners: [from, to, apex], neighbours: [beyond, next, prior] };
            if beyond != OUTSIDE {
                let outer = &mut self.triangles[beyond as usize];
                outer.neighbours[outer.side_from(to)] = self.fresh[index];
            }
            before = index;
        }
    }
}

pub(super) fn offset(from: Point, to: Point) -> [i64; 2] {
    [(to[0] - from[0]).into(), (to[1] - from[1]).into()]
}

/// Twice the signed area: positive if counter-clockwise, with y running down.
pub(crate) fn area(a: Point, b: Point, c: Point) -> i64 {
    let ([bx, by], [cx, cy]) = (offset(a, b), offset(a, c));
    by * cx - bx * cy
}

/// Whether the point is strictly inside the circle through a counter-clockwise triangle.
fn in_circumcircle([a, b, c]: [Point; 3], point: Point) -> bool {
    let term = |corner, next, other| {
        let [x, y] = offset(point, corner);
        i128::from(x * x + y * y) * i128::from(area(point, next, other))
    };
    term(a, b, c) + term(b, c, a) + term(c, a, b) > 0
}
