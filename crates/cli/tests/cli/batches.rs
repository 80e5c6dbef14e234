//! Seeds, tiles, shards, bands, the cache folder and `--watch`.

use std::fs;
use std::io::{BufRead, BufReader};

use crate::support::Folder;

const RELIEF: &str = "NormalMap(input: Blur(input: Fractal, sigma: 0.02))";
const COSTLY: &str = "Invert(input: Julia(iterations: 2000))";

#[test]
fn each_seed_gets_its_file() {
    let folder = Folder::with(&[("a.ron", "White")]);
    folder.ok("render a.ron --size 8 --seeds 4..6 -o out/");
    folder.ok("render a.ron --size 8 --seed 6 -o six.png");
    assert_eq!(folder.list("out"), ["a_out_4.png", "a_out_5.png", "a_out_6.png"]);
    assert_eq!(folder.read("out/a_out_6.png"), folder.read("six.png"));
    assert_ne!(folder.read("out/a_out_5.png"), folder.read("six.png"));
}

#[test]
fn tiles_join_to_one_render_and_share_what_needs_the_whole_frame() {
    let folder = Folder::with(&[("a.ron", "Invert(input: Normalize(input: Fractal))")]);
    folder.ok("render a.ron --size 50x21 -o whole.png --depth 16");
    let json = folder
        .ok("render a.ron --size 50x21 --tiles 3x2 -o {row}-{column}.png --depth 16 --json")
        .json();
    let mut joined: Vec<u16> = Vec::new();
    for row in 0..2 {
        let tiles = [0, 1, 2].map(|column| folder.picture(&format!("{row}-{column}.png")));
        for y in 0..tiles[0].size.1 as usize {
            joined.extend(
                tiles
                    .iter()
                    .flat_map(|tile| tile.samples.chunks(tile.size.0 as usize).nth(y).unwrap()),
            );
        }
    }
    assert_eq!(joined, folder.picture("whole.png").samples);
    assert_eq!(json["cache"]["ran"], 2 + 6);
}

#[test]
fn shards_do_each_job_once() {
    let folder = Folder::with(&[("a.ron", "Perlin"), ("bad.ron", "Perln"), ("b.ron", "White")]);
    let mut written = Vec::new();
    for (shard, code) in [(1, 2), (2, 2), (3, 0), (4, 0)] {
        folder.exits(
            code,
            &format!(
                "render a.ron bad.ron b.ron --size 4 --seeds 1..2 --shard {shard}/4 -o {shard}/"
            ),
        );
        written.push(folder.list(&shard.to_string()));
    }
    assert_eq!(written, [["a_out_1.png"], ["a_out_2.png"], ["b_out_1.png"], ["b_out_2.png"]]);
    for (flags, fragment) in [
        ("--shard 0/2", "from 1 to N"),
        ("--shard 1/2 b.ron -o same.png", "both be written"),
        ("--seeds 3..1", "first and the last"),
        ("--seeds 0..99999999999", "limit"),
        ("--size 4 --tiles 5x1", "cannot be cut"),
        ("--tiles 2x2 -o -", "one file"),
        ("--memory 400", "with its unit"),
    ] {
        folder.refuses(&format!("render a.ron {flags}"), fragment);
    }
}

#[test]
fn a_small_budget_gives_the_same_file_in_bands() {
    let folder = Folder::with(&[("a.ron", RELIEF), ("whole.ron", "Normalize(input: White)")]);
    let peak = |flags: &str| {
        folder.ok(&format!("render a.ron --size 300x1500 --json {flags}")).json()["peak_bytes"]
            .as_u64()
    };
    assert!(
        peak("-o whole.png") > Some(5 << 20) && peak("-o bands.png --memory 2M") < Some(2 << 20)
    );
    assert_eq!(folder.read("bands.png"), folder.read("whole.png"));
    for flags in [
        "a.ron --memory 100K -o no.png",
        "a.ron --memory 2M -o no.webp",
        "whole.ron --memory 2M -o no.png",
    ] {
        folder.refuses(&format!("render {flags} --size 300x1500"), "past the memory limit");
    }
    assert_eq!(folder.list(""), ["a.ron", "bands.png", "whole.png", "whole.ron"]);
}

#[test]
fn every_format_streams_to_a_file_and_to_standard_output() {
    let folder = Folder::with(&[("a.ron", RELIEF)]);
    for format in ["tif", "exr", "jpg", "tga", "dds"] {
        let render =
            |flags| folder.ok(&format!("render a.ron --size 120x1001 --format {format} {flags}"));
        render("-o whole");
        render("-o bands --memory 1M");
        assert!(folder.read("bands") == folder.read("whole"), "{format}");
        assert!(render("-o - --memory 1M").stdout == folder.read("whole"), "{format}");
    }
}

