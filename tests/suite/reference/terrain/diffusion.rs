use texgraph::Rect;

use crate::reference::sampling::{EDGES, beyond};
use crate::support::*;

const KERNELS: [&[&[f64]]; 6] = [
    &[&[1.0, 1.0, 1.0], &[1.0, 2.0, 1.0], &[1.0, 1.0, 1.0]],
    &[&[1.0, 5.0, 1.0], &[2.0, 0.0, 2.0], &[1.0, 5.0, 1.0]],
    &[&[0.0, 1.0, 4.0], &[2.0, 1.0, 0.0], &[7.0, -0.5, 3.0]],
    &[&[1.0, 0.0, 2.0, 0.0, 6.0], &[0.0, 3.0, 1.0, 1.0, 0.0], &[2.0, 0.0, 0.0, 5.0, 1.0]],
    &[&[3.0], &[0.0], &[1.0], &[1.0], &[0.0], &[0.0], &[2.0]],
    &[&[1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 4.0]],
];

/// The recurrence as it is written, on white noise over `rect`.
fn diffused(rect: Rect, kernel: &[&[f64]], alpha: f64, layers: usize, edge: &str) -> Vec<f64> {
    let white = region(&compile(&wrapped("White", "None"), 8, 8), rect);
    let (width, height) = (rect.width as i64, rect.height as i64);
    let total: f64 = kernel.concat().iter().sum();
    let mut heights: Vec<f64> = white.samples().iter().map(|&value| value.into()).collect();
    for _ in 0..layers {
        let at = |x, y| {
            Some(heights[(beyond(edge, y, height)? * width + beyond(edge, x, width)?) as usize])
        };
        let layer = |index: i64| {
            let mut sum = 0.0;
            for (j, row) in (-(kernel.len() as i64 / 2)..).zip(kernel) {
                for (i, weight) in (-(row.len() as i64 / 2)..).zip(*row) {
                    sum += weight * at(index % width - i, index / width - j).unwrap_or(0.0);
                }
            }
            (1.0 - alpha) * heights[index as usize] + alpha * sum / total
        };
        heights = (0..width * height).map(layer).collect();
    }
    heights
}

#[test]
fn diffuse_applies_its_edge_at_every_layer() {
    for kernel in KERNELS {
        for edge in EDGES {
            for (width, height, layers) in [(131, 9, 27), (7, 67, 14), (2, 1, 5)] {
                let tree = format!(
                    "Diffuse(input: White, alpha: 0.7, layers: {layers}, kernel: {kernel:?}, edge: {edge})"
                );
                let expected = diffused(Rect::new(0, 0, width, height), kernel, 0.7, layers, edge);
                assert_matches(&tree, &render(&tree, width, height), 2e-6, |x, y| {
                    [expected[y * width + x]]
                });
            }
        }
    }
}

#[test]
fn diffuse_reads_past_an_unwrapped_frame() {
    for kernel in &KERNELS[1..4] {
        let tree = format!("Diffuse(input: White, layers: 15, kernel: {kernel:?})");
        let expected = diffused(Rect::new(-30, -30, 80, 80), kernel, 0.5, 15, "Transparent");
        assert_matches(&tree, &render(&wrapped(&tree, "None"), 20, 20), 2e-6, |x, y| {
            [expected[(y + 30) * 80 + x + 30]]
        });
    }
}

#[test]
fn diffusion_noise_mixes_its_octaves_as_stated() {
    for curve in ["", "curve: Exp, gain: 3"] {
        let noise_at = |layers: u32| {
            let plain = format!("Diffuse(input: White(seed: 4), alpha: 0.6, layers: {layers})");
            let tree =
                if curve.is_empty() { plain } else { format!("Relief(input: {plain}, {curve})") };
            render(&tree, 40, 30)
        };
        let noise = |setting: &str| {
            render(&format!("DiffusionNoise(seed: 4, alpha: 0.6, {setting}, {curve})"), 40, 30)
        };
        assert!(noise("layers: 21") == noise_at(21));
        let octaves = [1, 2, 4, 8, 16, 32].map(noise_at);
        assert_matches(curve, &noise("octaves: 5"), 1e-6, |x, y| {
            let values = octaves.iter().map(|octave| gray(octave, x, y));
            [values.reduce(|sum, next| 0.6 * sum + 0.4 * next).unwrap()]
        });
    }
}
