//! How many cells a pattern has.

use std::ops::RangeInclusive;

use super::{FieldType, Kind, Value};
use crate::Frame;
use crate::problem::Problem;

/// Cells across the width, and perhaps down the height.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scale {
    /// Cells across.
    pub across: f64,
    /// Cells down, if they were given.
    pub down: Option<f64>,
}

impl Scale {
    /// Cells across and down, for square cells. A wrapped axis needs a whole number, and any other
    /// is a problem with the setting called `scale`.
    pub fn cells(self, frame: Frame) -> Result<[f64; 2], Problem> {
        self.cells_shaped(frame, 1.0, 1.0)
    }

    /// The same for rows that are ideally `row_height` cell widths tall and that repeat every
    /// `row_period` rows.
    pub fn cells_shaped(
        self,
        frame: Frame,
        row_height: f64,
        row_period: f64,
    ) -> Result<[f64; 2], Problem> {
        let across = whole(self.across, frame.wrap[0], 1.0)?;
        let ideal = across * frame.aspect() / row_height;
        let down = match self.down {
            Some(down) => whole(down, frame.wrap[1], row_period)?,
            None if frame.wrap[1] => Self::nearest_multiple(ideal, row_period),
            None => ideal,
        };
        Ok([across, down])
    }

    /// The positive multiple of `step` that is nearest to `count` by ratio.
    pub fn nearest_multiple(count: f64, step: f64) -> f64 {
        let below = (count / step).floor() * step;
        if count * count < below * (below + step) { below } else { below + step }
    }

    /// `count` as a multiple of `step`, or else the refusal of `setting`, with `message`.
    pub fn tiling(
        count: f64,
        step: f64,
        setting: &'static str,
        message: impl FnOnce() -> String,
    ) -> Result<f64, Problem> {
        let nearest = Self::nearest_multiple(count, step);
        // Arithmetic such as "0.1 * 30" misses a whole number by a rounding error.
        if (count - nearest).abs() < 1e-9 {
            return Ok(nearest);
        }
        Err(Problem::new(setting, message())
            .help(format!("use {nearest}, or give the graph `wrap: None`")))
    }
}

fn whole(count: f64, wraps: bool, step: f64) -> Result<f64, Problem> {
    if !wraps {
        return Ok(count);
    }
    Scale::tiling(count, step, "scale", || {
        let wanted =
            if step == 1.0 { "whole number".into() } else { format!("multiple of {step}") };
        format!("{count} cells cannot tile: a wrapped axis needs a {wanted}")
    })
}

impl FieldType for Scale {
    type Class = Self;
    const RANGE: RangeInclusive<f64> = 0.001..=65_536.0;

    fn kind() -> Kind {
        Kind::Scale
    }

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Number(across) = value {
            return Some(Self { across, down: None });
        }
        <(f64, f64)>::from_value(value).map(|(across, down)| Self { across, down: Some(down) })
    }
}
