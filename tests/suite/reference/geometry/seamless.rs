use texgraph::Texture;

use crate::support::*;

#[test]
fn a_photograph_is_made_to_tile_without_losing_contrast() {
    let photo = "Add(a: Multiply(a: Ramp(angle: 30), b: 0.3),
        b: Multiply(a: Transform(input: Perlin(scale: 40), angle: 20), b: 0.7))";
    let tree = format!("MakeSeamless(input: {photo})");
    assert_eq!([photo, &tree].map(|tree| tiles(&compile(tree, 64, 64))), [[false; 2], [true; 2]]);
    let (before, after) = (render(photo, 256, 256), render(&tree, 256, 256));
    // The mean step from one line to the next, which is both the seam and the local contrast.
    let step = |texture: &Texture, axis: usize, line: usize| {
        let at = |line: usize, along| match axis {
            0 => gray(texture, line % 256, along),
            _ => gray(texture, along, line % 256),
        };
        (0..256).map(|along| (at(line, along) - at(line + 1, along)).abs()).sum::<f64>() / 256.0
    };
    for axis in 0..2 {
        let usual = (0..255).map(|line| step(&before, axis, line)).sum::<f64>() / 255.0;
        assert!(step(&before, axis, 255) > 2.5 * usual);
        assert!(step(&after, axis, 255) < 1.3 * usual);
        for start in (0..256).step_by(16) {
            let found =
                (start..start + 16).map(|line| step(&after, axis, line)).sum::<f64>() / 16.0;
            // A cross-fade would fall to 0.71.
            assert!((0.88..1.12).contains(&(found / usual)), "{} at {start}", found / usual);
        }
    }
    let mut middle = pixels(&after).filter(|(x, y)| [x, y].iter().all(|v| (52..204).contains(*v)));
    assert!(middle.all(|(x, y)| after.pixel(x, y) == before.pixel(x, y)));
}
