//! From flags and a graph to a job. All that can be refused is refused here, before any work.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use texgraph::internal::{Layout, Picture, material_extension};
use texgraph::material::Target;
use texgraph::{Graph, Options, Program, Request, Timing};

use super::Render;
use super::batch::Variant;
use super::job::{File, Frames, Job};
use crate::console;
use crate::destination::{self, Pattern};
use crate::flags::{is_stream, stem};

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
        let (pattern, material_pattern) = self.patterns(program, variant)?;
        let mut request = self.request(program, variant).with_context(in_graph)?;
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
        let outputs = request.targets(program).with_context(in_graph)?;
        let layout =
            Layout::new(program, &outputs, self.target.map(Target::from)).with_context(in_graph)?;
        let file = |picture| self.file(picture, &pattern, &names, size);
        let files: Vec<File> = layout.pictures().iter().map(file).collect::<Result<_>>()?;
        let mut material = None;
        if let Some(pattern) = material_pattern {
            let path = names.fill(&pattern, "material", None)?;
            let maps = files.iter().map(|file| destination::relative(&file.paths[0], &path));
            material = layout.material_file(&names.graph, size, maps)?.map(|text| (path, text));
        }
        let first = is_first.then_some(first);
        Ok(Job { path: path.to_owned(), frames, first, request, size, layout, files, material })
    }

    fn request(&self, program: &Program, variant: Variant) -> Result<Request> {
        let mut request = self.output.iter().fold(Request::default(), Request::output);
        request = self.node.iter().fold(request, Request::node);
        request = self.region.into_iter().fold(request, Request::region);
        let Some(tile) = variant.tile else { return Ok(request) };
        let whole = request.rect(program)?;
        Ok(request.region(tile.of(whole)?))
    }

    /// Those that `-o` gives, with placeholders that set the jobs of a batch apart.
    fn patterns(&self, program: &Program, variant: Variant) -> Result<(Pattern, Option<Pattern>)> {
        let (images, material) = self.given_patterns(program)?;
        ensure!(
            self.frames.is_some() || !images.has("frame"),
            "-o has {{frame}}, which needs --frames"
        );
        for name in ["column", "row"] {
            ensure!(
                variant.tile.is_some() || !images.has(name),
                "-o has {{{name}}}, which needs --tiles"
            );
        }
        let mut apart = Vec::from_iter(variant.seed.map(|_| "seed"));
        apart.extend(variant.tile.iter().flat_map(|_| ["column", "row"]));
        ensure!(
            apart.is_empty() || !self.out.as_deref().is_some_and(is_stream),
            "standard output takes one file, not a batch"
        );
        let set_apart = |pattern| apart.iter().fold(pattern, |own: Pattern, name| own.with(name));
        Ok((set_apart(images), material.map(set_apart)))
    }

    /// For the images, and for the material file if the target has one.
    fn given_patterns(&self, program: &Program) -> Result<(Pattern, Option<Pattern>)> {
        let (out, extension) = (self.out.as_deref(), self.encoding.extension());
        let several = program.outputs().len() > 1 || self.node.is_some() || self.target.is_some();
        let each = format!("{{graph}}_{{output}}.{extension}");
        let alone = if several { each.clone() } else { format!("{{graph}}.{extension}") };
        let pattern = Pattern::new(out, &alone, &each);
        let Some(target) = self.target else { return Ok((pattern, None)) };
        let own = material_extension(target.into());
        let Some(file) = out.filter(|out| !destination::is_folder(out)) else {
            let name = own.map(|own| format!("{{graph}}.{own}"));
            return Ok((pattern, name.map(|name| Pattern::new(out, &name, &name))));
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

    fn file(
        &self,
        picture: &Picture,
        pattern: &Pattern,
        names: &Names,
        (width, height): (usize, usize),
    ) -> Result<File> {
        let Picture { ref name, format, normals } = *picture;
        let path = names.fill(pattern, name, self.frames.map(|_| 0))?;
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
                    (0..frames.into()).map(|frame| names.fill(&pattern, name, Some(frame)));
                paths = numbered.collect::<Result<_>>()?;
            }
            None => {}
        }
        Ok(File { output: name.clone(), format, encoding, paths, timing })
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
    if count > 1 && !(0..first.nodes().len()).any(|node| first.varies(node)) {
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
