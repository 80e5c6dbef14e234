//! Streams chunks of an endless world as a player walks east, each as a mesh that joins its
//! neighbours exactly.

use texgraph::mesh::{Export, MeshFormat, Terrain};
use texgraph::{Evaluator, Graph, Options, Rect};

/// The squares along a chunk's side.
const CHUNK: usize = 64;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Without wrapping, the noise goes on for ever, and the size only sets its scale.
    let graph = Graph::parse(r#"Graph(wrap: None, outputs: {"height": Fractal(kind: Ridged)})"#)?;
    let program = graph.compile(&Options::default().size(1024, 1024))?;
    let evaluator = Evaluator::default();

    for column in -2..3 {
        let mut export = Export::new(MeshFormat::Glb, format!("chunk {column}"));
        // Neighbours share the samples along their border, hence the one more.
        export.region = Some(Rect::new(column * CHUNK as i64, 0, CHUNK + 1, CHUNK + 1));
        export.height = Some(100.0);
        let terrain = Terrain::render(&evaluator, &program, export)?;
        let mesh = terrain.mesh()?;
        let (vertices, triangles): (Vec<_>, Vec<_>) =
            (mesh.vertices().collect(), mesh.triangles().collect());
        println!(
            "{} vertices and {} triangles within {:?}",
            vertices.len(),
            triangles.len(),
            mesh.bounds()
        );
    }
    Ok(())
}
