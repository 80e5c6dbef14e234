//! Writes a material for Godot, a large picture in bands, and an animation.
//!
//! Give it a folder to keep the files, and then a side such as 16384 for the large picture.

use std::path::PathBuf;

use texgraph::export::{Destination, Job};
use texgraph::material::Target;
use texgraph::{Depth, Evaluator, Graph, Options};

const CLAY: &str = r##"Graph(
    size: 128,
    nodes: {"lumps": Fractal(scale: 4, phase: "$time")},
    outputs: {
        "albedo": Colorize(input: "lumps", stops: [(0, "#632"), (1, "#d96")]),
        "normal": NormalMap(input: "lumps", height: 0.05),
        "roughness": 0.8,
        "height": "lumps",
    },
)"##;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `cargo test` runs this too, and hands it the names of tests.
    let mut arguments = std::env::args().skip(1).filter(|_| !cfg!(test));
    let temporary = tempfile::tempdir()?;
    let folder = arguments.next().map_or_else(|| temporary.path().to_owned(), PathBuf::from);
    let side = arguments.next().map_or(Ok(1024), |side| side.parse())?;

    let clay = Job::new(&Graph::parse(CLAY)?).name("clay");
    let maps = clay.clone().target(Target::Godot).plan(Destination::Folder(folder.clone()))?;
    let large = (clay.clone().output("height").options(Options::default().size(side, side)))
        .encoding(|_, png| png.depth(Depth::Sixteen))
        .plan(folder.join("large.png"))?;
    let animation = clay.output("albedo").frames(8).fps(10).plan(folder.join("clay.gif"))?;

    // At 16384, the large picture alone would take 1 GiB if it were held whole.
    let evaluator = Evaluator::default().cache_budget(0).memory_limit(64 << 20);
    for plan in [maps, large, animation] {
        for path in plan.run(&evaluator)? {
            println!("{}: {} bytes", path.display(), path.metadata()?.len());
        }
    }
    Ok(())
}
