//! From flags and a graph to a job. All that can be refused is refused here, before any work.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use texgraph::material::{Document, Map, Target};
use texgraph::{Format, Program, Request, Timing};

use super::Render;
use super::destination::{self, Pattern};
use super::job::{File, Frames, Job};
use crate::console;
use crate::flags::is_stream;

/// A texture that will be written.
struct Output {
    name: String,
    format: Format,
    normals: bool,
}

/// The values of the placeholders that all of a graph's files share.
struct Names {
    graph: String,
    seed: String,
}

impl Names {
    fn fill(&self, pattern: &Pattern, output: &str, frame: Option<usize>) -> Result<PathBuf> {
        let frame = frame.map(|frame| format!("{frame:04}"));
        let mut values = vec![("graph", &*self.graph), ("output", output), ("seed", &self.seed)];
        values.extend(frame.as_deref().map(|frame| ("frame", frame)));
        pattern.fill(&values)
    }
}

impl Render {
    pub(super) fn job(&self, path: &Path) -> Result<Job> {
        let frames = self.load(path)?;
        let (program, in_graph) = (&frames.first, || path.display().to_string());
        let mut request = self.output.iter().fold(Request::default(), Request::output);
        request = self.node.iter().fold(request, Request::node);
        request = self.region.into_iter().fold(request, Request::region);
        let (pattern, material_pattern) = self.patterns(program)?;
        if self.output.is_empty() && self.node.is_none() && !pattern.has("output") {
            mention_others(path, program);
            request = request.output(&program.outputs()[0].0);
        }
        let rect = request.rect(program).with_context(in_graph)?;
        let size = (rect.width, rect.height);
        let stem =
            if is_stream(path) { "stdin".as_ref() } else { path.file_stem().unwrap_or_default() };
        let names =
            Names { graph: stem.to_string_lossy().into(), seed: program.seed().to_string() };
        let (outputs, maps) = self.outputs(program, &request).with_context(in_graph)?;
        let file = |output| self.file(output, &pattern, &names, size);
        let files: Vec<File> = outputs.into_iter().map(file).collect::<Result<_>>()?;
        let target = self.target.map(Target::from);
        let document =
            target.and_then(|target| Document::new(target, &names.graph, size.0, size.1));
        let mut material = None;
        if let Some((mut document, pattern)) = document.zip(material_pattern) {
            let path = names.fill(&pattern, "material", None)?;
            for map in &files[..maps] {
                document.map(
                    &map.output,
                    map.format,
                    &destination::relative(&map.paths[0], &path),
                )?;
            }
            material = Some((path, document.text()));
        }
        Ok(Job { path: path.to_owned(), frames, request, size, target, files, material })
    }

    fn load(&self, path: &Path) -> Result<Frames> {
        let (graph, options) = (self.graph.load(path)?, self.graph.options()?);
        let first = match self.frames {
            Some(_) => graph.compile(&options.clone().time(0.0))?,
            None => graph.compile(&options)?,
        };
        first.warnings().iter().for_each(console::diagnostic);
        let frames = Frames { graph, options, first, count: self.frames.unwrap_or(1).into() };
        // A setting may leave its range late in the loop. Compiling is cheap beside rendering.
        for frame in 1..frames.count {
            ensure!(
                frames.compile(frame)?.frame() == frames.first.frame(),
                "{}: the size changes in frame {frame}, and must not depend on $time",
                path.display()
            );
        }
        if frames.count > 1 && !frames.first.steps().iter().any(|step| step.varying) {
            let path = path.display();
            console::say(format_args!(
                "note: no node of {path} uses $time, so its frames are all alike"
            ));
        }
        Ok(frames)
    }

