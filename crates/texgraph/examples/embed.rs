//! Builds a graph in Rust, renders it into a buffer such as a game would upload, and renders it
//! again after a change.

use texgraph::draft::{GraphBuilder, formula};
use texgraph::nodes::{Colorize, Fractal, NormalMap};
use texgraph::{Evaluator, Options, Outcome, Request};

const SIDE: usize = 512;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let draft = GraphBuilder::new()
        .param("tint", "#c8683f")
        .node("height", Fractal::new().scale(4).octaves(8))
        .output(
            "albedo",
            Colorize::new()
                .input("height")
                .stops([(0.3, formula("#10203a")), (0.7, formula("$tint"))]),
        )
        .output("normal", NormalMap::new().input("height").height(0.1));
    println!("{}", draft.to_ron());
    let graph = draft.build()?;

    // The evaluator holds the cache, so keep it for as long as the graph may change.
    let evaluator = Evaluator::default();
    let mut rgba = vec![0; SIDE * SIDE * 4];
    for tint in ["#c8683f", "#3f8f95"] {
        let program = graph.compile(&Options::default().size(SIDE, SIDE).set("tint", tint))?;
        let render = evaluator.render(&program, &Request::default())?;
        texgraph::to_rgba8(render.main(), &mut rgba)?;
        let (ran, reused) = (render.count(Outcome::Ran), render.count(Outcome::Reused));
        println!("{tint}: {ran} ran, {reused} reused; the first pixel is {:?}", &rgba[..4]);
    }
    Ok(())
}
