//! The top level of a DDS.

use std::io::Read;

use dds::header::AlphaMode;
use dds::{Decoder, DecodingError, Format, ImageViewMut, Precision};

use super::{Decoded, Failure, Raster, Wanted, room_for, zeroed};

pub(super) fn read(file: impl Read, wanted: Wanted) -> Result<Decoded, Failure> {
    let mut decoder = Decoder::new(file)?;
    let (size, layout, format) = (decoder.main_size(), decoder.native_color(), decoder.format());
    let sides = [size.width as usize, size.height as usize];
    wanted.admit(sides)?;
    let stored = usize::from(layout.channels.count());
    wanted.go_on(Raster::new(sides, stored, wanted.color))?;
    let mut bytes = zeroed(layout.buffer_size(size).unwrap_or(usize::MAX))?;
    room_for(Raster::new(sides, stored.min(3), wanted.color).texture_bytes())?;
    let view = ImageViewMut::new(&mut bytes, size, layout).ok_or_else(Failure::too_large)?;
    decoder.read_surface(view)?;
    let sample = |pixel: usize, channel: usize| {
        let at = pixel * stored + channel;
        match layout.precision {
            Precision::U8 => f32::from(bytes[at]) / 255.0,
            Precision::U16 => f32::from(u16::from_ne_bytes(bytes.as_chunks().0[at])) / 65535.0,
            Precision::F32 => f32::from_ne_bytes(bytes.as_chunks().0[at]),
        }
    };

    let (header, mut pixels) = (decoder.header(), 0..sides[0] * sides[1]);
    // BC1 and BC7 have alpha whether or not the picture had.
    let is_opaque = stored == 4
        && (header.alpha_mode() == AlphaMode::Opaque || pixels.all(|at| sample(at, 3) == 1.0));
    let is_straightened = matches!(
        format,
        Format::BC2_UNORM_PREMULTIPLIED_ALPHA | Format::BC3_UNORM_PREMULTIPLIED_ALPHA
    );
    let raster = Raster {
        linear: layout.precision == Precision::F32,
        premultiplied: header.alpha_mode() == AlphaMode::Premultiplied && !is_straightened,
        ..Raster::new(sides, if is_opaque { 3 } else { stored }, wanted.color)
    };
    let is_normal_map = matches!(format, Format::BC5_UNORM | Format::BC5_SNORM);
    let mut decoded = Decoded::from(raster.read(|pixel, channel| {
        if !(is_normal_map && channel == 2) {
            return sample(pixel, channel);
        }
        let [x, y] = [0, 1].map(|channel| sample(pixel, channel) * 2.0 - 1.0);
        (1.0 - x * x - y * y).max(0.0).sqrt() * 0.5 + 0.5
    })?);
    if header.is_cube_map() || header.array_size() > 1 || header.depth() > Some(1) {
        let warning = "it is a cube map, an array or a volume, and only its first picture is read";
        decoded.warnings.push(warning.to_owned());
    }
    Ok(decoded)
}

impl From<DecodingError> for Failure {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::Format(what) => {
                Self::Refused(format!("this kind of DDS is not read ({what})"))
            }
            DecodingError::MemoryLimitExceeded => Self::too_large(),
            other => Self::damaged(other),
        }
    }
}
