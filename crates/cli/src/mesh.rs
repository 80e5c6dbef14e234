//! `texgraph mesh`.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use texgraph::mesh::{
    Detail, Export, ExportError, Floor, Handedness, Maps, MeshFormat, Terrain, UpAxis, Written,
};
use texgraph::{Rect, Request};

use crate::destination::{destination, one_file, refuse_overwriting};
use crate::flags::{self, EngineFlags, GraphFlags, is_stream, stem};
use crate::progress::Progress;
use crate::source::{ImageFlags, Source, is_image};
use crate::{Status, console};

/// Turn a graph or a heightmap into a 3D mesh
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:\n  texgraph mesh island.ron -o island.glb --max-error 0.002\n  \
                  texgraph mesh alps.png -o alps.stl --spacing 0.2 --height 15 --solid --up z"
)]
pub struct Mesh {
    /// A graph file or a heightmap image; `-` is a graph on standard input
    #[arg(value_name = "GRAPH|IMAGE")]
    input: PathBuf,
    /// An .obj, .glb or .stl file; with --format, a folder/ for it or `-` for standard output
    #[arg(short, long, value_name = "PATH")]
    out: PathBuf,
    /// The format, where -o has no extension to tell it
    #[arg(long, value_enum)]
    format: Option<FormatFlag>,
    #[command(flatten)]
    graph: GraphFlags,
    /// The output with the heights [default: height, else the main one]
    #[arg(long, value_name = "NAME")]
    output: Option<String>,
    #[command(flatten)]
    image: ImageFlags,
    /// Which of the graph's maps to include [default: all]
    #[arg(long, value_enum)]
    maps: Option<MapsFlag>,
    #[command(flatten)]
    engine: EngineFlags,
    #[command(flatten)]
    shape: ShapeFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Geometry")]
struct ShapeFlags {
    /// Mesh only these samples of the full size. Regions that overlap by one sample join exactly
    #[arg(long, value_name = "X,Y,W,H", value_parser = flags::region, allow_hyphen_values = true)]
    region: Option<Rect>,
    /// Repeat the first column and row at the end, so that copies of a wrapping terrain meet
    #[arg(long)]
    tile: bool,
    /// The distance between samples
    #[arg(long, value_name = "LENGTH", default_value_t = 1.0)]
    spacing: f32,
    /// What a value of 1 stands for [default: the graph's relief, else a fifth of the width, or 1
    /// for heights in metres]
    #[arg(long, value_name = "LENGTH")]
    height: Option<f32>,
    /// Use fewer triangles, missing no sample by more than this share of --height
    #[arg(long, value_name = "SHARE")]
    max_error: Option<f64>,
    /// Use at most this many triangles, placed where they matter most
    #[arg(long, value_name = "N")]
    max_triangles: Option<u64>,
    /// Add walls and a floor, for printing
    #[arg(long)]
    solid: bool,
    /// A solid's thickness under its lowest point [default: a fiftieth of its longest side]
    #[arg(long, value_name = "LENGTH", requires = "solid")]
    base: Option<f32>,
    /// The level of a solid's floor, so that several stand on the same one
    #[arg(long, value_name = "LEVEL", requires = "solid", conflicts_with = "base")]
    floor: Option<f32>,
    /// The axis that heights run along
    #[arg(long, value_enum, default_value = "y", ignore_case = true)]
    up: UpFlag,
    /// The handedness of the axes, which the winding follows
    #[arg(long, value_enum, default_value = "right")]
    handedness: HandednessFlag,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatFlag {
    Obj,
    Glb,
    Stl,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MapsFlag {
    All,
    Color,
    None,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum UpFlag {
    Y,
    Z,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum HandednessFlag {
    Right,
    Left,
}

impl ShapeFlags {
    fn is_adaptive(&self) -> bool {
        self.max_error.is_some() || self.max_triangles.is_some()
    }
}

impl Mesh {
    pub fn run(&self) -> Result<Status> {
        let mut export = self.export()?;
        let name = format!("{{graph}}.{}", export.format.extension());
        let out = one_file(Some(&self.out), &self.input, &name)?;
        let source = self.image.open(&self.input, &self.graph)?;
        let mut evaluator = self.engine.evaluator()?;
        if export.region.is_none() {
            // Only a region is rendered twice: its heights reach further than its maps.
            evaluator = evaluator.cache_budget(0);
        }
        let progress = Progress::new(&self.input.to_string_lossy());
        let bar = progress.clone();
        export.request = Request::default().progress(move |share| bar.set(share));
        let terrain = match &source {
            Source::Graph(program) => Terrain::render(&evaluator, program, export),
            Source::Image(heightmap) => Terrain::from_heightmap(&evaluator, heightmap, export),
        };
        progress.clear();
        let terrain = terrain.with_context(|| self.input.display().to_string())?;
        drop(evaluator);

        if is_stream(&out) {
            terrain.write(io::stdout().lock()).map_err(|error| cannot_write(&out, error))?;
            return Ok(Status::Success);
        }
        let paths = terrain.paths(&out);
        refuse_overwriting(&paths, self.image.reads(&self.input, &source))?;
        let written = terrain.save(&out).map_err(|error| cannot_write(&out, error))?;
        self.report(&out, &written);
        paths[1..].iter().for_each(|path| console::say(format_args!("wrote {}", path.display())));
        let is_data = |path: &PathBuf| {
            ["_roughness.png", "_metallic.png"]
                .iter()
                .any(|map| path.to_string_lossy().ends_with(map))
        };
        if paths[1..].iter().any(is_data) {
            console::say(
                "note: in Blender, set an OBJ's roughness and metallic maps to Non-Color; a GLB needs no such step",
            );
        }
        Ok(Status::Success)
    }

    fn format(&self) -> Result<MeshFormat> {
        let flagged = self.format.map(|format| match format {
            FormatFlag::Obj => MeshFormat::Obj,
            FormatFlag::Glb => MeshFormat::Glb,
            FormatFlag::Stl => MeshFormat::Stl,
        });
        match (flagged, MeshFormat::of(&self.out)) {
            (Some(flagged), Ok(named)) if flagged != named => {
                bail!("--format {} contradicts {}", flagged.extension(), self.out.display())
            }
            (Some(flagged), _) => Ok(flagged),
            (None, _) if is_stream(&self.out) || destination(Some(&self.out)).is_folder() => {
                bail!("`-o {}` needs --format obj, glb or stl", self.out.display())
            }
            (None, named) => Ok(named?),
        }
    }

    fn export(&self) -> Result<Export> {
        let (shape, format) = (&self.shape, self.format()?);
        if self.maps.is_some() && is_image(&self.input) {
            bail!("--maps is for a graph, and {} is an image", self.input.display());
        }
        let mut export = Export::new(format, stem(&self.input));
        let holds_maps = match format {
            MeshFormat::Obj => !is_stream(&self.out),
            other => other != MeshFormat::Stl,
        };
        let asks_for_maps = matches!(self.maps, Some(MapsFlag::All | MapsFlag::Color));
        if !holds_maps && (asks_for_maps || self.image.texture.is_some()) {
            bail!("STL holds no texture or maps, nor does OBJ on standard output: write GLB");
        }
        export.maps = match self.maps {
            None | Some(MapsFlag::All) if holds_maps => Maps::All,
            Some(MapsFlag::Color) => Maps::Color,
            _ => Maps::None,
        };
        (export.output, export.texture) = (self.output.clone(), self.image.texture.clone());
        (export.region, export.tile) = (shape.region, shape.tile);
        (export.spacing, export.height) = (shape.spacing, shape.height);
        export.up = match shape.up {
            UpFlag::Y => UpAxis::Y,
            UpFlag::Z => UpAxis::Z,
        };
        export.handedness = match shape.handedness {
            HandednessFlag::Right => Handedness::Right,
            HandednessFlag::Left => Handedness::Left,
        };
        let floor = shape.base.map(Floor::Below).or(shape.floor.map(Floor::At));
        export.floor = shape.solid.then(|| floor.unwrap_or_default());
        if shape.is_adaptive() {
            let detail = export.detail.insert(Detail::default());
            detail.max_error = shape.max_error.unwrap_or(0.0);
            detail.max_triangles = shape.max_triangles;
        }
        Ok(export)
    }

    fn report(&self, path: &Path, written: &Written) {
        let Written { vertices, triangles, bounds: [low, high], height, error, .. } = *written;
        let [x, y, z] = [0, 1, 2].map(|axis| high[axis] - low[axis]);
        let fit =
            if self.shape.is_adaptive() { format!(", error {error:.3e}") } else { String::new() };
        console::say(format_args!(
            "wrote {} ({vertices} vertices, {triangles} triangles, {x} x {y} x {z}, \
             height {height}{fit})",
            path.display()
        ));
        if self.shape.max_error.is_some_and(|allowed| error > allowed) {
            console::say("warning: --max-triangles was reached before --max-error");
        }
    }
}

/// Leaves an I/O error as one, so that a closed pipe is recognised.
fn cannot_write(path: &Path, error: ExportError) -> anyhow::Error {
    let error = match error {
        ExportError::Io(error) => anyhow::Error::from(error),
        other => other.into(),
    };
    error.context(console::cannot_write(path))
}
