//! The operations on single numbers that every formula comes down to.

use std::f32::consts::TAU;

use crate::prelude::*;

macro_rules! operations {
    ($($name:ident($($operand:ident),+) $(costs $cost:literal)? => $formula:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($name,)*
        }

        impl Op {
            /// Roughly nanoseconds a pixel.
            pub fn cost(self) -> f32 {
                match self {
                    $(Self::$name => 0.05 $(+ $cost)?,)*
                }
            }

            /// Operands beyond those that it takes are ignored.
            pub fn run(self, simd: Simd, operands: [&[f32]; 3], out: &mut [f32]) {
                let mut operands = operands.into_iter();
                match self {
                    $(Self::$name => {
                        $(let $operand = operands.next().unwrap_or_default();)+
                        per_pixel!(simd, [$($operand),+], [out], |[$($operand),+]| [$formula]);
                    })*
                }
            }
        }
    };
}

operations! {
    Add(a, b) => a + b;
    Subtract(a, b) => a - b;
    Multiply(a, b) => a * b;
    Divide(a, b) costs 0.1 => math::divide(a, b);
    Min(a, b) => min(a, b);
    Max(a, b) => max(a, b);
    Less(a, b) => truth(a < b);
    LessOrEqual(a, b) => truth(a <= b);
    Equal(a, b) => truth(a == b);
    Select(test, a, b) => if test == 0.0 { b } else { a };
    Mix(a, b, t) => lerp(a, b, t);
    Smooth(t) => math::smoothstep(saturate(t));
    Abs(a) => a.abs();
    Floor(a) => a.floor();
    Trunc(a) => a.trunc();
    Sqrt(a) costs 0.1 => max(a, 0.0).sqrt();
    Exp2(a) costs 0.2 => math::exp2(a);
    Log2(a) costs 0.2 => math::log2(a);
    Power(a, b) costs 0.6 => power(a, b);
    Sin(a) costs 0.3 => math::sin_cos_turns(a / TAU).0;
    Cos(a) costs 0.3 => math::sin_cos_turns(a / TAU).1;
    Atan2(y, x) costs 0.5 => math::atan2(y, x);
    Random(a, b, salt) costs 0.2 => {
        random::unit(random::derive(random::derive(random::derive(bits(salt), bits(b)), bits(a)), 0))
    };
}

#[inline(always)]
fn truth(holds: bool) -> f32 {
    if holds { 1.0 } else { 0.0 }
}

/// A negative base has a power only if that is a whole number.
#[inline(always)]
fn power(base: f32, exponent: f32) -> f32 {
    let size = if exponent == 0.0 { 1.0 } else { math::pow(base.abs(), exponent) };
    let halves = exponent * 0.5;
    let signed = if halves == halves.floor() { size } else { -size };
    let negative = if exponent == exponent.floor() { signed } else { 0.0 };
    if base < 0.0 { negative } else { size }
}

/// The same for both zeros and for every NaN, whose bits differ between processors.
#[inline(always)]
fn bits(value: f32) -> u32 {
    if value.abs() > 0.0 { value.to_bits() } else { 0 }
}
