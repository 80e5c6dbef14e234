use std::collections::HashSet;

use texgraph::Texture;

use super::{WRAPPED_AXES, apart};
use crate::reference::sampling::*;
use crate::support::*;

/// The pixels of each island, found by walking from pixel to pixel.
fn islands(mask: &Texture, wrap: [bool; 2]) -> Vec<Vec<(usize, usize)>> {
    let (mut seen, mut islands) = (HashSet::new(), Vec::new());
    let edges = wrap.map(|wraps| if wraps { "Wrap" } else { "Clamp" });
    for start in pixels(mask) {
        let (mut island, mut stack) = (Vec::new(), vec![start]);
        while let Some((x, y)) = stack.pop() {
            if gray(mask, x, y) > 0.5 && seen.insert((x, y)) {
                island.push((x, y));
                stack.extend([(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(right, down)| {
                    let x = beyond(edges[0], x as i64 + right, mask.width() as i64);
                    let y = beyond(edges[1], y as i64 + down, mask.height() as i64);
                    (x.unwrap() as usize, y.unwrap() as usize)
                }));
            }
        }
        islands.extend((!island.is_empty()).then_some(island));
    }
    islands
}

#[test]
fn flood_fill_finds_the_islands_that_walking_does() {
    for (name, wrap) in WRAPPED_AXES {
        let [mask, ids, sizes] =
            ["White", "FloodFill(input: White)", "FloodFill(input: White, output: Size)"]
                .map(|tree| render(&wrapped(tree, name), 53, 31));
        let (islands, mut values) = (islands(&mask, wrap), HashSet::new());
        for island in &islands {
            let (id, size) =
                (gray(&ids, island[0].0, island[0].1), (island.len() as f64).sqrt() / 53.0);
            assert!(id > 0.0 && values.insert(id.to_bits()), "{name}");
            assert!(
                island
                    .iter()
                    .all(|&(x, y)| gray(&ids, x, y) == id
                        && (gray(&sizes, x, y) - size).abs() < 1e-6)
            );
        }
        assert!(pixels(&mask).all(|(x, y)| (gray(&mask, x, y) > 0.5) == (gray(&ids, x, y) > 0.0)));
    }
}

#[test]
fn gaps_go_to_the_nearest_island() {
    for (name, wrap) in WRAPPED_AXES {
        let [bare, filled] = [false, true].map(|fill| {
            let tree = format!("FloodFill(input: White, threshold: 0.98, fill_gaps: {fill})");
            render(&wrapped(&tree, name), 45, 38)
        });
        let land: Vec<_> = pixels(&bare).filter(|&(x, y)| gray(&bare, x, y) > 0.0).collect();
        for (x, y) in pixels(&bare) {
            let nearest = |only: Option<f64>| {
                let land =
                    land.iter().filter(|&&(x, y)| only.is_none_or(|id| gray(&bare, x, y) == id));
                land.map(|&(i, j)| apart(&bare, wrap, [i as f64, j as f64], [x as f64, y as f64]))
                    .fold(f64::MAX, f64::min)
            };
            assert!(
                nearest(Some(gray(&filled, x, y))) < nearest(None) + 1e-9,
                "{name}: ({x}, {y})"
            );
        }
    }
}

#[test]
fn islands_keep_their_values_at_another_size() {
    let tree =
        "FloodFill(input: Bricks(scale: 6, ratio: 2, uneven: 0.5, output: Mask), fill_gaps: true)";
    let values = |size| {
        render(tree, size, size).samples().iter().map(|id| id.to_bits()).collect::<HashSet<_>>()
    };
    let (small, large) = (values(250), values(900));
    assert_eq!((small.len(), large.len()), (72, 72));
    assert!(small.intersection(&large).count() >= 69);
}

#[test]
fn an_island_cut_by_the_border_has_one_uv() {
    let [found, own] = [
        "FloodFill(input: Bricks(.., output: Mask), output: Uv, fill_gaps: true)",
        "Bricks(.., output: Uv)",
    ]
    .map(|tree| render(&tree.replace("..", "scale: (4, 4), mortar: 0.025, corner: 0"), 80, 80));
    assert_matches("uv", &found, 1e-5, |x, y| {
        [0, 1].map(|axis| ((rgba(&own, x, y)[axis] * 20.0 - 1.0) / 18.0).clamp(0.0, 1.0))
    });
}
