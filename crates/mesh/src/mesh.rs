//! The mesh that writers read: a full or adaptive surface, and perhaps a base under it.

use std::sync::{Arc, OnceLock};

use crate::adaptive::Network;
use crate::field::{HeightField, Point, range_of};
use crate::frame::{Frame, Vertex};
use crate::grid;
use crate::options::{Detail, MeshError, MeshOptions};
use crate::solid::{Base, floor_level};

/// Indexed triangles over a height field.
///
/// The surface's vertices and triangles come first, then those of any walls and floor. Walls have
/// vertices of their own, so that edges shade sharply; joined by position, a solid is watertight.
#[derive(Debug, Clone)]
pub struct Mesh<'a> {
    pub(crate) frame: Frame<'a>,
    /// Absent for the full grid, which is never stored.
    pub(crate) network: Option<Arc<Network>>,
    base: Base,
    surface_vertices: u32,
    /// The lowest and highest level of any vertex.
    levels: [f32; 2],
}

/// Makes a vertex of every sample, in reading order, and two triangles of every cell.
///
/// A vertex's normal is the normalised sum of the unit normals of its faces. Vertices and
/// triangles are made as they are read, so memory grows only with the sides of the field.
pub fn grid_mesh<'a>(field: HeightField<'a>, options: &MeshOptions) -> Result<Mesh<'a>, MeshError> {
    let frame = Frame::new(field, options)?;
    let floor = options.floor.map(|floor| floor_level(&frame, floor)).transpose()?;
    Ok(Mesh::assemble(frame, None, floor))
}

/// Keeps only the samples that `detail` calls for, adding the worst fitted first.
///
/// A vertex's normal weights its faces by area, except on a seamless border, where it is the
/// full grid's.
pub fn adaptive_mesh<'a>(
    field: HeightField<'a>,
    options: &MeshOptions,
    detail: &Detail,
) -> Result<Mesh<'a>, MeshError> {
    Fit::default().mesh(field, options, detail)
}

/// Keeps the work of [`adaptive_mesh`], for an owner of samples who needs their mesh again.
#[derive(Debug, Default)]
pub struct Fit(OnceLock<Arc<Network>>);

impl Fit {
    /// The [`adaptive_mesh`]. The arguments must be the same in every call.
    pub fn mesh<'a>(
        &self,
        field: HeightField<'a>,
        options: &MeshOptions,
        detail: &Detail,
    ) -> Result<Mesh<'a>, MeshError> {
        let frame = Frame::new(field, options)?;
        let floor = options.floor.map(|floor| floor_level(&frame, floor)).transpose()?;
        if self.0.get().is_none() {
            let network = Network::new(&frame, detail)?;
            self.0.get_or_init(|| Arc::new(network));
        }
        Ok(Mesh::assemble(frame, self.0.get().cloned(), floor))
    }
}

impl<'a> Mesh<'a> {
    fn assemble(frame: Frame<'a>, network: Option<Arc<Network>>, floor: Option<f32>) -> Self {
        let [right, bottom] = frame.field.last();
        let (surface_vertices, levels) = match network.as_deref() {
            None => ((right + 1) as u32 * (bottom + 1) as u32, frame.levels),
            Some(Network { points, .. }) => {
                (points.len() as u32, range_of(points.iter().map(|&point| frame.level(point))))
            }
        };
        let mut mesh = Self { frame, network, base: Base::default(), surface_vertices, levels };
        mesh.levels[0] = floor.unwrap_or(levels[0]);
        if frame.options.from_origin {
            mesh.frame.corner = mesh.bounds()[0];
        }
        if let Some(level) = floor {
            mesh.base = Base::new(&mesh.frame, level, mesh.rim(), surface_vertices);
        }
        mesh
    }

    /// The places and numbers of the surface's border vertices.
    fn rim(&self) -> Vec<(Point, u32)> {
        let [right, bottom] = self.frame.field.last();
        if let Some(network) = &self.network {
            let numbered = network.points.iter().copied().zip(0..);
            return numbered.filter(|([x, y], _)| x % right == 0 || y % bottom == 0).collect();
        }
        let rows = (0..=right).flat_map(|x| [[x, 0], [x, bottom]]);
        let columns = (1..bottom).flat_map(|y| [[0, y], [right, y]]);
        let number = |[x, y]: Point| y as u32 * (right as u32 + 1) + x as u32;
        rows.chain(columns).map(|point| (point, number(point))).collect()
    }

    /// How many items [`Self::vertices`] yields.
    pub fn vertex_count(&self) -> u64 {
        u64::from(self.surface_vertices) + self.base.vertices.len() as u64
    }

    /// How many items [`Self::triangles`] yields.
    pub fn triangle_count(&self) -> u64 {
        let [right, bottom] = self.frame.field.last();
        let surface = match &self.network {
            None => 2 * right as u64 * bottom as u64,
            Some(network) => network.triangles.len() as u64,
        };
        surface + self.base.triangles.len() as u64
    }

    /// The greatest vertical distance from a sample to the surface, as a share of the height that
    /// a sample of 1 stands for, before positions are rounded to `f32`. The full grid has none.
    pub fn error(&self) -> f64 {
        self.network.as_ref().map_or(0.0, |network| network.error)
    }

    /// The least and greatest coordinates of any vertex.
    pub fn bounds(&self) -> [[f32; 3]; 2] {
        let near = self.frame.position([0.0; 2], self.levels[0]);
        let far = self.frame.position(self.frame.field.last().map(f64::from), self.levels[1]);
        let ranges = [0, 1, 2].map(|axis| range_of([near[axis], far[axis]].into_iter()));
        [0, 1].map(|end| ranges.map(|range| range[end]))
    }

    /// The vertices, in the order that triangles number them.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> {
        let full = self.network.is_none().then(|| grid::vertices(&self.frame));
        let adaptive = self.network.iter().flat_map(|network| network.vertices(&self.frame));
        full.into_iter().flatten().chain(adaptive).chain(self.base.vertices.iter().copied())
    }

    /// The triangles, as vertex numbers from 0.
    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        let full = self.network.is_none().then(|| grid::triangles(self.frame.field.last()));
        let adaptive = self.network.iter().flat_map(|network| &network.triangles);
        let stored = adaptive.chain(&self.base.triangles).copied();
        full.into_iter().flatten().chain(stored).map(|triangle| self.frame.wind(triangle))
    }

    pub(crate) fn position(&self, vertex: u32) -> [f32; 3] {
        if let Some(in_base) = vertex.checked_sub(self.surface_vertices) {
            return self.base.vertices[in_base as usize].position;
        }
        let point = match &self.network {
            Some(network) => network.points[vertex as usize],
            None => {
                let columns = self.frame.field.last()[0] as u32 + 1;
                [(vertex % columns) as i32, (vertex / columns) as i32]
            }
        };
        self.frame.position(point.map(f64::from), self.frame.level(point))
    }

    /// How many vertices come before those that only repeat a position and UV.
    pub(crate) fn original_count(&self) -> u32 {
        self.surface_vertices + (self.base.vertices.len() - self.base.originals.len()) as u32
    }

    /// The first vertex with the position and UV of this one.
    pub(crate) fn original(&self, vertex: u32) -> u32 {
        let repeat = vertex.checked_sub(self.original_count());
        repeat.map_or(vertex, |repeat| self.base.originals[repeat as usize])
    }
}
