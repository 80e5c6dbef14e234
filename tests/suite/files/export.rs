//! The export job, as a program uses it. The command's tests cover it through flags.

use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use tempfile::tempdir;
use texgraph::export::{Claims, Destination, Event, Job, JobError, Note};
use texgraph::material::{Material, MaterialError, Target};
use texgraph::{Cancel, Depth, Evaluator, FileFormat, Options, Rect, RenderError, Request};

use super::*;
use crate::support::*;

const WALL: &str = r##"Graph(
    size: (24, 16),
    nodes: {"height": Perlin(scale: 3, phase: "$time")},
    outputs: {"albedo": "#c84", "roughness": "height", "height": "height", "moss": 0.5},
)"##;

fn wall() -> Job {
    Job::new(&parse(WALL)).name("wall")
}

fn png() -> Encoding {
    Encoding::new(FileFormat::Png)
}

fn names<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Vec<String> {
    paths.into_iter().map(|path| path.as_ref().file_name().unwrap().display().to_string()).collect()
}

#[test]
fn a_folder_gets_the_packed_maps_and_their_material_file() {
    let (root, evaluator) = (tempdir().unwrap(), Evaluator::default());
    let folder = root.path().join("{not}/{output}");
    let job = wall().target(Target::Godot).encoding(|name, plain| match name {
        "height" => plain.depth(Depth::Sixteen),
        _ => Ok(plain),
    });
    let plan = job.plan(Destination::Folder(folder.clone())).unwrap();
    let planned: Vec<PathBuf> = plan.paths().map(Path::to_owned).collect();
    assert!(fs::read_dir(&root).unwrap().next().is_none());
    assert_eq!(plan.run(&evaluator).unwrap(), planned);
    let expected =
        ["wall_albedo.png", "wall_orm.png", "wall_height.png", "wall_moss.png", "wall.tres"];
    assert_eq!(planned, expected.map(|name| folder.join(name)));

    let render = evaluator.render(&compile(WALL, 24, 16), &Request::default()).unwrap();
    let maps = Material::new(&render).pack(Target::Godot).unwrap();
    let encodings = [png(), png(), png().depth(Depth::Sixteen).unwrap()];
    for (((name, map), encoding), path) in maps.iter().zip(encodings).zip(&planned) {
        assert!(fs::read(path).unwrap() == encode(encoding, map), "{name}");
    }
    let tres = fs::read_to_string(&planned[4]).unwrap();
    assert!(tres.contains(r#"path="wall_orm.png""#) && tres.contains("heightmap_scale = 1.0\n"));
}

#[test]
fn a_picture_past_the_memory_limit_streams_in_bands() {
    let job = Job::new(&parse("Perlin")).options(Options::default().size(256, 2048));
    let (small, mut file) = (Evaluator::default().memory_limit(1 << 20), Vec::new());
    let plan = job.plan(Destination::Stream(Box::new(&mut file))).unwrap();
    assert!(plan.run(&small).unwrap().is_empty());
    assert!(file == encode(png(), &render("Perlin", 256, 2048)));

    let plan = job.plan(Destination::Stream(Box::new(std::io::sink()))).unwrap();
    let whole = plan.band_bytes(None).run(&small);
    assert!(matches!(whole, Err(JobError::Render(RenderError::MemoryLimit { .. }))));
}

#[test]
fn frames_go_to_numbered_files_or_to_one_animation() {
    let (folder, evaluator) = (tempdir().unwrap(), Evaluator::default());
    let job = wall().node("height").frames(4);
    let written = job.plan(folder.path().join("a.png")).unwrap().run(&evaluator).unwrap();
    assert_eq!(names(&written), ["a_0000.png", "a_0001.png", "a_0002.png", "a_0003.png"]);
    let late = parse(WALL).compile(&Options::default().time(0.75)).unwrap();
    let late = run(&late, &Request::default().node("height"));
    assert!(fs::read(&written[3]).unwrap() == encode(png(), &late));

    let mut file = Vec::new();
    let job = job.format(FileFormat::Apng).fps(12);
    job.plan(Destination::Stream(Box::new(&mut file))).unwrap().run(&evaluator).unwrap();
    let reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 4);
    assert_eq!(reader.info().frame_control.unwrap().delay_den, 12);
}

#[test]
fn seeds_and_tiles_are_parts_that_run_together_or_apart() {
    let (folder, evaluator) = (tempdir().unwrap(), Evaluator::default());
    let job = wall().output("height").seeds(7..=8).tiles(2, 1);
    let plan = || job.plan(folder.path().join("a.png")).unwrap();
    let all = ["a_7_0_0.png", "a_7_1_0.png", "a_8_0_0.png", "a_8_1_0.png"];
    assert_eq!(names(plan().paths()), all);

    let last = plan().split().last().unwrap().run(&evaluator).unwrap();
    assert_eq!(names(fs::read_dir(&folder).unwrap().map(|it| it.unwrap().path())), all[3..]);
    let program = parse(WALL).compile(&Options::default().seed(8)).unwrap();
    let right =
        run(&program, &Request::default().output("height").region(Rect::new(12, 0, 12, 16)));
    assert!(fs::read(&last[0]).unwrap() == encode(png(), &right));

    let shares = Arc::new(Mutex::new(Vec::new()));
    let seen = shares.clone();
    plan().progress(move |share| seen.lock().unwrap().push(share)).run(&evaluator).unwrap();
    let shares = shares.lock().unwrap();
    assert!([0.25, 0.5, 0.75].iter().all(|share| shares.contains(share)));
    assert_eq!((shares.last(), fs::read_dir(&folder).unwrap().count()), (Some(&1.0), 4));
}

#[test]
fn notes_tell_what_may_not_be_meant() {
    let plan = wall().plan("a.png").unwrap();
    let [Note::MainOutputOnly { main, others, .. }] = plan.notes() else { panic!("no note") };
    assert_eq!((&**main, others.len()), ("albedo", 3));
    assert!(wall().plan(Destination::Here).unwrap().notes().is_empty());
    let still = Job::new(&parse("Perlin")).frames(2).plan(Destination::Here).unwrap();
    assert!(matches!(still.notes(), [Note::FramesAlike]));
    assert_eq!(names(still.paths()), ["graph_0000.png", "graph_0001.png"]);
}

#[test]
fn each_refusal_has_its_type() {
    macro_rules! refuses {
        ($job:expr, $to:expr, $error:pat) => {
            let error = $job.plan($to).unwrap_err();
            assert!(matches!(error, $error), "{error:?}");
        };
    }
    use JobError::*;
    let stream = || Destination::Stream(Box::new(std::io::sink()));
    let of = |text| Job::new(&parse(text));
    refuses!(of(r#"Perlin(scale: "4 - 8 * $time")"#).frames(4), "a.gif", Graph { frame: 2, .. });
    let grows = of(r#"Graph(size: "8 + 8 * $time", outputs: {"out": 1})"#);
    refuses!(grows.frames(2), "a.gif", SizeChanges { frame: 1, .. });
    refuses!(wall().output("albeto"), "a.png", Render(RenderError::Unknown { .. }));
    refuses!(of("Perlin").target(Target::Unity), "a/", Material(MaterialError::NoMaps));
    let tga = wall().target(Target::Gltf).format(FileFormat::Tga);
    refuses!(tga, "a/", Material(MaterialError::Unusable(_)));
    refuses!(wall().tiles(25, 1), "a.png", TooManyTiles { .. });
    refuses!(wall(), "{ouput}.png", UnknownPlaceholder { .. });
    refuses!(wall(), "{row}.png", IdlePlaceholder { name: "row", needs: "tiles", .. });
    refuses!(wall().name("../up"), "a/", UnfitName { .. });
    refuses!(wall().target(Target::Godot), stream(), TargetInOneFile);
    refuses!(wall().seeds(1..=2), stream(), BatchInStream);
    refuses!(wall().frames(2), stream(), FramesInStream);
    refuses!(wall().frames(2).fps(9), "a.png", IdleFps);
    refuses!(wall().output("moss").output("height"), stream(), Clash { .. });
    refuses!(wall().format(FileFormat::Exr), "a.png", Misnamed { .. });
    refuses!(wall().encoding(|_, _| Ok(png())), "a.exr", Misnamed { .. });
    refuses!(wall(), "a.xyz", Encoding(_));
    refuses!(wall(), "a.r16", Unfit { .. });
    for job in [
        wall().frames(0),
        wall().frames(Job::MOST_FRAMES + 1),
        wall().frames(2).target(Target::Unity),
        wall().fps(9),
        wall().tiles(0, 3),
        wall().seeds(0..=u64::MAX),
        wall().seeds(std::ops::RangeInclusive::new(3, 1)),
    ] {
        refuses!(job, "a/", Unsuitable(_));
    }
}

#[test]
fn no_job_overwrites_an_input_or_the_file_of_another() {
    let folder = tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    texgraph::save(&speckled(Format::Gray, 4, 4), at("in.png")).unwrap();
    fs::write(at("edit.ron"), r#"Invert(input: Image(path: "in.png"))"#).unwrap();
    let edit = Job::new(&texgraph::load(at("edit.ron")).unwrap()).format(FileFormat::Png);
    for input in ["new/../in.png", "edit.ron"] {
        assert!(matches!(edit.plan(at(input)), Err(JobError::Overwrite { .. })), "{input}");
    }

    let mut claims = Claims::default();
    assert!(wall().plan_among(at("in.png"), &mut claims).is_ok());
    let again = wall().plan_among(at("./in.png"), &mut claims);
    assert!(matches!(again, Err(JobError::Clash { .. })));
    let reader = edit.plan_among(at("out.png"), &mut claims);
    assert!(matches!(reader, Err(JobError::Overwrite { .. })));
}

#[test]
fn a_cancelled_run_tells_what_it_finished_and_leaves_nothing_else() {
    let (folder, cancel, mut told) = (tempdir().unwrap(), Cancel::default(), Vec::new());
    let plan = wall().output("height").frames(9).plan(folder.path().join("a.png")).unwrap();
    let result = plan.cancel(&cancel).run_observed(&Evaluator::default(), |event| match event {
        Event::Rendered { frame: 1, .. } => cancel.cancel(),
        Event::Wrote { paths, .. } => told = names(paths),
        _ => {}
    });
    assert!(matches!(result, Err(JobError::Render(RenderError::Cancelled))));
    assert_eq!(told, ["a_0000.png", "a_0001.png"]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}
