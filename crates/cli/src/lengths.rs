//! The lengths that `mesh` takes, some with units.

use texgraph::mesh::Tolerance;

/// Each with its millimetres. One that ends another comes after it.
const UNITS: [(&str, f64); 6] =
    [("mm", 1.0), ("cm", 10.0), ("km", 1e6), ("m", 1000.0), ("in", 25.4), ("ft", 304.8)];

#[derive(Clone, Copy)]
pub struct Length {
    number: f64,
    /// In millimetres.
    unit: Option<f64>,
}

pub fn length(text: &str) -> Result<Length, String> {
    let with_unit = |&(name, unit): &(&str, f64)| Some((text.strip_suffix(name)?, Some(unit)));
    let (number, unit) = UNITS.iter().find_map(with_unit).unwrap_or((text, None));
    let wrong = |_| "write a number, alone or with mm, cm, m, km, in or ft".to_owned();
    Ok(Length { number: number.trim().parse().map_err(wrong)?, unit })
}

/// A size on a print, where a plain number is millimetres.
pub fn millimetres(text: &str) -> Result<f32, String> {
    length(text).map(|Length { number, unit }| (number * unit.unwrap_or(1.0)) as f32)
}

pub fn spacing(text: &str) -> Result<[f32; 2], String> {
    let (across, down) = text.split_once(',').unwrap_or((text, text));
    match [across, down].map(|side| side.trim().parse()) {
        [Ok(across), Ok(down)] => Ok([across, down]),
        _ => Err("write one number, or two as in 20,30".to_owned()),
    }
}

impl Length {
    /// The number, if it has no unit.
    pub fn plain(self) -> Option<f64> {
        self.unit.is_none().then_some(self.number)
    }

    /// Millimetres are measured on a print, if there is one, and all else on the land.
    pub fn tolerance(self, is_print: bool) -> Option<Tolerance> {
        Some(match self.unit? {
            1.0 if is_print => Tolerance::Mesh(self.number),
            unit => Tolerance::Land(self.number * (unit / 1000.0)),
        })
    }
}
