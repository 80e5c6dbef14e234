//! A texture against a golden file, number by number.

use std::fs::File;
use std::io::{BufReader, ErrorKind};
use std::path::Path;

use crate::{Format, Texture, TextureMut};

/// Where a texture and its golden differ by more than the tolerance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The number of such pixels.
    pub pixels: usize,
    /// The largest difference of a sample, in 8-bit levels.
    pub worst: f64,
    /// The column and the row of that sample.
    pub place: (usize, usize),
    /// Its channel: 0 to 3 for red, green, blue and alpha.
    pub channel: usize,
    /// For each pixel, its largest difference as a share of the worst; 0 within the tolerance.
    pub map: Texture,
}

/// The samples of a PNG, as red, green, blue and alpha.
pub(super) struct Golden {
    size: (usize, usize),
    /// The highest level: 255 or 65,535.
    max: f64,
    pixels: Vec<[u16; 4]>,
}

impl Golden {
    /// Fails with a sentence if the file cannot be compared with `actual`.
    pub fn read(path: &Path, actual: &Texture) -> Result<Self, String> {
        let unreadable =
            |error: &dyn std::error::Error| format!("cannot read {}: {error}", path.display());
        let file = File::open(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => {
                format!("{} is missing: `texgraph test --update` writes it", path.display())
            }
            _ => unreadable(&error),
        })?;
        let mut decoder = png::Decoder::new(BufReader::new(file));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().map_err(|error| unreadable(&error))?;
        let (width, height) = reader.info().size();
        let size = (actual.width(), actual.height());
        if (width as usize, height as usize) != size {
            return Err(format!(
                "{} is {width}x{height}, and the output is {}x{}",
                path.display(),
                size.0,
                size.1
            ));
        }
        let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let frame = reader.next_frame(&mut bytes).map_err(|error| unreadable(&error))?;
        reader.finish().map_err(|error| unreadable(&error))?;
        let (sample_bytes, channels) = (frame.bit_depth as usize / 8, frame.color_type.samples());
        let max = u16::MAX >> (16 - 8 * sample_bytes);
        let pixel = |bytes: &[u8]| {
            let sample = |channel: usize| {
                bytes[channel * sample_bytes..][..sample_bytes]
                    .iter()
                    .fold(0, |sum, &byte| sum << 8 | u16::from(byte))
            };
            let [red, green, blue] =
                [0, 1, 2].map(|channel| sample(if channels < 3 { 0 } else { channel }));
            [red, green, blue, if channels % 2 == 0 { sample(channels - 1) } else { max }]
        };
        Ok(Self {
            size,
            max: max.into(),
            pixels: bytes.chunks_exact(channels * sample_bytes).map(pixel).collect(),
        })
    }

    /// Compares at the golden's own depth.
    pub fn difference(
        &self,
        actual: &Texture,
        tolerance: f64,
    ) -> Result<Option<Difference>, crate::OutOfMemory> {
        let mut map = TextureMut::new(Format::Gray, self.size.0, self.size.1)?;
        let mut planes = map.planes();
        let (mut pixels, mut worst) = (0, (0.0, (0, 0), 0));
        for (index, (expected, shown)) in self.pixels.iter().zip(planes.gray()).enumerate() {
            let place = (index % self.size.0, index / self.size.0);
            for (channel, (sample, &expected)) in
                actual.pixel(place.0, place.1).into_iter().zip(expected).enumerate()
            {
                let level = (f64::from(sample).clamp(0.0, 1.0) * self.max).round();
                let levels = (level - f64::from(expected)).abs() / (self.max / 255.0);
                // Written so that a tolerance of NaN allows nothing.
                if levels > tolerance.max(0.0) {
                    *shown = shown.max(levels as f32);
                    worst = if levels > worst.0 { (levels, place, channel) } else { worst };
                }
            }
            pixels += usize::from(*shown > 0.0);
        }
        let (worst, place, channel) = worst;
        if pixels == 0 {
            return Ok(None);
        }
        planes.gray().iter_mut().for_each(|levels| *levels /= worst as f32);
        Ok(Some(Difference { pixels, worst, place, channel, map: map.finish() }))
    }

    pub fn texture(&self) -> Result<Texture, crate::OutOfMemory> {
        let mut texture = TextureMut::new(Format::Rgba, self.size.0, self.size.1)?;
        for (channel, plane) in texture.planes().iter().enumerate() {
            for (sample, pixel) in plane.iter_mut().zip(&self.pixels) {
                *sample = (f64::from(pixel[channel]) / self.max) as f32;
            }
        }
        Ok(texture.finish())
    }
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { pixels, worst, place: (x, y), .. } = self;
        let (total, channel) =
            (self.map.samples().len(), ["red", "green", "blue", "alpha"][self.channel]);
        write!(
            f,
            "{pixels} of {total} pixels differ; the worst by {worst:.3} levels, at ({x}, {y}) in {channel}"
        )
    }
}
