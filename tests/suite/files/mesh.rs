use texgraph::mesh::{Export, MeshFormat, Terrain};
use texgraph::{Evaluator, Request};

use crate::support::*;

#[test]
fn a_request_cannot_put_another_output_in_place_of_the_heights() {
    let program = compile(r#"Graph(outputs: {"height": Ramp, "other": 0})"#, 4, 4);
    let mut export = Export::new(MeshFormat::Stl, "ramp");
    export.request = Request::default().output("other");
    let error = Terrain::render(&Evaluator::default(), &program, export).unwrap_err();
    assert!(error.to_string().contains("must name no output"), "{error}");
}
