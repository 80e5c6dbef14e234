//! SRTM tiles: a square degree of big-endian metres, named for its south-west corner.

use std::fs::File;
use std::io;
use std::path::Path;

use texgraph_node::api::RawSample;

use super::{Wanted, admitted, globe, raw};
use crate::elevation::{Survey, invalid};

const VOID: f64 = -32_768.0;
/// Tiles far from the equator have half the columns.
const NARROW: [usize; 2] = [1801, 3601];
const USUAL_ROWS: [usize; 2] = [1201, 3601];

pub(super) fn read(
    file: File,
    path: &Path,
    nodata: Option<f64>,
    wanted: Wanted,
) -> io::Result<Survey> {
    let length = file.metadata()?.len();
    let fits = |size: &[usize; 2]| size[0] > 1 && 2 * size[0] as u64 * size[1] as u64 == length;
    let size = [[(length / 2).isqrt() as usize; 2], NARROW].into_iter().find(fits);
    let size = size.ok_or_else(|| {
        invalid(format!(
            "an SRTM tile is a square of 16-bit samples, which {length} bytes are not: it is cut \
             off, or still compressed"
        ))
    })?;
    let mut survey = admitted(size, wanted)?;
    raw::decode(file, RawSample::I16Be, [Some(VOID), nodata], &mut survey)?;
    let degrees = size.map(|side| 1.0 / (side - 1) as f64);
    const UNNAMED: &str = "its name does not tell where it lies, as N44W072.hgt does";
    match southern_edge(&path.file_stem().unwrap_or_default().to_string_lossy()) {
        Some(south) => survey.scale.cell = Some(globe::cell_at(south + 0.5, degrees)),
        None if USUAL_ROWS.contains(&size[1]) => {
            survey.scale.cell = Some(globe::cell_at(0.0, degrees));
            survey.scale.doubt = Some(format!("{UNNAMED}, so it is put on the equator"));
        }
        None => survey.scale.doubt = Some(format!("{UNNAMED}, so its samples are put 1 m apart")),
    }
    Ok(survey)
}

/// The latitude of an `N44W072` anywhere in a name.
fn southern_edge(name: &str) -> Option<f64> {
    name.to_ascii_uppercase().as_bytes().windows(7).find_map(|window| {
        let &[side @ (b'N' | b'S'), tens, ones, b'E' | b'W', ..] = window else { return None };
        [tens, ones].iter().chain(&window[4..]).all(u8::is_ascii_digit).then_some(())?;
        let degrees = f64::from((tens - b'0') * 10 + (ones - b'0'));
        Some(if side == b'N' { degrees } else { -degrees }).filter(|it| (-90.0..90.0).contains(it))
    })
}
