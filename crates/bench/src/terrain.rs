//! Terrain work against Python's libraries, and diffusion noise against Perlin noise.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use texgraph::mesh::{Detail, Export, Maps, MeshFormat, Terrain};
use texgraph::{Evaluator, Graph, Options, Request};

use crate::measure::Amount::{Count, Seconds};
use crate::measure::{self, best, faster, root, within};
use crate::process::succeed;

const SIDE: usize = 1025;

pub fn against_python() -> Result<()> {
    let (here, environment) =
        (Path::new(env!("CARGO_MANIFEST_DIR")), root().join("target/bench-python"));
    let python = environment.join("bin/python");
    succeed(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
    succeed(
        Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "-r"])
            .arg(here.join("requirements.txt")),
    )?;
    let peer = |arguments: &[&std::ffi::OsStr]| -> Result<Vec<f64>> {
        let printed = succeed(Command::new(&python).arg(here.join("peers.py")).args(arguments))?;
        Ok(printed.split_whitespace().map(str::parse::<f64>).collect::<Result<_, _>>()?)
    };

    let ours = best(measure::graph(
        Graph::parse("Diffuse(input: White, layers: 150, edge: Mirror)")?,
        1000,
        1,
    )?);
    faster(
        "`Diffuse`, 150 layers at 1000",
        Seconds(ours),
        "SciPy",
        Seconds(peer(&["diffuse".as_ref()])?[0]),
        30.0,
    );

    let program = texgraph::load(root().join("graphs/mountains.ron"))?
        .compile(&Options::default().size(SIDE, SIDE))?;
    let heights =
        Evaluator::default().render(&program, &Request::default().output("height"))?.main().clone();
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(
        &file,
        heights.samples().iter().flat_map(|sample| sample.to_le_bytes()).collect::<Vec<_>>(),
    )?;
    let mut export = Export::new(MeshFormat::Stl, "mountains");
    export.maps = Maps::None;
    export.detail.insert(Detail::default()).max_error = 0.005;
    let terrain = Terrain::render(&Evaluator::default(), &program, export)?;
    let triangles = || -> Result<u64> { Ok(terrain.mesh()?.triangle_count()) };
    let theirs = peer(&["mesh".as_ref(), file.path().as_os_str()])?;
    faster(
        "Mesh of `mountains` at 1025, 0.5% error",
        Seconds(best(triangles)),
        "`pydelatin`",
        Seconds(theirs[0]),
        1.0,
    );
    within("Its triangles", Count(triangles()? as f64), "`pydelatin`", Count(theirs[1]), 1.05);
    Ok(())
}

pub fn diffusion_against_perlin() -> Result<()> {
    println!("\n| Milliseconds, one thread | 256 | 512 | 1024 | 2048 |\n|---|--:|--:|--:|--:|");
    let noises = ["Fractal", "DiffusionNoise"]
        .map(|node| [1, 2, 4, 8].map(|octaves| format!("{node}(octaves: {octaves})")));
    let simulations = [
        "Diffuse(input: White, layers: 150)",
        "ThermalErosion(input: Fractal)",
        "HydraulicErosion(input: Fractal)",
    ];
    for text in noises.as_flattened().iter().map(String::as_str).chain(simulations) {
        print!("| `{text}` |");
        for side in [256, 512, 1024, 2048] {
            print!(" {:.1} |", best(measure::graph(Graph::parse(text)?, side, 1)?) * 1e3);
        }
        println!();
    }
    Ok(())
}
