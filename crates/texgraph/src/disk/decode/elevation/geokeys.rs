//! What a GeoTIFF's tags say of its place and its units.

use std::fs::File;

use tiff::tags::Tag;

use super::super::Failure;
use super::super::tiff::Page;
use super::globe;
use crate::elevation::Survey;

const GDAL_METADATA: Tag = Tag::Unknown(42112);

const MODEL_TYPE: u64 = 1024;
const GEOGRAPHIC_SYSTEM: u64 = 2048;
const ANGULAR_UNITS: u64 = 2054;
const PROJECTED_SYSTEM: u64 = 3072;
const LINEAR_UNITS: u64 = 3076;
const LINEAR_UNIT_SIZE: u64 = 3077;
const VERTICAL_SYSTEM: u64 = 4096;
const VERTICAL_UNITS: u64 = 4099;

const FOOT: f64 = 0.3048;
const SURVEY_FOOT: f64 = 1200.0 / 3937.0;

pub(super) struct GeoKeys {
    /// Four numbers for each key: its id, the tag that holds it or 0, a count, and its value or
    /// where that is in the tag.
    directory: Vec<u64>,
    doubles: Vec<f64>,
    /// The names of its coordinate systems.
    citations: String,
    metadata: String,
    pixel_scale: Vec<f64>,
    tiepoints: Vec<f64>,
    matrix: Vec<f64>,
}

/// From a stored number to metres.
pub(super) struct Heights {
    pub factor: f64,
    pub offset: f64,
}

impl GeoKeys {
    pub fn of(page: &Page<File>) -> Result<Self, Failure> {
        let tags = &page.tags;
        let text = |tag| tags.bytes(tag).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(Self {
            directory: tags.integers(Tag::GeoKeyDirectoryTag)?,
            doubles: tags.reals(Tag::GeoDoubleParamsTag)?,
            citations: text(Tag::GeoAsciiParamsTag)?,
            metadata: text(GDAL_METADATA)?,
            pixel_scale: tags.reals(Tag::ModelPixelScaleTag)?,
            tiepoints: tags.reals(Tag::ModelTiepointTag)?,
            matrix: tags.reals(Tag::ModelTransformationTag)?,
        })
    }

    /// Whether the file has a place in the world, or states what its numbers measure.
    pub fn is_surveyed(&self) -> bool {
        self.axes().is_some()
            || !self.directory.is_empty()
            || ["scale", "offset", "unittype"].iter().any(|role| self.item(role).is_some())
    }

    fn entry(&self, key: u64) -> Option<&[u64; 4]> {
        self.directory.as_chunks().0.iter().skip(1).find(|entry| entry[0] == key)
    }

    fn code(&self, key: u64) -> Option<u64> {
        self.entry(key).filter(|entry| entry[1] == 0).map(|entry| entry[3])
    }

    /// What GDAL notes of the first band, as `<Item sample="0" role="scale">0.1</Item>`.
    fn item(&self, role: &str) -> Option<&str> {
        let role = format!("role=\"{role}\"");
        self.metadata.split("<Item").find_map(|item| {
            let (attributes, rest) = item.split_once('>')?;
            let is_it = attributes.contains(&role) && attributes.contains("sample=\"0\"");
            Some(rest.split('<').next()?.trim()).filter(|text| is_it && !text.is_empty())
        })
    }

    /// The steps to the next column and the next row, and the top left corner, as east and north.
    fn axes(&self) -> Option<[[f64; 2]; 3]> {
        match (&self.pixel_scale[..], &self.tiepoints[..], &self.matrix[..]) {
            (&[x, y, ..], &[column, row, _, east, north, ..], _) => {
                Some([[x, 0.0], [0.0, -y], [east - column * x, north + row * y]])
            }
            (_, _, &[a, b, _, east, c, d, _, north, ..]) => Some([[a, c], [b, d], [east, north]]),
            (&[x, y, ..], ..) => Some([[x, 0.0], [0.0, -y], [0.0; 2]]),
            _ => None,
        }
    }

    /// The metres in a unit of the map, if that is known.
    fn map_unit(&self) -> Option<f64> {
        let own = || self.doubles.get(self.entry(LINEAR_UNIT_SIZE)?[3] as usize).copied();
        // A system that is given by its code alone has its unit in its name.
        let name = self.citations.split(['+', '|']).next().unwrap_or_default();
        match self.code(LINEAR_UNITS) {
            Some(code) => unit_of_code(code).or_else(own),
            None if name.contains("(ftUS)") => Some(SURVEY_FOOT),
            None => Some(if name.contains("(ft)") { FOOT } else { 1.0 }),
        }
    }

