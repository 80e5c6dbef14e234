//! `texgraph preview`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use texgraph::{Encoding, Evaluator, FileFormat, Program, Render, Request, Texture};
use texgraph_preview::{Bearing, Material, Shape, View};

use crate::flags::{self, EngineFlags, GraphFlags, is_stream};
use crate::progress::Progress;
use crate::render::Claims;
use crate::{Status, console};

/// Draw a lit picture of a material or a terrain
#[derive(clap::Args)]
#[command(
    mut_arg("size", |size| size.help("The picture's size in pixels: N for a square, or WxH")),
    after_help = "Examples:\n  texgraph preview bricks.ron -o bricks.png --shape sphere\n  \
                  texgraph preview island.ron -o island.png --camera 200,25 --sun 270,15"
)]
pub struct Preview {
    /// A graph file; `-` is standard input
    #[arg(value_name = "GRAPH")]
    input: PathBuf,
    /// The picture, or `-` for standard output [default: {graph}_preview.png]
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    graph: GraphFlags,
    /// The size to render the graph's maps at [default: the graph's own]
    #[arg(long, value_name = "N|WxH", value_parser = flags::size)]
    map_size: Option<(usize, usize)>,
    #[command(flatten)]
    engine: EngineFlags,
    #[command(flatten)]
    view: ViewFlags,
}

/// How to light and frame a preview.
#[derive(clap::Args)]
#[command(next_help_heading = "Lighting and camera")]
pub struct ViewFlags {
    /// What to show the maps on [default: terrain for heights without normal, roughness or
    /// metallic, else plane]
    #[arg(long, value_enum)]
    shape: Option<ShapeFlag>,
    /// Tiles across the plane, or across the front of the sphere [default: 2]
    #[arg(long, value_name = "N")]
    repeat: Option<u32>,
    /// The length that a height of 1 stands for, as a fraction of the texture's width
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    relief: Option<f32>,
    /// Where the camera stands: degrees clockwise from the texture's top, and degrees above it
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = bearing, allow_hyphen_values = true)]
    camera: Option<Bearing>,
    /// Magnify the middle of the picture [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    zoom: Option<f32>,
    /// Where the sun or key light stands, given like --camera
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = bearing, allow_hyphen_values = true)]
    sun: Option<Bearing>,
    /// Brighten or darken the picture [default: 0]
    #[arg(long, value_name = "STOPS", allow_negative_numbers = true)]
    exposure: Option<f32>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ShapeFlag {
    Plane,
    Sphere,
    Terrain,
}

impl ViewFlags {
    pub fn view(&self) -> View {
        let mut view = View::default();
        view.shape = self.shape.map(|shape| match shape {
            ShapeFlag::Plane => Shape::Plane,
            ShapeFlag::Sphere => Shape::Sphere,
            ShapeFlag::Terrain => Shape::Terrain,
        });
        (view.repeat, view.relief, view.zoom) = (self.repeat, self.relief, self.zoom);
        (view.camera, view.sun) = (self.camera, self.sun);
        view.exposure = self.exposure.unwrap_or(0.0);
        view
    }
}

fn bearing(text: &str) -> Result<Bearing, String> {
    match text.split_once(',').map(|(a, b)| [a, b].map(|angle| angle.trim().parse())) {
        Some([Ok(azimuth), Ok(elevation)]) => Ok(Bearing::new(azimuth, elevation)),
        _ => Err("write AZIMUTH,ELEVATION in degrees, such as 315,30".to_owned()),
    }
}

impl Preview {
    pub fn run(mut self) -> Result<Status> {
        let mut view = self.view.view();
        view.size = std::mem::replace(&mut self.graph.size, self.map_size);
        let picture = PictureFile::new(self.out.as_deref(), &self.input, "preview")?;
        let evaluator = self.engine.evaluator()?.cache_budget(0);
        let program = self.graph.compile(&self.input)?;
        refuse_overwriting(&[&picture.path], program.files().iter().chain([&self.input]))?;
        let render = render(&evaluator, &program, Material::request(&program), &self.input)?;
        let material = Material::of(&render);
        evaluator.install(|| picture.write(&texgraph_preview::draw(&material, &view)?))?;
        Ok(Status::Success)
    }
}

fn render(
    evaluator: &Evaluator,
    program: &Program,
    request: Request,
    graph: &Path,
) -> Result<Render> {
    let progress = Progress::new(&graph.to_string_lossy());
    let bar = progress.clone();
    let render = evaluator.render(program, &request.progress(move |share| bar.set(share)));
    progress.clear();
    render.with_context(|| graph.display().to_string())
}

/// Fails if any of `outputs` is one of `inputs`, however it is reached.
pub fn refuse_overwriting<'a>(
    outputs: &[&Path],
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let mut claims = Claims::default();
    inputs.into_iter().filter(|path| !is_stream(path)).for_each(|path| claims.read(path));
    outputs.iter().try_for_each(|path| claims.write(path, path.display().to_string()))?;
    claims.finish()
}

/// Where a command's one picture goes.
pub struct PictureFile {
    pub path: PathBuf,
    encoding: Encoding,
}

impl PictureFile {
    /// Without `out`, or in a folder, the file is named after `input` and `kind`.
    pub fn new(out: Option<&Path>, input: &Path, kind: &str) -> Result<Self> {
        let stem =
            if is_stream(input) { "stdin".as_ref() } else { input.file_stem().unwrap_or_default() };
        let name = format!("{}_{kind}.png", stem.display());
        let path = match out {
            None => name.into(),
            Some(out)
                if out.is_dir() || out.to_string_lossy().ends_with(std::path::is_separator) =>
            {
                out.join(name)
            }
            Some(out) => out.to_owned(),
        };
        let format = if is_stream(&path) { FileFormat::Png } else { FileFormat::of(&path)? };
        Ok(Self { path, encoding: Encoding::new(format) })
    }

    pub fn write(&self, picture: &Texture) -> Result<()> {
        let path = self.path.display();
        if is_stream(&self.path) {
            let out = std::io::BufWriter::new(std::io::stdout().lock());
            return self.encoding.write(picture, out).context("cannot write standard output");
        }
        self.encoding.save(picture, &self.path).with_context(|| format!("cannot write {path}"))?;
        console::say(format_args!("wrote {path} ({}x{})", picture.width(), picture.height()));
        Ok(())
    }
}
