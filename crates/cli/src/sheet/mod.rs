//! `texgraph sheet`.

mod sweep;

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use texgraph::{Evaluator, Graph, Options, Program, Request, Texture};
use texgraph_preview::{ContactSheet, Material, View};

use crate::flags::{self, EngineFlags, GraphFlags};
use crate::lighting::ViewFlags;
use crate::picture::PictureFile;
use crate::progress::Progress;
use crate::{Status, console};
use sweep::Sweep;

/// The longer side of a picture, by default.
const SIDE: usize = 256;

/// Draw a labelled contact sheet that sweeps parameters or the seed
#[derive(clap::Args)]
#[command(
    mut_arg("size", |size| size.help("Each picture's size in pixels: N or WxH [default: 256]")),
    after_help = "Examples:\n  texgraph sheet marble.ron -o seeds.png --sweep seed=1..9\n  \
                  texgraph sheet bricks.ron -o wall.png --sweep rows=4,8,16 --sweep wear=0..1:4 --lit"
)]
pub struct Sheet {
    /// A graph file; `-` is standard input
    #[arg(value_name = "GRAPH")]
    input: PathBuf,
    /// The sheet, a folder/ for it, or `-` for standard output [default: {graph}_sheet.png]
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// A parameter, `seed`, `time` or `preset`, and its values: 4,8,16 or 1..9 or 0..1:5 for five steps. The
    /// first sweep runs across, and a second one down
    #[arg(long, required_unless_present = "presets", value_name = "NAME=VALUES", value_parser = sweep::parse)]
    sweep: Vec<Sweep>,
    /// Sweep the defaults and then every preset of the graph, ahead of any --sweep
    #[arg(long, conflicts_with = "preset")]
    presets: bool,
    /// Pictures in a row, for a single sweep [default: about square]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    columns: Option<u16>,
    #[command(flatten)]
    graph: GraphFlags,
    /// Show this output [default: the main one]
    #[arg(long, value_name = "NAME")]
    output: Option<String>,
    /// Show this named node, or a port such as wall.id
    #[arg(long, value_name = "NAME", conflicts_with = "output")]
    node: Option<String>,
    /// Show lit previews, as any flag for lighting or the camera does too
    #[arg(long)]
    lit: bool,
    /// The size to render the maps of lit previews at [default: twice the picture's]
    #[arg(long, value_name = "N|WxH", value_parser = flags::size)]
    map_size: Option<(usize, usize)>,
    #[command(flatten)]
    engine: EngineFlags,
    #[command(flatten)]
    view: ViewFlags,
}

/// What a sweep changes.
#[derive(Clone, Copy, PartialEq)]
enum Subject<'a> {
    Seed,
    Time,
    Preset,
    Parameter(&'a str),
}

type Size = (usize, usize);

/// One picture's options, and the lines under it.
type Variant = (Options, Vec<String>);

impl Sheet {
    pub fn run(mut self) -> Result<Status> {
        let size = self.graph.size.take();
        let view = self.view()?;
        let picture = PictureFile::new(self.out.as_deref(), &self.input, "sheet")?;
        let graph = self.graph.load(&self.input)?;
        if self.presets {
            self.sweep.insert(0, every_preset(&graph)?);
        }
        let (columns, variants) = (self.columns()?, self.variants(&graph)?);
        let (size, maps) = self.sizes(&graph, size, view.is_some())?;
        let captions: Vec<_> = variants.iter().map(|(_, caption)| caption.clone()).collect();
        let mut sheet = ContactSheet::new(&captions, columns, size)?;
        let programs = compile(&graph, &variants, maps)?;
        picture.spare(programs.iter().flat_map(Program::files).chain([&self.input]))?;

        // One evaluator, so that what a sweep does not touch is computed once.
        let evaluator = self.engine.evaluator()?;
        let progress = Progress::new(&self.input.to_string_lossy());
        let drawn = programs.iter().enumerate().try_for_each(|(index, program)| {
            let place = || format!("{} with {}", self.input.display(), captions[index].join(", "));
            sheet.place(index, &self.draw(&evaluator, program, view, size).with_context(place)?);
            progress.set((index + 1) as f64 / programs.len() as f64);
            anyhow::Ok(())
        });
        progress.clear();
        drawn?;
        evaluator.install(|| picture.write(&sheet.finish()))?;
        Ok(Status::Success)
    }

    /// How to light the pictures, if they are lit.
    fn view(&self) -> Result<Option<View>> {
        let view = (self.lit || self.view.is_given()).then(|| self.view.view());
        if view.is_some() && (self.output.is_some() || self.node.is_some()) {
            bail!("a lit sheet shows the whole material, so it takes no --output or --node");
        } else if view.is_none() && self.map_size.is_some() {
            bail!("--map-size is for a --lit sheet: a plain one is rendered at --size");
        }
        Ok(view)
    }

