//! Supersampling, padding, dithering and atlases, each against a naive reference.

use texgraph::export::{Destination, Event, Job};
use texgraph::{Depth, Evaluator, FileFormat, Options, Rect, Request};

use super::*;
use crate::support::*;

const SPRITE: &str = r##"Opacity(
    input: Colorize(input: Perlin(seed: 1, phase: "$time"), stops: [(0, "#f20"), (1, "#0cf")]),
    amount: Smoothstep(input: Perlin(scale: 3, phase: "$time"), from: 0.62, to: 0.7))"##;

fn job(text: &str, width: usize, height: usize) -> Job {
    Job::new(&parse(text)).options(Options::default().size(width, height))
}

/// The file, and the number of bands.
fn written(job: &Job, threads: usize, band_bytes: Option<usize>) -> (Vec<u8>, usize) {
    let (mut file, mut bands) = (Vec::new(), 0);
    let plan = job.plan(Destination::Stream(Box::new(&mut file))).unwrap().band_bytes(band_bytes);
    let count = |event: Event| bands += usize::from(matches!(event, Event::Rendered { .. }));
    plan.run_observed(&Evaluator::default().threads(threads).unwrap(), count).unwrap();
    (file, bands)
}

fn picture(job: &Job) -> Texture {
    decode(&written(job, 2, None).0, true).unwrap().texture().clone()
}

fn floats(job: Job) -> Texture {
    picture(&job.format(FileFormat::Tiff).encoding(|_, tiff| tiff.depth(Depth::ThirtyTwo)))
}

/// Each of the pixels that a reduced one stands for.
fn square(large: &Texture, factor: usize, x: usize, y: usize) -> Vec<[f64; 4]> {
    let pixel = |index| rgba(large, x * factor + index % factor, y * factor + index / factor);
    (0..factor * factor).map(pixel).collect()
}

fn sum(pixels: &[[f64; 4]], term: impl Fn(&[f64; 4]) -> f64) -> f64 {
    pixels.iter().map(term).sum()
}

#[test]
fn supersampling_weights_colour_by_alpha_and_keeps_normals_whole() {
    let large = render(SPRITE, 60, 33);
    assert_matches("colour", &floats(job(SPRITE, 20, 11).supersample(3)), 1e-6, |x, y| {
        let pixels = square(&large, 3, x, y);
        let alpha = sum(&pixels, |pixel| pixel[3]);
        let color = |c: usize| match alpha {
            0.0 => sum(&pixels, |pixel| pixel[c]) / 9.0,
            _ => sum(&pixels, |pixel| pixel[c] * pixel[3]) / alpha,
        };
        [color(0), color(1), color(2), alpha / 9.0]
    });

    let bumps = "NormalMap(input: Voronoi(scale: 9), height: 0.3)";
    let large = render(bumps, 48, 48);
    assert_matches("normals", &floats(job(bumps, 12, 12).supersample(4)), 1e-6, |x, y| {
        let mean = [0, 1, 2].map(|c| sum(&square(&large, 4, x, y), |pixel| pixel[c] - 0.5));
        let length = mean.iter().map(|part| part * part).sum::<f64>().sqrt();
        mean.map(|part| 0.5 + 0.5 * part / length)
    });
}

#[test]
fn supersampling_tames_a_strong_warp() {
    let warp = "DirectionalWarp(input: Waves(kind: Stripes, scale: 32), map: Perlin(scale: 6), amount: 0.6)";
    let large = render(warp, 2048, 2048);
    let error = |factor| {
        let small = floats(job(warp, 256, 256).supersample(factor));
        let miss =
            |(x, y)| gray(&small, x, y) - sum(&square(&large, 8, x, y), |pixel| pixel[0]) / 64.0;
        (pixels(&small).map(miss).map(|miss| miss * miss).sum::<f64>() / 65536.0).sqrt()
    };
    assert!(error(1) > 0.1 && error(4) < 0.035, "{} and {}", error(1), error(4));
}

#[test]
fn a_clear_pixel_takes_the_colour_of_a_nearest_that_shows() {
    let dots = r#"Opacity(input: Expr(code: "vec3(x, y, 0)", color: true), amount: Threshold(input: White, level: 0.98))"#;
    for (wrap, wraps) in
        [("Both", [true; 2]), ("X", [true, false]), ("Y", [false, true]), ("None", [false; 2])]
    {
        let (text, size) = (wrapped(dots, wrap), [31, 22]);
        let (plain, padded) = (render(&text, 31, 22), floats(job(&text, 31, 22).pad(true)));
        let shown: Vec<_> = pixels(&plain).filter(|&(x, y)| plain.pixel(x, y)[3] > 0.0).collect();
        assert!((3..40).contains(&shown.len()));
        for (x, y) in pixels(&plain) {
            let distance = |to: &(usize, usize)| -> usize {
                let apart = [x.abs_diff(to.0), y.abs_diff(to.1)];
                let short =
                    |a: usize| if wraps[a] { apart[a].min(size[a] - apart[a]) } else { apart[a] };
                short(0).pow(2) + short(1).pow(2)
            };
            let source =
                shown.iter().find(|at| plain.pixel(at.0, at.1)[..3] == padded.pixel(x, y)[..3]);
            assert_eq!(source.map(distance), shown.iter().map(distance).min(), "{wrap}: {x}, {y}");
            assert_eq!(padded.pixel(x, y)[3], plain.pixel(x, y)[3]);
        }
    }
}

