//! A TIFF's numbers as heights, with or without a place in the world.

use std::fs::File;
use std::io;
use std::path::Path;

use texgraph_node::api::{HeightEncoding, HeightReading};
use tiff::tags::Tag;

use super::super::tiff::{Number, Page};
use super::super::{Failure, Wanted, without_panics};
use super::geokeys::GeoKeys;
use crate::elevation::{Survey, invalid, is_mark};

/// `as_picture` reads a file that is in colour, given the stored number for white.
pub(super) fn read(
    path: &Path,
    reading: &HeightReading,
    wanted: Wanted,
    as_picture: impl FnOnce(f32) -> io::Result<Survey>,
) -> io::Result<Survey> {
    let worded = |failure: Failure| failure.into_error("TIFF");
    let decode = || {
        let page = Page::open(File::open(path)?, wanted).map_err(worded)?;
        let keys = GeoKeys::of(&page).map_err(worded)?;
        let is_surveyed = keys.is_surveyed() || page.sample.number == Number::Signed;
        let is_grid = holds_numbers(&page, is_surveyed).map_err(worded)?;
        let mut survey = if is_grid && reading.encoding == HeightEncoding::Gray {
            numbers(&page, is_surveyed.then_some(&keys), reading.nodata).map_err(worded)?
        } else {
            as_picture(full(&page) as f32)?
        };
        if let Some(mask) = Page::open_mask(File::open(path)?, wanted) {
            mask_out(&mask, &mut survey).map_err(worded)?;
        }
        keys.place(&mut survey);
        Ok(survey)
    };
    let failed = |why| Err(invalid(format!("the TIFF decoder failed on it ({why})")));
    without_panics(decode).unwrap_or_else(failed)
}

/// The stored number that stands for 1.
fn full(page: &Page<File>) -> f64 {
    match page.sample.number {
        Number::Unsigned => page.sample.mask() as f64,
        Number::Signed => (page.sample.mask() >> 1) as f64,
        Number::Float => 1.0,
    }
}

/// Whether the first band is the heights, rather than part of a picture.
fn holds_numbers(page: &Page<File>, is_surveyed: bool) -> Result<bool, Failure> {
    let is_gray = page.tags.integer(Tag::PhotometricInterpretation)?.is_none_or(|kind| kind == 1);
    let is_upright = page.tags.integer(Tag::Orientation)?.is_none_or(|code| code == 1);
    let is_stack = is_gray && page.sample.bits > 8;
    Ok(if is_surveyed {
        page.bands < 3 || is_stack
    } else {
        page.bands < 3 && is_gray && is_upright
    })
}

/// With `keys` they are metres, and else what they would be in a picture.
fn numbers(
    page: &Page<File>,
    keys: Option<&GeoKeys>,
    nodata: Option<f64>,
) -> Result<Survey, Failure> {
    let (mut survey, sample) = (Survey::new(page.size)?, page.sample);
    let tag = String::from_utf8_lossy(&page.tags.bytes(Tag::GdalNodata)?).into_owned();
    let own = tag.trim_matches(['\0', ' ']).parse::<f64>().ok();
    let heights = keys.map(|keys| keys.heights(&mut survey.warnings)).transpose()?;
    survey.scale.full = heights.as_ref().map(|heights| full(page) * heights.factor.abs());
    let height = |raw: u64| {
        let value = sample.value(raw);
        match &heights {
            _ if [own, nodata].iter().flatten().any(|&mark| is_mark(value, mark)) => f32::NAN,
            Some(heights) => (value * heights.factor + heights.offset) as f32,
            None => sample.share(raw),
        }
    };
    let extra = page.tags.integers(Tag::ExtraSamples)?;
    let alpha = (extra.iter().rev().zip((1..page.bands).rev()))
        .find_map(|(kind, band)| matches!(kind, 1 | 2).then_some(band));
    let bands: Vec<usize> = [0].into_iter().chain(alpha).collect();
    if page.bands > bands.len() {
        survey.warnings.push(format!("the heights are the first of its {} bands", page.bands));
    }
    let mut planes = survey.planes();
    let (samples, width) = (planes.gray(), page.size[0]);
    // For the tiles that a sparse file leaves out.
    samples.fill(if own.is_some() || alpha.is_some() { f32::NAN } else { height(0) });
    page.read(&bands, |[x, y], run| {
        for (out, pixel) in samples[y * width + x..].iter_mut().zip(run.chunks_exact(bands.len())) {
            *out = if pixel.get(1) == Some(&0) { f32::NAN } else { height(pixel[0]) };
        }
    })?;
    Ok(survey)
}

fn mask_out(mask: &Page<File>, survey: &mut Survey) -> Result<(), Failure> {
    if mask.size != survey.size {
        return Ok(());
    }
    let mut planes = survey.planes();
    let (samples, width) = (planes.gray(), mask.size[0]);
    mask.read(&[0], |[x, y], run| {
        let pairs = samples[y * width + x..].iter_mut().zip(run);
        pairs.filter(|(_, shown)| **shown == 0).for_each(|(out, _)| *out = f32::NAN);
    })
}
