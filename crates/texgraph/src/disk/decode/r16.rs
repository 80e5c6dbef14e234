//! R16: rows of little-endian 16-bit samples, with no header to give their size.

use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use super::{Decoded, Failure, Raster, Wanted, zeroed};

pub(super) fn read(
    mut file: impl Read + Seek,
    path: &Path,
    wanted: Wanted,
) -> Result<Decoded, Failure> {
    let length = file.seek(SeekFrom::End(0))?;
    let fits = |[width, height]: &[usize; 2]| {
        (*width as u64).saturating_mul(*height as u64).saturating_mul(2) == length
    };
    let named = sizes_in(&path.file_stem().unwrap_or_default().to_string_lossy()).find(fits);
    let square = Some([(length / 2).isqrt() as usize; 2]).filter(fits);
    let size = named.or(square).ok_or_else(|| {
        Failure::Refused(format!(
            "an R16 file has no header, and its {length} bytes are no square of 16-bit samples: \
             {NAME_IT}"
        ))
    })?;
    wanted.admit(size)?;
    let raster = Raster::new(size, 1, wanted.color);
    wanted.go_on(raster)?;
    let mut samples: Vec<[u8; 2]> = zeroed(size[0] * size[1])?;
    file.rewind()?;
    file.read_exact(samples.as_flattened_mut())?;
    let level = |index: usize| u16::from_le_bytes(samples[index]);
    let mut decoded = Decoded::from(raster.read(|pixel, _| f32::from(level(pixel)) / 65535.0)?);
    if named.is_none() && seems_oblong(size[0], level) {
        let side = size[0];
        let warning =
            format!("it is read as {side}x{side}, but its rows do not line up: {NAME_IT}");
        decoded.warnings.push(warning);
    }
    Ok(decoded)
}

const NAME_IT: &str = "put its size in its name, as in land_640x200.r16";

/// Each `640x200` in a name.
pub(super) fn sizes_in(name: &str) -> impl Iterator<Item = [usize; 2]> {
    name.match_indices(['x', 'X']).filter_map(|(at, _)| {
        let is_other = |c: char| !c.is_ascii_digit();
        let (width, height) =
            (name[..at].rsplit(is_other).next(), name[at + 1..].split(is_other).next());
        Some([width?.parse().ok()?, height?.parse().ok()?])
    })
}

/// 128x32 samples make a square too. Read so, a pixel is far less like the one below it than like
/// the one that truly is. Tall pictures show the same where they are not alike along their rows.
pub(super) fn seems_oblong(side: usize, level: impl Fn(usize) -> u16) -> bool {
    let roughness = |step: usize| {
        // An odd stride visits every column.
        let places = (0..side * side / 2).step_by((side * side / 8192) | 1);
        places.map(|at| u64::from(level(at).abs_diff(level(at + step)))).sum::<u64>()
    };
    let square = if side >= 8 { roughness(side) } else { return false };
    (2..=4).any(|factor| {
        let is_wide = 2 * roughness(side * factor) < square;
        // In a tall one, what lies a true row away is nearly as close as the next pixel.
        let (row, half_row) = (roughness(side / factor), roughness(side / factor / 2));
        side.is_multiple_of(factor) && (is_wide || (row < square && 2 * row < half_row))
    })
}
