//! Heights in a picture: its brightness, or a count in its three bytes.

use std::io;

use texgraph_node::api::color::luma;
use texgraph_node::api::{HeightEncoding, HeightReading};

use super::{Survey, invalid, is_mark};
use crate::{Format, Texture};

/// `white` is the stored number that became 1 in `picture`.
pub(crate) fn survey(picture: &Texture, white: f32, reading: &HeightReading) -> io::Result<Survey> {
    let mut survey = Survey::new([picture.width(), picture.height()])?;
    let mut alpha = picture.planes().alpha();
    if alpha.take_if(|alpha| alpha.iter().all(|&it| it == 0.0)).is_some() {
        survey.warnings.push("its alpha is 0 everywhere, and is ignored".to_owned());
    }
    let is_clear = |index: usize| alpha.is_some_and(|alpha| alpha[index] == 0.0);
    let planes = picture.planes().rgb();
    let pixel = |index: usize| planes.map(|plane| plane[index]);
    let mut shown = (0..planes[0].len()).filter(|&index| !is_clear(index)).map(pixel);
    let packing = match reading.encoding {
        HeightEncoding::TerrainRgb => Some((10.0, 10_000.0)),
        HeightEncoding::Terrarium => Some((256.0, 32_768.0)),
        _ => None,
    };
    if packing.is_some() {
        if picture.format() == Format::Gray || !shown.flatten().all(is_byte) {
            return Err(invalid(NOT_BYTES));
        }
        survey.scale.full = Some(1.0);
    } else if shown.any(|[red, green, blue]| red.is_finite() && (red != green || green != blue)) {
        let warning = "it is in colour, and its brightness is taken as the height; \
                       if it is Terrain-RGB or Terrarium, name that encoding";
        survey.warnings.push(warning.to_owned());
    }
    let is_marked = |value: f32, white: f32| {
        reading.nodata.is_some_and(|mark| is_mark(value.into(), (mark as f32 / white).into()))
    };
    for (index, out) in survey.planes().gray().iter_mut().enumerate() {
        let rgb = pixel(index);
        let (height, is_void) = match packing {
            Some((steps_per_metre, depth)) => {
                let [high, middle, low] = rgb.map(|byte| f64::from((byte * 255.0).round()));
                let steps = high * 65_536.0 + middle * 256.0 + low;
                let metres = (steps / steps_per_metre - depth) as f32;
                (metres, is_marked(metres, 1.0))
            }
            None => (
                if picture.format() == Format::Gray { rgb[0] } else { luma(rgb) },
                rgb.iter().all(|&value| is_marked(value, white)),
            ),
        };
        *out = if is_void || is_clear(index) { f32::NAN } else { height };
    }
    Ok(survey)
}

pub(crate) const NOT_BYTES: &str = "that encoding needs red, green and blue of 8 bits each";

fn is_byte(sample: f32) -> bool {
    (0.0..=1.0).contains(&sample) && (sample * 255.0 - (sample * 255.0).round()).abs() < 1e-3
}
