//! The `kernel` setting of a convolution.

use super::sums::Tap;
use crate::prelude::*;

/// An odd number of rows of one odd length.
pub struct Weights {
    /// How far they reach from the middle, across and down.
    pub radius: [usize; 2],
    /// For the pixels around, row after row. A convolution reads its kernel backwards.
    pub values: Vec<f64>,
}

impl Weights {
    pub fn new(kernel: &[Vec<f64>]) -> Result<Self, Problem> {
        let (width, height) = (kernel[0].len(), kernel.len());
        if let Some(row) = kernel.iter().position(|row| row.len() != width) {
            let found = kernel[row].len();
            let message = format!("row {} has {found} weights, but row 1 has {width}", row + 1);
            return Err(Problem::new("kernel", message));
        }
        if width % 2 == 0 || height % 2 == 0 {
            let message = format!("it is {width} x {height}, but both sides must be odd");
            return Err(Problem::new("kernel", message).help("add a row or a column of zeros"));
        }
        let values = kernel.iter().flatten().rev().copied().collect();
        Ok(Self { radius: [width / 2, height / 2], values })
    }

    /// The sum without the signs.
    pub fn magnitude(&self) -> f64 {
        self.values.iter().map(|weight| weight.abs()).sum()
    }

    /// The sum, to divide by. If it is 0, the fault is that of `field`.
    pub fn divisor(&self, field: &'static str) -> Result<f64, Problem> {
        let sum: f64 = self.values.iter().sum();
        if sum.abs() <= 1e-9 * self.magnitude() {
            let message = "the weights sum to 0, so they cannot be scaled to sum to 1";
            return Err(Problem::new(field, message));
        }
        Ok(sum)
    }
}

/// The weights that are not 0, each with its offset among samples whose rows are `stride` apart.
pub fn taps(weights: &[f32], radius: [usize; 2], stride: usize) -> Vec<Tap> {
    let width = 2 * radius[0] + 1;
    let offsets = (0..).map(|index| index / width * stride + index % width);
    offsets.zip(weights.iter().copied()).filter(|&(_, weight)| weight != 0.0).collect()
}
