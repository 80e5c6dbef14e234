//! TIFF. The `image` crate reads neither gray floats nor signed integers, as heights often are.

use std::io::{BufRead, Seek};

use image::metadata::Orientation;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::{ExtraSamples, Tag};
use tiff::{ColorType, TiffError};

use super::{Failure, Mended, Raster, Wanted};

pub(super) fn read(mut file: impl BufRead + Seek, wanted: Wanted) -> Result<Mended, Failure> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = usize::try_from(wanted.byte_limit()).unwrap_or(usize::MAX);
    limits.intermediate_buffer_size = limits.decoding_buffer_size;
    let mut decoder = Decoder::new(&mut file)?.with_limits(limits);
    let size = <[u32; 2]>::from(decoder.dimensions()?).map(|side| side as usize);
    wanted.admit(size)?;
    let channels = match decoder.colortype()? {
        ColorType::Gray(8 | 16 | 32 | 64) => 1,
        ColorType::Multiband { bit_depth: 8 | 16 | 32 | 64, num_samples: count @ 2..=4 } => count,
        ColorType::RGB(8 | 16 | 32 | 64) => 3,
        ColorType::RGBA(8 | 16 | 32 | 64) => 4,
        // Bilevel and CMYK.
        _ => {
            file.rewind()?;
            return super::read(file, image::ImageFormat::Tiff, wanted);
        }
    };
    let orientation = decoder.find_tag_unsigned(Tag::Orientation)?.and_then(Orientation::from_exif);
    let extra = decoder.find_tag_unsigned_vec::<u16>(Tag::ExtraSamples)?.unwrap_or_default();
    let raster = Raster {
        orientation: orientation.unwrap_or(Orientation::NoTransforms),
        premultiplied: extra.first() == Some(&ExtraSamples::AssociatedAlpha.to_u16()),
        ..Raster::new(size, channels.into(), wanted.color)
    };
    let mut samples = DecodingResult::U8(Vec::new());
    let planar = decoder.read_image_to_buffer(&mut samples)?.planes > 1;
    // Whole numbers are shares of the largest that their type holds.
    match &samples {
        DecodingResult::U8(all) => gather(raster, planar, all, |v| f32::from(v) / 255.0),
        DecodingResult::U16(all) => gather(raster, planar, all, |v| f32::from(v) / 65535.0),
        DecodingResult::U32(all) => gather(raster, planar, all, |v| v as f32 / u32::MAX as f32),
        DecodingResult::U64(all) => gather(raster, planar, all, |v| v as f32 / u64::MAX as f32),
        DecodingResult::I8(all) => gather(raster, planar, all, |v| f32::from(v) / 127.0),
        DecodingResult::I16(all) => gather(raster, planar, all, |v| f32::from(v) / 32767.0),
        DecodingResult::I32(all) => gather(raster, planar, all, |v| v as f32 / i32::MAX as f32),
        DecodingResult::I64(all) => gather(raster, planar, all, |v| v as f32 / i64::MAX as f32),
        DecodingResult::F16(all) => gather(raster, planar, all, f32::from),
        DecodingResult::F32(all) => gather(raster, planar, all, |v| v),
        DecodingResult::F64(all) => gather(raster, planar, all, |v| v as f32),
    }
}

fn gather<T: Copy>(
    raster: Raster,
    planar: bool,
    samples: &[T],
    value: impl Fn(T) -> f32,
) -> Result<Mended, Failure> {
    let pixels = raster.size[0] * raster.size[1];
    if samples.len() < pixels * raster.channels {
        return Err(Failure::Damaged("it has too few samples".into()));
    }
    let (pixel_step, channel_step) = if planar { (1, pixels) } else { (raster.channels, 1) };
    Ok(raster.read(|pixel, channel| value(samples[pixel * pixel_step + channel * channel_step]))?)
}

impl From<TiffError> for Failure {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::UnsupportedError(what) => {
                Self::Refused(format!("this kind of TIFF is not read ({what})"))
            }
            TiffError::LimitsExceeded => {
                Self::Refused("it is past the limit on image size".to_owned())
            }
            other => Self::Damaged(other.into()),
        }
    }
}