#[test]
fn dithering_keeps_the_mean_between_levels_and_leaves_exact_levels() {
    for (depth, top) in [(Depth::Eight, 255.0), (Depth::Sixteen, 65535.0)] {
        for level in [0.0, 100.0, 100.25, 100.7, 201.0, top] {
            let job =
                job(&(level / top).to_string(), 8, 8).encoding(move |_, png| png.depth(depth));
            let dithered = picture(&job.dither(true));
            let levels = dithered.samples().iter().map(|&sample| (f64::from(sample) * top).round());
            assert!(levels.clone().all(|own| (own - level).abs() < 1.0), "{level}");
            assert!((levels.sum::<f64>() / 64.0 - level).abs() < 0.01, "{level}");
        }
    }
}

#[test]
fn a_dithered_gif_is_true_to_its_colours_from_a_distance() {
    let text = r#"Opacity(input: Expr(code: "vec3(x, y, x * y)", color: true), amount: Expr(code: "x > 0.01 || y > 0.01"))"#;
    let exact = render(text, 128, 128);
    let error = |dither| {
        let file = written(&job(text, 128, 128).format(FileFormat::Gif).dither(dither), 2, None).0;
        let mut options = gif::DecodeOptions::new();
        options.set_color_output(gif::ColorOutput::RGBA);
        let samples = options
            .read_info(&file[..])
            .unwrap()
            .read_next_frame()
            .unwrap()
            .unwrap()
            .buffer
            .to_vec();
        let got = texture(Format::Rgba, 128, 128, |x, y, c| {
            f32::from(samples[4 * (128 * y + x) + c]) / 255.0
        });
        assert!(!dither || got.planes().alpha() == exact.planes().alpha());
        let mean = |of: &Texture, index: usize| {
            sum(&square(of, 4, index % 32, index / 32 % 32), |pixel| pixel[index / 1024])
        };
        (0..3 * 1024).map(|index| (mean(&got, index) - mean(&exact, index)).abs()).sum::<f64>()
    };
    assert!(error(true) < 0.5 * error(false), "{} and {}", error(true), error(false));
}

#[test]
fn an_atlas_holds_each_frame_or_seed_in_reading_order() {
    let graph = parse(SPRITE);
    let cell =
        |options: Options| run(&graph.compile(&options.size(9, 50)).unwrap(), &Request::default());
    let frames = floats(job(SPRITE, 9, 50).frames(5).atlas(3, 3));
    let seeds = floats(job(SPRITE, 9, 50).seeds(4..=8).atlas(3, 3));
    assert_eq!([frames.width(), frames.height()], [27, 150]);
    for index in 0..9 {
        let (left, top) = (index % 3 * 9, index / 3 * 50);
        let cells = [
            Options::default().time(index as f64 / 5.0),
            Options::default().seed(4 + index as u64),
        ];
        for (atlas, options) in [&frames, &seeds].into_iter().zip(cells) {
            let cell =
                if index < 5 { cell(options) } else { texture(Format::Rgba, 9, 50, |_, _, _| 0.0) };
            assert!(is_part_of(&cell, atlas, left, top), "cell {index}");
        }
    }
}

#[test]
fn bands_and_threads_change_no_byte() {
    let sprite = || job(SPRITE, 10, 300).dither(true);
    for (job, frames) in [
        (sprite(), 1),
        (sprite().supersample(3), 1),
        (sprite().supersample(5).pad(true), 1),
        (sprite().supersample(3).frames(3).atlas(2, 2), 3),
        (sprite().seeds(1..=3).atlas(1, 3).pad(true), 3),
        (sprite().format(FileFormat::Dds).alpha_cutoff(0.4).supersample(2), 1),
        (sprite().format(FileFormat::Gif).supersample(2), 1),
    ] {
        let (whole, banded) = (written(&job, 1, None), written(&job, 3, Some(1)));
        assert!(whole.1 == frames && banded.1 > 3 * frames && whole.0 == banded.0, "{job:?}");
    }
}

#[test]
fn tiles_and_regions_are_parts_of_the_whole() {
    let (folder, evaluator) = (tempfile::tempdir().unwrap(), Evaluator::default());
    for (wrap, pad) in [("Both", true), ("None", true), ("Both", false)] {
        let job = job(&wrapped(SPRITE, wrap), 40, 24).supersample(3).dither(true).pad(pad);
        let whole = picture(&job);
        assert!(is_part_of(&picture(&job.clone().region(Rect::new(5, 3, 9, 20))), &whole, 5, 3));
        let beyond = picture(&job.clone().region(Rect::new(-35, 27, 9, 20)));
        assert_eq!(is_part_of(&beyond, &whole, 5, 3), wrap == "Both");
        let tiles =
            job.tiles(3, 1).plan(folder.path().join("a.png")).unwrap().run(&evaluator).unwrap();
        for (path, left) in tiles.iter().zip([0, 13, 26]) {
            assert!(is_part_of(load_image(path, true).unwrap().texture(), &whole, left, 0));
        }
    }
}
