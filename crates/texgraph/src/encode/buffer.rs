//! Textures in the caller's memory.

use super::{SaveError, quantize, require};
use crate::Texture;

/// Fills `out` with rows from the top, four bytes a pixel, as a GPU or a canvas takes them. Gray
/// is repeated, and a missing alpha is 255. It fails unless `out` has exactly that length.
pub fn to_rgba8(texture: &Texture, out: &mut [u8]) -> Result<(), SaveError> {
    let (width, height, found) = (texture.width(), texture.height(), out.len());
    let needed = 4 * width * height;
    require(found == needed, || {
        format!("{width}x{height} pixels take {needed} bytes, not {found}")
    })?;
    quantize::rgba8(texture, 0, out);
    Ok(())
}
