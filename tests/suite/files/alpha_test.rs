//! Alpha in a DDS: its ends stay exact, and mipmaps keep their coverage.

use texgraph::{Blocks, FileFormat};

use super::writing::dds_levels;
use super::*;
use crate::support::*;

fn dds(blocks: Blocks) -> Encoding {
    Encoding::new(FileFormat::Dds).blocks(blocks).unwrap()
}

fn alphas(rgba: &[u8]) -> impl Iterator<Item = u8> {
    rgba.iter().skip(3).step_by(4).copied()
}

fn bytes(texture: &Texture) -> Vec<u8> {
    let mut rgba = vec![0; 4 * texture.width() * texture.height()];
    texgraph::to_rgba8(texture, &mut rgba).unwrap();
    rgba
}

#[test]
fn clear_and_opaque_texels_stay_so_and_keep_their_colour() {
    let grain = r##"Colorize(input: White, stops: [(0, "#204010"), (1, "#e0f080")])"##;
    let soft = "Smoothstep(input: Perlin(scale: 5), from: 0.4, to: 0.6)";
    // The most that the colours may be off, as a root mean square.
    for (amount, most) in
        [("0", 4.0), ("1", 4.0), ("Threshold(input: White(seed: 1))", 9.0), (soft, 12.0)]
    {
        for (width, height) in [(16, 16), (37, 22)] {
            let picture =
                render(&format!("Opacity(input: {grain}, amount: {amount})"), width, height);
            for blocks in [Blocks::Bc7, Blocks::Bc3] {
                let (wanted, got) =
                    (bytes(&picture), dds_levels(dds(blocks), &picture).2.remove(0));
                for (wanted, got) in alphas(&wanted).zip(alphas(&got)) {
                    let allowed = if wanted == 0 || wanted == 255 { 0 } else { 48 };
                    assert!(
                        wanted.abs_diff(got) <= allowed,
                        "{blocks:?} {amount}: {got} for {wanted}"
                    );
                }
                let colors = wanted.iter().zip(&got).enumerate().filter(|(index, _)| index % 4 < 3);
                let squares: f64 =
                    colors.map(|(_, (a, b))| f64::from(a.abs_diff(*b)).powi(2)).sum();
                let error = (squares / (3 * width * height) as f64).sqrt();
                assert!(blocks != Blocks::Bc7 || error < most, "{amount}: {error}");
            }
        }
    }
    let opaque = dds_levels(dds(Blocks::Bc7), &speckled(Format::Rgb, 32, 32)).2;
    assert!(opaque.iter().all(|level| alphas(level).all(|alpha| alpha == 255)));
}

#[test]
fn each_mipmap_passes_the_cutoff_as_often_as_the_picture() {
    let stripes = r#"Expr(code: "fract(4 * x) < 0.25")"#;
    let leaves = "Smoothstep(input: Fractal(scale: 12), from: 0.5, to: 0.7)";
    for (amount, (width, height), cutoff) in [
        (stripes, (16, 16), 0.5),
        (leaves, (96, 70), 0.5),
        (leaves, (64, 64), 0.1),
        (leaves, (64, 64), 0.9),
    ] {
        let picture =
            render(&format!(r##"Opacity(input: "#4a8a30", amount: {amount})"##), width, height);
        let passing =
            |rgba: &[u8]| alphas(rgba).filter(|&alpha| f32::from(alpha) / 255.0 >= cutoff).count();
        let share = passing(&bytes(&picture)) as f64 / (width * height) as f64;
        assert!(amount != stripes || share == 0.25);
        for blocks in [Blocks::Bc7, Blocks::Bc3] {
            let keeps = |level: &Vec<u8>| {
                passing(level) == (share * (level.len() / 4) as f64).round() as usize
            };
            let kept = dds_levels(dds(blocks).alpha_cutoff(cutoff).unwrap(), &picture).2;
            assert!(kept.iter().all(keeps), "{blocks:?} at {cutoff}: {amount}");
            assert!(!dds_levels(dds(blocks), &picture).2.iter().all(keeps));
        }
    }
}

#[test]
fn a_cutoff_needs_mipmaps_with_alpha() {
    let plain = dds(Blocks::Bc7);
    assert!([0.0, 1.0, f32::NAN].iter().all(|&cutoff| plain.alpha_cutoff(cutoff).is_err()));
    assert!(Encoding::new(FileFormat::Png).alpha_cutoff(0.5).is_err());
    let cut = plain.alpha_cutoff(0.5).unwrap();
    assert!(cut.check(Format::Rgba, 8, 8).is_ok() && cut.check(Format::Rgb, 8, 8).is_err());
    assert!(cut.mipmaps(false).unwrap().check(Format::Rgba, 8, 8).is_err());
}
