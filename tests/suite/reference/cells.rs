//! Voronoi cells against brute force, and tilings against their geometry.

use std::collections::HashMap;

use texgraph::{Rect, Texture};

use crate::support::*;

type Point = [f64; 2];
type Metric = fn(Point, Point) -> f64;

const METRICS: [(&str, Metric); 3] = [
    ("Euclidean", |a, b| (a[0] - b[0]).hypot(a[1] - b[1])),
    ("Manhattan", |a, b| (a[0] - b[0]).abs() + (a[1] - b[1]).abs()),
    ("Chebyshev", |a, b| (a[0] - b[0]).abs().max((a[1] - b[1]).abs())),
];

fn repeated(sites: &[Point], period: Point) -> Vec<Point> {
    let shifts = (-2..=2)
        .flat_map(|y| (-2..=2).map(move |x| [f64::from(x) * period[0], f64::from(y) * period[1]]));
    shifts.flat_map(|[x, y]| sites.iter().map(move |site| [site[0] + x, site[1] + y])).collect()
}

/// The index of each site with its distance, nearest first.
fn ranked(sites: &[Point], point: Point, metric: Metric) -> Vec<(usize, f64)> {
    let mut ranked: Vec<_> = sites.iter().map(|&site| metric(site, point)).enumerate().collect();
    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    ranked
}

/// The sites of a grid in cell widths, read off its `Uv` where each cell comes nearest to its site.
fn grid_sites(settings: &str, (width, height): (usize, usize), cell: Point) -> Vec<Point> {
    let [ids, uvs] = ["Id", "Uv"]
        .map(|output| render(&format!("Voronoi({settings}, output: {output})"), width, height));
    let mut sites: HashMap<u32, (f64, Point)> = HashMap::new();
    for (x, y) in pixels(&ids) {
        let offset = [0, 1].map(|axis| 2.0 * rgba(&uvs, x, y)[axis] - 1.0);
        let site = [0, 1].map(|axis| ([x, y][axis] as f64 + 0.5) / cell[axis] - offset[axis]);
        let best = sites.entry(ids.pixel(x, y)[0].to_bits()).or_insert((f64::MAX, site));
        if offset[0].hypot(offset[1]) < best.0 {
            *best = (offset[0].hypot(offset[1]), site);
        }
    }
    sites.into_values().map(|(_, site)| site).collect()
}

#[test]
fn distances_equal_brute_force() {
    // Square cells, rows rounded to fit, and stretched cells.
    for (scale, size, cell, count) in [
        ("7", (84, 84), [12.0; 2], 49),
        ("5", (100, 50), [20.0; 2], 15),
        ("(3, 9)", (72, 72), [24.0, 8.0], 27),
    ] {
        for seed in 0..3 {
            let settings = format!("scale: {scale}, seed: {seed}");
            let sites = grid_sites(&settings, size, cell);
            assert_eq!(sites.len(), count, "{settings}");
            let sites = repeated(&sites, [size.0 as f64 / cell[0], size.1 as f64 / cell[1]]);
            for (name, metric) in METRICS {
                for (rank, output) in ["Distance", "Second"].into_iter().enumerate() {
                    let tree = format!("Voronoi({settings}, metric: {name}, output: {output})");
                    assert_matches(&tree, &render(&tree, size.0, size.1), 1e-5, |x, y| {
                        let point = [(x as f64 + 0.5) / cell[0], (y as f64 + 0.5) / cell[1]];
                        let nearest = sites.iter().map(|&site| metric(site, point));
                        [nearest.fold([f64::MAX; 2], |[a, b], d| [a.min(d), b.min(a.max(d))])[rank]]
                    });
                }
            }
        }
    }
}

/// How far `point` can move in any direction, on a picture stretched by `stretch`, and keep its cell.
fn room(sites: &[Point], point: Point, metric: Metric, stretch: f64) -> f64 {
    let near: Vec<Point> =
        ranked(sites, point, metric).iter().take(40).map(|&(index, _)| sites[index]).collect();
    let along = |degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let (mut inside, mut outside) = (0.0, 0.0);
        let is_own = |t: f64| {
            let moved = [point[0] + t * cos, point[1] + t * sin * stretch];
            near[1..].iter().all(|&site| metric(site, moved) >= metric(near[0], moved))
        };
        while is_own(outside) {
            (inside, outside) = (outside, outside + 0.02);
        }
        for _ in 0..16 {
            let middle = (inside + outside) / 2.0;
            *(if is_own(middle) { &mut inside } else { &mut outside }) = middle;
        }
        inside
    };
    (0..720).map(|step| along(f64::from(step) / 2.0)).fold(f64::MAX, f64::min)
}