#[test]
fn the_budget_counts_what_an_encoder_holds() {
    let folder = Folder::with(&[("a.ron", "Ramp")]);
    // A frame of floats takes 1 MiB, and a band far less.
    folder.ok("render a.ron --size 512 --memory 1100K -o a.dds");
    folder.ok("render a.ron --size 512 --memory 2M -o a.webp");
    for flags in
        ["512 -o no.webp", "512 -o no.gif", "400 --frames 2 -o no.apng", "256x32768 -o no.dds"]
    {
        folder.refuses(
            &format!("render a.ron --memory 1100K --size {flags}"),
            "past the memory limit",
        );
    }
    assert_eq!(folder.list(""), ["a.dds", "a.ron", "a.webp"]);
}

#[test]
fn the_cache_folder_serves_later_runs_and_is_never_trusted_blindly() {
    let folder = Folder::with(&[("a.ron", COSTLY), ("cache/notes.txt", "mine")]);
    let reused = |flags: &str| {
        folder.ok(&format!("render a.ron --size 32 --cache-dir cache --json {flags}")).json()["cache"]
            ["reused"]
            == 1
    };
    assert!(!reused("-o first.png") && reused("-o second.png"));
    assert_eq!(folder.read("first.png"), folder.read("second.png"));

    let entry = format!("cache/{}", folder.list("cache")[0]);
    let sound = folder.read(&entry);
    let mut flipped = sound.clone();
    flipped[100] ^= 1;
    for damaged in [&flipped[..], &sound[..sound.len() - 1], &[]] {
        folder.write(&entry, damaged);
        assert!(!reused("-o again.png"));
        assert_eq!(
            (folder.read("again.png"), folder.read(&entry)),
            (folder.read("first.png"), sound.clone())
        );
    }

    // Another key's entry, under this one's name.
    assert!(!reused("--seed 1"));
    let other = folder
        .list("cache")
        .into_iter()
        .find(|name| !entry.ends_with(name) && name != "notes.txt")
        .unwrap();
    fs::copy(folder.path(&format!("cache/{other}")), folder.path(&entry)).unwrap();
    assert!(!reused(""));

    folder.ok("render a.ron --size 32 --seeds 2..9 --cache-dir cache --cache-size 9K -o out/");
    assert_eq!((folder.list("cache").len(), folder.read("cache/notes.txt")), (3, b"mine".to_vec()));
}

#[test]
fn processes_share_a_cache_folder() {
    let folder = Folder::with(&[("a.ron", COSTLY)]);
    let run = |index| {
        folder
            .command(&format!(
                "render a.ron --size 48 --seeds 0..9 --cache-dir c --cache-size 40K -o {index}/"
            ))
            .spawn()
    };
    for child in [0, 1, 2].map(run) {
        let output = child.unwrap().wait_with_output().unwrap();
        assert!(
            output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("warning")
        );
    }
    for name in folder.list("0") {
        assert!(
            [1, 2].iter().all(|index| folder.read(&format!("{index}/{name}"))
                == folder.read(&format!("0/{name}")))
        );
    }
}

#[test]
fn watch_renders_again_after_each_change_and_outlives_errors() {
    let main =
        |amount: &str| format!(r#"Brightness(input: Use(path: "part.ron"), amount: {amount})"#);
    let folder = Folder::with(&[("a.ron", &main("0"))]);
    let mut child = folder.command("render a.ron --size 32 -o out.png --watch").spawn().unwrap();
    let (lines, received) = std::sync::mpsc::channel();
    let stderr = BufReader::new(child.stderr.take().unwrap());
    std::thread::spawn(move || {
        stderr.lines().map_while(Result::ok).try_for_each(|line| lines.send(line))
    });
    let says = |fragment: &str| {
        let mut next =
            std::iter::from_fn(|| received.recv_timeout(std::time::Duration::from_secs(60)).ok());
        next.any(|line| line.contains(fragment))
    };
    let save = |name: &str, text: &str| {
        folder.write("next", text);
        fs::rename(folder.path("next"), folder.path(name)).unwrap();
    };
    let mut seen = vec![says("cannot read part.ron")];
    save("part.ron", "Fractal");
    seen.push(says("3 nodes ran and 0 were reused"));
    let before = fs::read(folder.path("out.png")).ok();
    save("a.ron", &main("0.25"));
    seen.push(says("1 nodes ran and 2 were reused"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(seen, [true; 3]);
    assert_ne!(before, Some(folder.read("out.png")));
}
