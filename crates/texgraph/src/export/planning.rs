//! From a job to its parts. All that can be refused is refused here, before any work.

use std::collections::BTreeSet;
use std::path::PathBuf;

use texgraph_eval::RequestExt;

use super::naming::Names;
use super::part::{Frames, Part};
use super::paths::relative;
use super::{Claims, Destination, Job, JobError, Note, Plan};
use crate::material::layout::Layout;
use crate::material::{Map, opacity_output};
use crate::{Options, Program, Rect};

/// What sets one of a job's parts apart.
#[derive(Clone, Copy)]
struct Variant {
    seed: Option<u64>,
    /// The column and the row.
    tile: Option<(usize, usize)>,
}

pub(super) fn plan<'a>(
    job: &Job,
    to: Destination<'a>,
    claims: &mut Claims,
) -> Result<Plan<'a>, JobError> {
    check_settings(job)?;
    let (mut parts, mut notes, mut inputs) = (Vec::new(), Vec::new(), BTreeSet::<PathBuf>::new());
    for variant in variants(job)? {
        let options = variant.seed.into_iter().fold(job.options.clone(), Options::seed);
        let options = job.nodes.iter().fold(options, Options::port);
        let frames = Frames { graph: job.graph.clone(), options, count: job.frames };
        let (program, is_first) = (frames.compile(0)?, parts.is_empty());
        let names = Names::new(job, &to, &program, variant.tile)?;
        if is_first {
            notes = review(&frames, &program, &names)?;
        }
        inputs.extend(program.files().iter().cloned());
        let part = part(job, frames, &program, &names, variant)?;
        parts.push(Part { first: is_first.then_some(program), ..part });
    }
    // A name such as `stdin` is only the label of a text that came from no file.
    let own = Some(job.graph.source().path()).filter(|path| path.extension().is_some());
    inputs.iter().map(PathBuf::as_path).chain(own).try_for_each(|path| claims.read(path))?;
    parts.iter().try_for_each(|part| part.claim(claims))?;
    let stream = if let Destination::Stream(stream) = to { Some(stream) } else { None };
    Ok(Plan::new(parts, notes, stream))
}

fn check_settings(job: &Job) -> Result<(), JobError> {
    let most = Job::MOST_FRAMES;
    Err(JobError::Unsuitable(match job.frames {
        Some(count) if !(1..=most).contains(&count) => {
            format!("a job has from 1 to {most} frames, not {count}")
        }
        Some(_) if job.target.is_some() => "a target's material has no frames".to_owned(),
        None if job.fps.is_some() => "a still picture has no speed: ask for frames".to_owned(),
        _ => return Ok(()),
    }))
}

fn variants(job: &Job) -> Result<impl Iterator<Item = Variant>, JobError> {
    let (columns, rows) = job.tiles.unwrap_or((1, 1));
    let seeds = job.seeds.as_ref().map_or(1, |seeds| seeds.size_hint().0);
    let (count, most) = (seeds.saturating_mul(columns).saturating_mul(rows), Job::MOST_PARTS);
    if !(1..=most).contains(&(count as u64)) {
        let why = format!("a job's seeds times its tiles come to from 1 to {most}, not {count}");
        return Err(JobError::Unsuitable(why));
    }
    Ok((0..count).map(move |index| Variant {
        seed: job.seeds.as_ref().map(|seeds| seeds.start() + (index / (columns * rows)) as u64),
        tile: job.tiles.map(|_| (index % columns, index / columns % rows)),
    }))
}

/// Checks every frame, and gives what a person should be told.
fn review(frames: &Frames, first: &Program, names: &Names) -> Result<Vec<Note>, JobError> {
    let count = frames.count.unwrap_or(1);
    // A setting may leave its range late in the loop. Compiling is cheap beside rendering.
    for frame in 1..count {
        if frames.compile(frame)?.frame() != first.frame() {
            return Err(JobError::SizeChanges { frame });
        }
    }
    let mut notes: Vec<Note> = first.warnings().iter().cloned().map(Note::Warning).collect();
    if count > 1 && !(0..first.nodes().len()).any(|node| first.varies(node)) {
        notes.push(Note::FramesAlike);
    }
    if let [(main, _), others @ ..] = first.outputs()
        && !others.is_empty()
        && names.takes_main_only()
    {
        let others = others.iter().map(|(name, _)| name.clone()).collect();
        notes.push(Note::MainOutputOnly { main: main.clone(), others });
    }
    Ok(notes)
}

fn part(
    job: &Job,
    frames: Frames,
    program: &Program,
    names: &Names,
    variant: Variant,
) -> Result<Part, JobError> {
    let mut request = job.request();
    if names.takes_main_only() {
        request = request.output(&program.outputs()[0].0);
    }
    // An engine's albedo holds the opacity.
    let asks_for = |output: &str| job.outputs.iter().any(|asked| asked == output);
    if let Some(opacity) = opacity_output(program).filter(|_| job.target.is_some())
        && asks_for(Map::Albedo.name())
        && !asks_for(opacity)
    {
        request = request.output(opacity);
    }
    let mut rect = request.rect(program)?;
    if let Some((tile, tiles)) = variant.tile.zip(job.tiles) {
        rect = cut(rect, tile, tiles)?;
        request = request.region(rect);
    }
    let size = (rect.width, rect.height);
    let layout = Layout::new(program, &request.targets(program)?, job.target)?;
    let files = layout.pictures().iter().map(|picture| names.file(picture, size));
    let files = files.collect::<Result<Vec<_>, _>>()?;
    let mut material = None;
    if let Some(path) = names.material()? {
        let maps = files.iter().map(|file| relative(&file.paths[0], &path));
        let text = layout.material_file(&job.name, size, maps)?;
        material = Some((path, text));
    }
    Ok(Part { frames, first: None, request, size, layout, files, material })
}

/// One tile's share of `whole`.
fn cut(whole: Rect, tile: (usize, usize), tiles: (usize, usize)) -> Result<Rect, JobError> {
    if tiles.0 > whole.width || tiles.1 > whole.height {
        return Err(JobError::TooManyTiles { size: (whole.width, whole.height), tiles });
    }
    let share = |start: i64, len: usize, index: usize, count: usize| {
        let edge = |index: usize| start + (len as u64 * index as u64 / count as u64) as i64;
        edge(index)..edge(index + 1)
    };
    Ok(Rect::spanning(
        share(whole.x, whole.width, tile.0, tiles.0),
        share(whole.y, whole.height, tile.1, tiles.1),
    ))
}