    /// For the images, and for the material file if the target has one.
    fn patterns(&self, program: &Program) -> Result<(Pattern, Option<Pattern>)> {
        let (out, extension) = (self.out.as_deref(), self.encoding.extension());
        let several = program.outputs().len() > 1 || self.node.is_some() || self.target.is_some();
        let pattern = Pattern::new(out, several, extension);
        let Some(target) = self.target else { return Ok((pattern, None)) };
        let own = Document::extension(target.into());
        let Some(file) = out.filter(|out| !destination::is_folder(out)) else {
            let beside = |own| Pattern::new(None, false, own).inside(out.unwrap_or(Path::new("")));
            return Ok((pattern, own.map(beside)));
        };
        if file.extension().zip(own).is_some_and(|(named, own)| named.eq_ignore_ascii_case(own)) {
            return Ok((pattern.with("output").with_extension(extension), Some(pattern)));
        }
        ensure!(
            pattern.has("output"),
            "--target writes several files: give -o a folder/, or a path with {{output}}"
        );
        let material = own.map(|own| pattern.with_extension(own));
        Ok((pattern, material))
    }

    /// In the order of the job's textures, and how many at the start are packed maps.
    fn outputs(&self, program: &Program, request: &Request) -> Result<(Vec<Output>, usize)> {
        let output = |(name, node): (String, usize)| {
            let normals = name == "normal" || program.nodes()[node].kind == "NormalMap";
            Output { name, format: program.format(node), normals }
        };
        let outputs: Vec<Output> = request.targets(program)?.into_iter().map(output).collect();
        let Some(target) = self.target else { return Ok((outputs, 0)) };
        let formats: Vec<_> = outputs.iter().map(|output| (&*output.name, output.format)).collect();
        let layout = Target::from(target).layout(&formats)?;
        if layout.is_empty() {
            let names: Vec<&str> = Map::ALL.iter().map(|map| map.name()).collect();
            bail!("--target needs an output named one of {}", names.join(", "));
        }
        let maps = layout.iter().map(|&(name, format)| Output {
            name: name.to_owned(),
            format,
            normals: name == "normal",
        });
        let others = outputs.into_iter().filter(|output| Map::named(&output.name).is_none());
        Ok((maps.chain(others).collect(), layout.len()))
    }

    fn file(
        &self,
        output: Output,
        pattern: &Pattern,
        names: &Names,
        (width, height): (usize, usize),
    ) -> Result<File> {
        let Output { name, format, normals } = output;
        let path = names.fill(pattern, &name, self.frames.map(|_| 0))?;
        let encoding = self.encoding.encoding(&path)?.normals(normals);
        (encoding.check(format, width, height))
            .with_context(|| format!("cannot write {name:?} to {}", path.display()))?;
        let (mut paths, mut timing) = (vec![path], None);
        match self.frames {
            Some(frames) if encoding.format().is_animated() && !pattern.has("frame") => {
                let asked = self.fps.into_iter().fold(Timing::new(frames.into()), Timing::fps);
                asked.check(encoding.format())?;
                timing = Some(asked);
            }
            Some(_) if self.fps.is_some() => {
                bail!("--fps is for one .gif or .apng file: numbered files have no speed")
            }
            Some(_) if is_stream(&paths[0]) => {
                bail!("standard output takes one file: add --format gif or --format apng")
            }
            Some(frames) => {
                let pattern = pattern.with("frame");
                let numbered =
                    (0..frames.into()).map(|frame| names.fill(&pattern, &name, Some(frame)));
                paths = numbered.collect::<Result<_>>()?;
            }
            None => {}
        }
        Ok(File { output: name, format, encoding, paths, timing })
    }
}

/// Tells of the outputs that a single file leaves out.
fn mention_others(graph: &Path, program: &Program) {
    if let [(main, _), others @ ..] = program.outputs()
        && !others.is_empty()
    {
        let others: Vec<String> = others.iter().map(|(name, _)| format!("{name:?}")).collect();
        console::say(format_args!(
            "note: writing the main output, {main:?}; {} also has {}. Give -o a folder to write them all",
            graph.display(),
            others.join(", ")
        ));
    }
}
