//! Lengths on the WGS 84 ellipsoid.

use texgraph_node::api::math::sin_cos_turns;

use crate::elevation::Scale;

const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;
/// Cells any smaller are seldom metres.
const LARGEST_CELL_IN_DEGREES: f64 = 0.05;

/// The metres that a cell of degrees spans, east and north.
pub(super) fn cell_at(latitude: f64, degrees: [f64; 2]) -> [f64; 2] {
    let (sin, cos) = sin_cos_turns((latitude / 360.0) as f32);
    let (sin, cos) = (f64::from(sin), f64::from(cos));
    let squeeze = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let east = RADIUS / squeeze.sqrt();
    let north = east * (1.0 - ECCENTRICITY_SQUARED) / squeeze;
    [east * cos * degrees[0].to_radians(), north * degrees[1].to_radians()]
}

/// The metres on the ground that a cell of Web Mercator spans, `north` of the equator on that map.
#[cfg(feature = "formats")]
pub(super) fn mercator_cell(north: f64, cell: [f64; 2]) -> [f64; 2] {
    let growth = texgraph_node::api::math::exp2((north / RADIUS * std::f64::consts::LOG2_E) as f32);
    let latitude = 2.0 * f64::from(growth).atan().to_degrees() - 90.0;
    let cos = 2.0 / f64::from(growth + 1.0 / growth);
    cell_at(latitude, [cell[0], cell[1] * cos].map(|side| (side / RADIUS).to_degrees()))
}

impl Scale {
    /// Takes a cell whose unit the file does not name, and the place of the grid's middle.
    pub(super) fn guess_cell(&mut self, cell: [f64; 2], [east, north]: [f64; 2]) {
        let is_on_globe = east.abs() <= 360.0 && north.abs() < 90.0;
        self.cell = Some(cell);
        if is_on_globe && cell[0].max(cell[1]) < LARGEST_CELL_IN_DEGREES {
            self.cell = Some(cell_at(north, cell));
            self.doubt =
                Some(format!("its cells of {} have no unit, and pass for degrees", cell[0]));
        }
    }
}
