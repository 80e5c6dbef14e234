//! Per-pixel arithmetic that vectorises and gives the same bits everywhere.
//!
//! The functions are accurate to a few units in the last place. Work done once a node, in `f64`,
//! uses `libm` instead.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2, TAU};

/// The smaller value; `b` if they tie or either is NaN.
#[inline(always)]
pub fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The larger value; `b` if they tie or either is NaN.
#[inline(always)]
pub fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// `value` held to `low..=high`. NaN gives `low`.
#[inline(always)]
pub fn clamp(value: f32, low: f32, high: f32) -> f32 {
    min(max(value, low), high)
}

/// `value` held to 0..=1.
#[inline(always)]
pub fn saturate(value: f32) -> f32 {
    clamp(value, 0.0, 1.0)
}

/// Exactly `a` at `t = 0` and exactly `b` at `t = 1`.
#[inline(always)]
pub fn lerp(a: f32, b: f32, t: f32) -> f32 {
    if t == 1.0 { b } else { a + (b - a) * t }
}

/// `a / b`, or 0 when `b` is 0.
#[inline(always)]
pub fn divide(a: f32, b: f32) -> f32 {
    if b == 0.0 { 0.0 } else { a / b }
}

/// The length of a vector.
#[inline(always)]
pub fn length(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

/// The cubic ease from 0 to 1, for `t` in 0..=1.
#[inline(always)]
pub fn smoothstep(t: f32) -> f32 {
    t * t * (3.0 - 2.0 * t)
}

/// The quintic ease from 0 to 1, for `t` in 0..=1.
#[inline(always)]
pub fn fade(t: f32) -> f32 {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}

/// The nearest integer, ties to even, for `|value|` below 2^22. Unlike `as`, this vectorises.
#[inline(always)]
pub fn to_int(value: f32) -> i32 {
    // Adding 1.5 * 2^23 leaves the rounded value in the low bits.
    const SHIFT: f32 = 12_582_912.0;
    (value + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i32
}

/// A polynomial with its coefficients from the highest power down.
#[inline(always)]
fn polynomial<const N: usize>(x: f32, coefficients: [f32; N]) -> f32 {
    let mut sum = coefficients[0];
    for coefficient in &coefficients[1..] {
        sum = sum * x + coefficient;
    }
    sum
}

/// The sine and cosine of an angle in whole turns.
#[inline(always)]
pub fn sin_cos_turns(turns: f32) -> (f32, f32) {
    let turns = turns - turns.round_ties_even();
    let quadrant = to_int(turns * 4.0);
    let x = (turns - quadrant as f32 * 0.25) * TAU;
    let sin = x * polynomial(x * x, [1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0]);
    let cos = polynomial(x * x, [1.0 / 40_320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0]);
    let (sin, cos) = if quadrant & 1 == 0 { (sin, cos) } else { (cos, -sin) };
    if quadrant & 2 == 0 { (sin, cos) } else { (-sin, -cos) }
}

/// The angle of the vector (`x`, `y`) in radians, in -π..=π. The zero vector gives 0.
#[inline(always)]
pub fn atan2(y: f32, x: f32) -> f32 {
    let ratio = divide(min(x.abs(), y.abs()), max(x.abs(), y.abs()));
    let (t, base) = if ratio > SQRT_2 - 1.0 {
        ((ratio - 1.0) / (ratio + 1.0), FRAC_PI_4)
    } else {
        (ratio, 0.0)
    };
    let series =
        [-1.0 / 15.0, 1.0 / 13.0, -1.0 / 11.0, 1.0 / 9.0, -1.0 / 7.0, 0.2, -1.0 / 3.0, 1.0];
    let angle = base + t * polynomial(t * t, series);
    let angle = if y.abs() > x.abs() { FRAC_PI_2 - angle } else { angle };
    let angle = if x < 0.0 { PI - angle } else { angle };
    if y < 0.0 { -angle } else { angle }
}

/// The base-2 logarithm. Values below the smallest normal number count as that number.
#[inline(always)]
pub fn log2(value: f32) -> f32 {
    let bits = max(value, f32::MIN_POSITIVE).to_bits() as i32;
    // Splitting at sqrt(1/2) centres the mantissa on 1, where the series converges fastest.
    let exponent = bits.wrapping_sub(FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa = f32::from_bits(bits.wrapping_sub(exponent << 23) as u32);
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let series = polynomial(s * s, [1.0 / 9.0, 1.0 / 7.0, 0.2, 1.0 / 3.0, 1.0]);
    exponent as f32 + s * series * (2.0 * LOG2_E)
}

/// Two to a power, which is held to -126..=127.
#[inline(always)]
pub fn exp2(power: f32) -> f32 {
    let power = clamp(power, -126.0, 127.0);
    let whole = to_int(power);
    let x = (power - whole as f32) * LN_2;
    let series = [1.0 / 5040.0, 1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    polynomial(x, series) * f32::from_bits((whole.wrapping_add(127) << 23) as u32)
}

/// `base` to a power; 0 when `base` is not positive.
#[inline(always)]
pub fn pow(base: f32, power: f32) -> f32 {
    if base > 0.0 { exp2(log2(base) * power) } else { 0.0 }
}

/// The unit vector at an angle in degrees clockwise from the right. Right angles are exact.
pub fn direction(degrees: f64) -> [f64; 2] {
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = libm::sincos((degrees - quarters * 90.0).to_radians());
    [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][quarters.rem_euclid(4.0) as usize % 4]
}