    fn columns(&self) -> Result<usize> {
        match (&self.sweep[..], self.columns) {
            ([_], Some(columns)) => Ok(columns.into()),
            ([only], None) if only.values.len() <= 5 => Ok(only.values.len()),
            ([only], None) => Ok((only.values.len() - 1).isqrt() + 1),
            ([across, down], None)
                if across.values.len() * down.values.len() > sweep::MOST_PICTURES =>
            {
                bail!(sweep::too_many())
            }
            ([across, _], None) => Ok(across.values.len()),
            ([_, _], Some(_)) => {
                bail!("--columns is for one sweep: with two, the first runs across")
            }
            _ => bail!("a sheet takes one or two sweeps, not {}", self.sweep.len()),
        }
    }

    /// The size of a picture, and that which the graph is rendered at.
    fn sizes(&self, graph: &Graph, size: Option<Size>, is_lit: bool) -> Result<(Size, Size)> {
        let fitted = |side: usize| {
            let frame = graph.compile(&self.graph.options()?)?.frame();
            let longer = frame.width.max(frame.height);
            let scaled = |own: usize| (own.saturating_mul(side) / longer).max(1);
            anyhow::Ok((scaled(frame.width), scaled(frame.height)))
        };
        let size = size.map_or_else(|| fitted(SIDE), Ok)?;
        Ok(match self.map_size {
            Some(maps) => (size, maps),
            None if is_lit => (size, fitted(size.0.max(size.1).saturating_mul(2))?),
            None => (size, size),
        })
    }

    /// In reading order.
    fn variants(&self, graph: &Graph) -> Result<Vec<Variant>> {
        let options = self.node.iter().fold(self.graph.options()?, Options::port);
        let mut variants = vec![(options, Vec::new())];
        let is_parameter = graph.parameters().iter().any(|parameter| parameter.name == "preset");
        let set = self.graph.set.iter().map(|(name, _)| Subject::Parameter(name));
        let mut taken: Vec<_> = set.chain(self.graph.seed.map(|_| Subject::Seed)).collect();
        taken.extend(self.graph.preset.as_ref().map(|_| Subject::Preset));
        for (index, sweep) in self.sweep.iter().enumerate() {
            let name = sweep.name.trim_start_matches('$');
            let subject = match name {
                "seed" if sweep.name == "seed" => Subject::Seed,
                "time" => Subject::Time,
                "preset" if (self.presets && index == 0) || !is_parameter => Subject::Preset,
                _ => Subject::Parameter(name),
            };
            if taken.contains(&subject) {
                bail!("`{name}` is given twice: a sweep is its only source of values");
            }
            taken.push(subject);
            let mut wider = Vec::new();
            for value in &sweep.values {
                for (options, caption) in &variants {
                    let line = if value.is_empty() {
                        "defaults".to_owned()
                    } else {
                        format!("{name} = {value}")
                    };
                    let caption = [&caption[..], &[line]].concat();
                    wider.push((subject.apply(options.clone(), value)?, caption));
                }
            }
            variants = wider;
        }
        Ok(variants)
    }

    fn draw(
        &self,
        evaluator: &Evaluator,
        program: &Program,
        view: Option<View>,
        size: Size,
    ) -> Result<Texture> {
        if let Some(mut view) = view {
            view.size = Some(size);
            let render = evaluator.render(program, &Material::request(program))?;
            let material = Material::of(program, &render);
            return Ok(evaluator.install(|| texgraph_preview::draw(&material, &view))?);
        }
        let request = match (&self.node, &self.output) {
            (Some(node), _) => Request::default().node(node),
            (None, output) => {
                Request::default().output(output.as_ref().unwrap_or(&program.outputs()[0].0))
            }
        };
        Ok(evaluator.render(program, &request)?.main().clone())
    }
}

impl Subject<'_> {
    fn apply(self, options: Options, value: &str) -> Result<Options> {
        Ok(match self {
            Self::Parameter(name) => options.set(name, value),
            Self::Preset if value.is_empty() => options,
            Self::Preset => options.preset(value),
            Self::Seed => match value.parse() {
                Ok(seed) => options.seed(seed),
                Err(_) => bail!("a seed is a whole number from 0, not {value}"),
            },
            Self::Time => match value.parse() {
                Ok(time @ 0.0..=1.0) => options.time(time),
                _ => bail!("time is a number from 0 to 1, not {value}"),
            },
        })
    }
}

/// The empty name, which no preset has, stands for the defaults.
fn every_preset(graph: &Graph) -> Result<Sweep> {
    if graph.presets().is_empty() {
        bail!("--presets: {} has none", graph.source().path().display());
    } else if graph.presets().len() >= sweep::MOST_PICTURES {
        bail!(sweep::too_many());
    }
    let names = graph.presets().iter().map(|preset| preset.name.clone());
    Ok(Sweep {
        name: "preset".to_owned(),
        values: std::iter::once(String::new()).chain(names).collect(),
    })
}

/// Compiles every variant before any is rendered, and prints each warning once.
fn compile(graph: &Graph, variants: &[Variant], size: Size) -> Result<Vec<Program>> {
    let mut said = HashSet::new();
    let compile = |(options, _): &Variant| {
        let program = graph.compile(&options.clone().size(size.0, size.1))?;
        let is_new = |warning: &&texgraph::Diagnostic| said.insert(warning.render(false));
        program.warnings().iter().filter(is_new).for_each(console::diagnostic);
        Ok(program)
    };
    variants.iter().map(compile).collect()
}
