use crate::support::*;

fn escape(mut z: (f64, f64), c: (f64, f64), iterations: u32) -> f64 {
    for count in 0..iterations {
        let size = z.0.hypot(z.1);
        if size >= 16.0 {
            return (f64::from(count) + 1.0 - (size.ln() / 16.0_f64.ln()).log2())
                / f64::from(iterations);
        }
        z = (z.0 * z.0 - z.1 * z.1 + c.0, 2.0 * z.0 * z.1 + c.1);
    }
    0.0
}

#[test]
fn escape_times_match() {
    let seahorse = (-0.743_643_887_037_151, 0.131_825_904_205_33);
    for (julia, center, span, iterations) in [
        (None, (-0.5, 0.3), 3.0, 101),
        (Some((-0.4, 0.6)), (0.1, 0.2), 3.0, 60),
        // A pixel here is far smaller than a step of `f32`.
        (None, seahorse, 1e-9, 3000),
    ] {
        let node = julia.map_or("Mandelbrot(".to_owned(), |c| format!("Julia(c: {c:?}, "));
        let tree = format!("{node}center: {center:?}, span: {span}, iterations: {iterations})");
        let texture = render(&tree, 90, 62);
        let is_wrong = |&(x, y): &(usize, usize)| {
            let z = (
                center.0 + (x as f64 - 44.5) * (span / 90.0),
                center.1 - (y as f64 - 30.5) * (span / 90.0),
            );
            let (found, expected) =
                (gray(&texture, x, y), escape(z, julia.unwrap_or(z), iterations));
            (found == 0.0) != (expected == 0.0) || (found - expected).abs() > 1e-3
        };
        // At the very edge of the set, any rounding changes the orbit.
        let wrong = pixels(&texture).filter(is_wrong).count();
        assert!(wrong <= 20 && spread(texture.samples()).1 > 0.02, "{tree}: {wrong} pixels differ");
    }
}

#[test]
fn samples_average_a_finer_render() {
    let (coarse, fine) = (render("Julia(samples: 2, tone: Log)", 32, 32), render("Julia", 64, 64));
    assert_matches("samples", &coarse, 1e-5, |x, y| {
        let toned = |index: usize| {
            (gray(&fine, 2 * x + index % 2, 2 * y + index / 2) * 256.0).ln_1p() / 257.0_f64.ln()
        };
        [(0..4).map(toned).sum::<f64>() / 4.0]
    });
}