#[test]
fn edges_are_the_true_distance_to_the_border() {
    for (scale, cell) in [("4", [16.0; 2]), ("(2, 8)", [32.0, 8.0])] {
        let settings = format!("scale: {scale}, seed: 5");
        let sites =
            repeated(&grid_sites(&settings, (64, 64), cell), [64.0 / cell[0], 64.0 / cell[1]]);
        for (name, metric) in METRICS {
            let edges =
                render(&format!("Voronoi({settings}, metric: {name}, output: Edges)"), 64, 64);
            for (x, y) in pixels(&edges).step_by(29) {
                let point = [(x as f64 + 0.5) / cell[0], (y as f64 + 0.5) / cell[1]];
                let (found, expected) =
                    (gray(&edges, x, y), room(&sites, point, metric, cell[0] / cell[1]));
                assert!(
                    (found - expected).abs() < 2e-3,
                    "{scale} {name} ({x}, {y}): {found}, not {expected}"
                );
            }
        }
    }
}

#[test]
fn given_points_keep_their_colours_and_measure_lengths() {
    let points = "points: [(0.1, 0.2), (0.83, 0.3), (0.457, 0.9)]";
    let sites = [[0.1, 0.1], [0.83, 0.15], [0.457, 0.45]];
    for (wrap, sites) in [("Both", repeated(&sites, [1.0, 0.5])), ("None", sites.to_vec())] {
        let draw =
            |rest: &str| render(&wrapped(&format!("Voronoi({points}, {rest})"), wrap), 120, 60);
        let distances = draw("output: Distance");
        let nearest = |x, y| ranked(&sites, center(&distances, x, y), METRICS[0].1)[0];
        assert_matches(wrap, &distances, 1e-6, |x, y| [nearest(x, y).1]);
        let colors = draw(r##"output: Color, antialias: false, colors: ["#f00", "#0f0", "#00f"]"##);
        assert_matches(wrap, &colors, 0.0, |x, y| {
            [0, 1, 2].map(|channel| f64::from(nearest(x, y).0 % 3 == channel))
        });
    }
}

#[test]
fn borders_between_colours_are_antialiased() {
    let tree =
        r##"Voronoi(points: [(0.2, 0.5), (0.825, 0.5)], colors: ["#000", "#fff"], output: Color)"##;
    // The border lies a quarter of the way into the eleventh pixel.
    let texture = render(&wrapped(tree, "None"), 20, 4);
    assert_matches(tree, &texture, 1e-5, |x, _| [(x as f64 - 9.25).clamp(0.0, 1.0)]);
}

fn id(texture: &Texture, x: usize, y: usize) -> u32 {
    texture.pixel(x, y)[0].to_bits()
}

#[test]
fn a_cell_cut_by_the_border_is_one_cell() {
    let patterns = [
        ("Voronoi(scale: 5", 25),
        ("Tiling(kind: Square, scale: 5", 25),
        ("Tiling(kind: Triangle, scale: 5", 60),
        ("Tiling(kind: Hexagon, scale: 5", 30),
        ("Tiling(kind: Octagon, scale: 5", 50),
    ];
    for (start, count) in patterns {
        // The seams run through the middle of this region.
        let draw = |output: &str| {
            region(
                &compile(&format!("{start}, antialias: false, output: {output})"), 120, 120),
                Rect::new(-60, -60, 120, 120),
            )
        };
        let [ids, colors, uvs] = ["Id", "Color", "Uv"].map(draw);
        let mut color_of = HashMap::new();
        for (x, y) in pixels(&ids) {
            assert_eq!(
                *color_of.entry(id(&ids, x, y)).or_insert(colors.pixel(x, y)),
                colors.pixel(x, y),
                "{start}"
            );
            for (nx, ny) in [((x + 1) % 120, y), (x, (y + 1) % 120)] {
                let step =
                    [0, 1].map(|axis| (rgba(&uvs, x, y)[axis] - rgba(&uvs, nx, ny)[axis]).abs());
                assert!(
                    id(&ids, x, y) != id(&ids, nx, ny) || step[0] + step[1] < 0.05,
                    "{start} ({x}, {y})"
                );
            }
        }
        assert_eq!(color_of.len(), count, "{start}");
    }
}

#[test]
fn neighbouring_tiles_differ_in_colour_at_every_scale() {
    let six = r##"colors: ["#100", "#200", "#300", "#400", "#500", "#600"],"##;
    for kind in ["Square", "Triangle", "Hexagon", "Octagon"] {
        for (scale, colors) in (2..=9).flat_map(|scale| [(scale, ""), (scale, six)]) {
            let start = format!("Tiling(kind: {kind}, scale: {scale}, {colors} antialias: false");
            let [ids, colors] = ["Id", "Color"]
                .map(|output| render(&format!("{start}, output: {output})"), 180, 180));
            let mut touching: HashMap<_, usize> = HashMap::new();
            for (x, y) in pixels(&ids) {
                for (nx, ny) in [((x + 1) % 180, y), (x, (y + 1) % 180)] {
                    if id(&ids, x, y) != id(&ids, nx, ny)
                        && colors.pixel(x, y) == colors.pixel(nx, ny)
                    {
                        *touching.entry((id(&ids, x, y), id(&ids, nx, ny))).or_default() += 1;
                    }
                }
            }
            // Tiles that meet at a corner alone may match.
            assert!(touching.values().all(|&pixels| pixels <= 2), "{start}");
        }
    }
}

#[test]
fn too_few_colours_to_go_round_is_a_warning() {
    let tiling = |scale: u32| {
        compile(&format!(r##"Tiling(scale: {scale}, colors: ["#000", "#fff"])"##), 60, 60)
    };
    assert!(tiling(5).warnings()[0].message.contains("need 3 colours"));
    assert!(tiling(6).warnings().is_empty());
}

#[test]
fn tile_edges_match_their_geometry() {
    let to_lines = |along: f64| (along - along.round()).abs();
    let squares = render("Tiling(scale: (4, 3), output: Edges)", 80, 90);
    assert_matches("squares", &squares, 1e-6, |x, y| {
        [to_lines((x as f64 + 0.5) / 20.0).min(to_lines((y as f64 + 0.5) / 30.0) * 1.5)]
    });
    let height = 0.75_f64.sqrt();
    let endless = |kind: &str| {
        render(&wrapped(&format!("Tiling(kind: {kind}, scale: 4, output: Edges)"), "None"), 80, 80)
    };
    let point = |x: usize, y: usize| [x, y].map(|pixel| (pixel as f64 + 0.5) / 20.0);
    assert_matches("triangles", &endless("Triangle"), 1e-5, |x, y| {
        let [x, row] = [point(x, y)[0], point(x, y)[1] / height];
        [to_lines(row).min(to_lines(x + row / 2.0 + 0.5)).min(to_lines(x - row / 2.0 + 0.5))
            * height]
    });
    assert_matches("hexagons", &endless("Hexagon"), 1e-5, |x, y| {
        let inside = |(column, row): (i32, i32)| {
            let dx = (point(x, y)[0] - f64::from(column) - 0.5 - 0.5 * f64::from(row & 1)).abs();
            let dy = (point(x, y)[1] - (f64::from(row) + 0.5) * height).abs();
            0.5 - dx.max(dx / 2.0 + dy * height)
        };
        [(-1..6)
            .flat_map(|row| (-1..5).map(move |column| (column, row)))
            .map(inside)
            .fold(0.0, f64::max)]
    });
    assert_matches("octagons", &endless("Octagon"), 1e-5, |x, y| {
        let [dx, dy] = point(x, y).map(|along| (along.fract() - 0.5).abs());
        let diagonal = 0.5 - (dx + dy) / 2.0_f64.sqrt();
        [if diagonal < 0.0 { -diagonal } else { diagonal.min(0.5 - dx.max(dy)) }]
    });
}
