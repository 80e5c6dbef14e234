//! From flags and a graph to a job. All that can be refused is refused here, before any work.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use texgraph::material::{Document, Map, Target, holds_normals};
use texgraph::{Format, Graph, Options, Program, Request, Timing};

use super::Render;
use super::batch::Variant;
use super::destination::{self, Pattern};
use super::job::{File, Frames, Job};
use crate::console;
use crate::flags::{is_stream, stem};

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
    tile: Option<[String; 2]>,
}

impl Names {
    fn fill(&self, pattern: &Pattern, output: &str, frame: Option<usize>) -> Result<PathBuf> {
        let frame = frame.map(|frame| format!("{frame:04}"));
        let mut values = vec![("graph", &*self.graph), ("output", output), ("seed", &self.seed)];
        values.extend(frame.as_deref().map(|frame| ("frame", frame)));
        values.extend(
            self.tile.iter().flat_map(|[column, row]| [("column", &**column), ("row", &**row)]),
        );
        pattern.fill(&values)
    }
}

impl Render {
    /// Only a graph's first job, which `is_first` tells, prints its notes and warnings.
    pub(super) fn job(
        &self,
        path: &Path,
        (graph, options): (&Graph, &Options),
        variant: Variant,
        is_first: bool,
    ) -> Result<Job> {
        let options = variant.seed.into_iter().fold(options.clone(), Options::seed);
        let frames = Frames { graph: graph.clone(), options, count: self.frames.map(usize::from) };
        let (first, in_graph) = (frames.compile(0)?, || path.display().to_string());
        let program = &first;
        if is_first {
            program.warnings().iter().for_each(console::diagnostic);
            check_frames(path, &frames, program)?;
        }
        let mut request = self.output.iter().fold(Request::default(), Request::output);
        request = self.node.iter().fold(request, Request::node);
        request = self.region.into_iter().fold(request, Request::region);
        if let Some(tile) = variant.tile {
            let whole = request.rect(program).with_context(in_graph)?;
            request = request.region(tile.of(whole)?);
        }
        let (pattern, material_pattern) = self.patterns(program)?;
        let apart = variant
            .seed
            .map(|_| "seed")
            .into_iter()
            .chain(variant.tile.iter().flat_map(|_| ["column", "row"]));
        ensure!(
            apart.clone().next().is_none() || !self.out.as_deref().is_some_and(is_stream),
            "standard output takes one file, not a batch"
        );
        let set_apart =
            |pattern: Pattern| apart.clone().fold(pattern, |pattern, name| pattern.with(name));
        let (pattern, material_pattern) = (set_apart(pattern), material_pattern.map(set_apart));
        if self.output.is_empty() && self.node.is_none() && !pattern.has("output") {
            if is_first {
                mention_others(path, program);
            }
            request = request.output(&program.outputs()[0].0);
        }
        let rect = request.rect(program).with_context(in_graph)?;
        let size = (rect.width, rect.height);
        let names = Names {
            graph: stem(path).into(),
            seed: program.seed().to_string(),
            tile: variant.tile.map(|tile| tile.0.map(|(index, _)| index.to_string())),
        };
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
        Ok(Job {
            path: path.to_owned(),
            frames,
            first: is_first.then_some(first),
            request,
            size,
            target,
            files,
            material,
        })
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
            let normals = holds_normals(program, &name, node);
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

/// A setting may leave its range late in the loop. Compiling is cheap beside rendering.
fn check_frames(path: &Path, frames: &Frames, first: &Program) -> Result<()> {
    let (path, count) = (path.display(), frames.count.unwrap_or(1));
    for frame in 1..count {
        ensure!(
            frames.compile(frame)?.frame() == first.frame(),
            "{path}: the size changes in frame {frame}, and must not depend on $time"
        );
    }
    if count > 1 && !first.steps().iter().any(|step| step.varying) {
        console::say(format_args!(
            "note: no node of {path} uses $time, so its frames are all alike"
        ));
    }
    Ok(())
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
