//! `texgraph preview`.

pub mod files;

use std::path::PathBuf;

use anyhow::{Context, Result};
use texgraph_preview::{Bearing, Material, Shape, View};

use crate::Status;
use crate::flags::{self, EngineFlags, GraphFlags};
use crate::progress::Progress;
use files::{ImageFlags, PictureFile, Source};

/// Draw a lit picture of a material or a terrain
#[derive(clap::Args)]
#[command(
    mut_arg("size", |size| size.help("The picture's size in pixels: N for a square, or WxH")),
    after_help = "Examples:\n  texgraph preview bricks.ron -o bricks.png --shape sphere\n  \
                  texgraph preview island.ron -o island.png --camera 200,25 --sun 270,15"
)]
pub struct Preview {
    /// A graph file or a heightmap image; `-` is a graph on standard input
    #[arg(value_name = "GRAPH|IMAGE")]
    input: PathBuf,
    /// The picture, or `-` for standard output [default: {graph}_preview.png]
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    graph: GraphFlags,
    /// The size to render the maps at [default: that of the graph or image]
    #[arg(long, value_name = "N|WxH", value_parser = flags::size)]
    map_size: Option<(usize, usize)>,
    #[command(flatten)]
    image: ImageFlags,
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
    pub fn is_given(&self) -> bool {
        self.exposure.is_some() || self.view() != View::default()
    }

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
        let source = self.image.open(&self.input, &self.graph)?;
        picture.spare(self.image.reads(&self.input, &source))?;

        let progress = Progress::new(&self.input.to_string_lossy());
        let bar = progress.clone();
        let request = Material::request(source.program()).progress(move |share| bar.set(share));
        let render = evaluator.render(source.program(), &request);
        progress.clear();
        let render = render.with_context(|| self.input.display().to_string())?;
        let mut material = match source {
            Source::Graph(_) => Material::of(&render),
            Source::Image(_) => Material::heightmap(render.main().clone()),
        };
        if let Some(path) = &self.image.texture {
            let image = texgraph::load_image(path, true);
            let image = image.with_context(|| format!("cannot read {}", path.display()))?;
            let own = material.albedo.replace(image.texture().clone());
            if view.shape == Some(Shape::Terrain) {
                material.height = material.height.or(own);
            }
        }
        evaluator.install(|| picture.write(&texgraph_preview::draw(&material, &view)?))?;
        Ok(Status::Success)
    }
}