    fn height_unit(&self, warnings: &mut Vec<String>) -> f64 {
        let named = self.item("unittype");
        let coded = self.code(VERTICAL_UNITS).and_then(unit_of_code);
        let of_system = self.code(VERTICAL_SYSTEM).map(|system| match system {
            5702 | 6360 => SURVEY_FOOT,
            8228 => FOOT,
            _ if self.citations.contains("height (ftUS)") => SURVEY_FOOT,
            _ if self.citations.contains("height (ft)") => FOOT,
            _ => 1.0,
        });
        named.and_then(unit_of_name).or(coded).or(of_system).unwrap_or_else(|| {
            if let Some(name) = named {
                warnings.push(format!("its unit, {name:?}, is not known, and is taken for metres"));
            } else if self.map_unit().is_some_and(|unit| (unit - FOOT).abs() < 1e-3) {
                let warning = "its map is in feet, but its heights name no unit and are taken for \
                               metres: if they are feet, give `--exaggerate 0.3048`";
                warnings.push(warning.to_owned());
            }
            1.0
        })
    }

    pub fn heights(&self, warnings: &mut Vec<String>) -> Result<Heights, Failure> {
        // With a vertical system, the third axis of the grid's placing holds them instead.
        let placed = match (&self.pixel_scale[..], &self.tiepoints[..]) {
            (&[_, _, scale], &[_, _, from, _, _, to, ..])
                if scale != 0.0 && self.code(VERTICAL_SYSTEM).is_some() =>
            {
                [scale, to - from * scale]
            }
            _ => [1.0, 0.0],
        };
        let stated = |role, default| self.item(role).map_or(Ok(default), str::parse::<f64>);
        match (stated("scale", placed[0]), stated("offset", placed[1])) {
            (Ok(scale), Ok(offset)) if scale.is_normal() && offset.is_finite() => {
                let unit = self.height_unit(warnings);
                Ok(Heights { factor: scale * unit, offset: offset * unit })
            }
            _ => Err(Failure::damaged("its heights have a scale or an offset that is no use")),
        }
    }

    /// Gives `survey` its cell size, and turns it over if it is stored mirrored or upside down.
    pub fn place(&self, survey: &mut Survey) {
        let Some([across, down, corner]) = self.axes() else { return };
        let [width, height] = survey.size.map(|side| side as f64);
        let middle = [0, 1].map(|it| corner[it] + (across[it] * width + down[it] * height) / 2.0);
        let lengths = |[east, north]: [f64; 2]| {
            let length = |x: f64, y: f64| (x * x + y * y).sqrt();
            [across, down].map(|step| length(step[0] * east, step[1] * north))
        };
        let is_projected = self.code(PROJECTED_SYSTEM).or(self.code(LINEAR_UNITS)).is_some();
        let implied = is_projected.then_some(1).or(self.code(GEOGRAPHIC_SYSTEM).map(|_| 2));
        let scale = &mut survey.scale;
        match self.code(MODEL_TYPE).filter(|model| [1, 2].contains(model)).or(implied) {
            None => scale.guess_cell(lengths([1.0; 2]), middle),
            Some(2) => {
                let degrees = match self.code(ANGULAR_UNITS) {
                    Some(9101) => 1.0_f64.to_degrees(),
                    Some(9103) => 1.0 / 60.0,
                    Some(9104) => 1.0 / 3600.0,
                    Some(9105 | 9106) => 0.9,
                    _ => 1.0,
                };
                scale.cell = Some(lengths(globe::cell_at(middle[1] * degrees, [degrees; 2])));
            }
            _ if matches!(self.code(PROJECTED_SYSTEM), Some(3857 | 3785)) => {
                scale.cell = Some(lengths(globe::mercator_cell(middle[1], [1.0; 2])));
            }
            _ => {
                let unit = self.map_unit();
                scale.cell = Some(lengths([unit.unwrap_or(1.0); 2]));
                let doubt = "the unit of its map is not known, and is taken for metres";
                scale.doubt = unit.is_none().then(|| doubt.to_owned());
            }
        }
        let is_mirrored = across[0] * down[1] - across[1] * down[0] > 0.0;
        let runs_west = across[0] < 0.0;
        survey.flip([runs_west, runs_west != is_mirrored]);
    }
}

/// The metres in a unit that EPSG numbers.
fn unit_of_code(code: u64) -> Option<f64> {
    match code {
        9001 => Some(1.0),
        9002 => Some(FOOT),
        9003 => Some(SURVEY_FOOT),
        9014 => Some(6.0 * FOOT),
        9036 => Some(1000.0),
        1033 => Some(0.01),
        1025 => Some(0.001),
        _ => None,
    }
}

fn unit_of_name(name: &str) -> Option<f64> {
    let name = name.to_lowercase().replace("meter", "metre").replace("feet", "foot");
    match name.replace([' ', '_', '-'], "").trim_end_matches('s') {
        "m" | "metre" => Some(1.0),
        "dm" | "decimetre" => Some(0.1),
        "cm" | "centimetre" => Some(0.01),
        "mm" | "millimetre" => Some(0.001),
        "km" | "kilometre" => Some(1000.0),
        "ft" | "foot" | "internationalfoot" => Some(FOOT),
        "ussurveyfoot" | "usft" | "ftu" | "footu" => Some(SURVEY_FOOT),
        "fathom" => Some(6.0 * FOOT),
        _ => None,
    }
}
