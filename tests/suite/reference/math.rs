//! Our own elementary functions.

use texgraph::node::math::*;

fn sweep(from: f32, to: f32) -> impl Iterator<Item = f32> {
    (0..=20_000).map(move |step| from + (to - from) * step as f32 / 20_000.0)
}

#[test]
fn angles_match_the_platform_s() {
    for turns in sweep(-3.0, 3.0) {
        let (sin, cos) = sin_cos_turns(turns);
        let exact = f64::sin_cos(f64::from(turns) * std::f64::consts::TAU);
        assert!((f64::from(sin) - exact.0).abs() < 2e-7, "sin {turns}");
        assert!((f64::from(cos) - exact.1).abs() < 2e-7, "cos {turns}");
        if sin != 0.0 {
            let exact = f64::atan2(sin.into(), cos.into());
            assert!((f64::from(atan2(sin, cos)) - exact).abs() < 5e-7, "atan2 {turns}");
        }
        let [x, y] = direction(f64::from(turns) * 360.0);
        assert!((x - exact.1).abs() + (y - exact.0).abs() < 1e-13, "direction {turns}");
    }
}

#[test]
fn powers_match_the_platform_s() {
    for power in sweep(-100.0, 100.0) {
        let value = exp2(power);
        assert!((f64::from(value) / f64::exp2(power.into()) - 1.0).abs() < 3e-7, "{power}");
        let exact = f64::log2(value.into());
        assert!((f64::from(log2(value)) - exact).abs() < 2e-7 * (1.0 + exact.abs()), "{power}");
    }
    assert_eq!([pow(1.0, 2.4), pow(0.0, 2.4), pow(4.0, 0.5)], [1.0, 0.0, 2.0]);
}
