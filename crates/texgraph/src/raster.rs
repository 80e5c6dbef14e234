//! From a decoder's samples to a texture.

use image::DynamicImage;
use image::metadata::Orientation;
use texgraph_node::api::color::linear_to_srgb;

use crate::{Format, OutOfMemory, Texture, TextureMut};

/// How a file's samples are laid out, and what they mean.
#[derive(Clone, Copy)]
pub(crate) struct Raster {
    /// Width and height as stored.
    pub size: [usize; 2],
    /// Gray, gray and alpha, three, or three and alpha.
    pub channels: usize,
    pub orientation: Orientation,
    /// Whether three channels are colour. The two flags below apply only to colour.
    pub color: bool,
    pub linear: bool,
    pub premultiplied: bool,
    /// Whether samples that are not finite stay so.
    pub keeps_voids: bool,
}

/// A texture, and how many of the file's samples were not finite.
pub(crate) type Mended = (Texture, usize);

impl Raster {
    pub fn new(size: [usize; 2], channels: usize, color: bool) -> Self {
        let orientation = Orientation::NoTransforms;
        Self {
            size,
            channels,
            orientation,
            color,
            linear: false,
            premultiplied: false,
            keeps_voids: false,
        }
    }

    pub fn of(image: &DynamicImage, color: bool) -> Self {
        let size = [image.width(), image.height()].map(|side| side as usize);
        Self::new(size, image.color().channel_count().into(), color)
    }

    /// `self` must describe `image`.
    pub fn read_image(self, image: &DynamicImage) -> Result<Mended, OutOfMemory> {
        let at = |pixel: usize, channel: usize| pixel * self.channels + channel;
        if let Some(flat) = image.as_flat_samples_u8() {
            self.read(|pixel, channel| f32::from(flat.samples[at(pixel, channel)]) / 255.0)
        } else if let Some(flat) = image.as_flat_samples_u16() {
            self.read(|pixel, channel| f32::from(flat.samples[at(pixel, channel)]) / 65535.0)
        } else if let Some(flat) = image.as_flat_samples_f32() {
            self.read(|pixel, channel| flat.samples[at(pixel, channel)])
        } else {
            Self { channels: 4, ..self }.read_image(&image.to_rgba32f().into())
        }
    }

    /// `sample` gives one channel of a pixel, which is counted along the rows as stored.
    pub fn read(self, sample: impl Fn(usize, usize) -> f32) -> Result<Mended, OutOfMemory> {
        let ([width, _], first, [across, down]) = self.walk();
        let mut canvas = self.canvas()?;
        for (plane, &channel) in canvas.texture.planes().iter().zip(self.planes().1) {
            for (y, row) in (0..).zip(plane.chunks_exact_mut(width.max(1))) {
                for (x, out) in (0..).zip(row) {
                    *out = sample((first + x * across + y * down) as usize, channel);
                }
            }
        }
        Ok(canvas.finish())
    }

    /// For a decoder that gives its pixels piece by piece.
    pub fn canvas(self) -> Result<Canvas, OutOfMemory> {
        let [width, height] = self.walk().0;
        Ok(Canvas { raster: self, texture: TextureMut::new(self.planes().0, width, height)? })
    }

    #[cfg(feature = "png")]
    pub fn texture_bytes(self) -> u64 {
        let pixel = (self.planes().1.len() * size_of::<f32>()) as u64;
        (self.size[0] as u64 * self.size[1] as u64).saturating_mul(pixel)
    }

    #[cfg(feature = "png")]
    pub fn info(self) -> crate::ImageInfo {
        let [width, height] = self.walk().0;
        crate::ImageInfo::new(self.planes().0, width, height)
    }

    /// The texture's format, and the file's channel for each of its planes.
    fn planes(self) -> (Format, &'static [usize]) {
        match self.channels {
            1 => (Format::Gray, &[0]),
            2 => (Format::wide(self.color, true), &[0, 0, 0, 1]),
            3 => (Format::wide(self.color, false), &[0, 1, 2]),
            _ => (Format::wide(self.color, true), &[0, 1, 2, 3]),
        }
    }

    /// The upright size, the stored pixel at its top left, and the steps across and down from it.
    fn walk(self) -> ([usize; 2], isize, [isize; 2]) {
        let ([width, height], row) = (self.size, self.size[0] as isize);
        let (right, bottom) = (row - 1, row * (height as isize - 1));
        match self.orientation {
            Orientation::NoTransforms => (self.size, 0, [1, row]),
            Orientation::FlipHorizontal => (self.size, right, [-1, row]),
            Orientation::FlipVertical => (self.size, bottom, [1, -row]),
            Orientation::Rotate180 => (self.size, bottom + right, [-1, -row]),
            Orientation::Rotate90FlipH => ([height, width], 0, [row, 1]),
            Orientation::Rotate90 => ([height, width], bottom, [-row, 1]),
            Orientation::Rotate270 => ([height, width], right, [row, -1]),
            Orientation::Rotate270FlipH => ([height, width], bottom + right, [-row, -1]),
        }
    }
}

/// A texture that is 0 until pixels are put in it.
pub(crate) struct Canvas {
    raster: Raster,
    texture: TextureMut,
}

impl Canvas {
    /// Takes pixels that follow one another in a stored row, from the one at `[x, y]` on.
    #[cfg(feature = "formats")]
    pub fn put(&mut self, [x, y]: [usize; 2], pixels: &[f32]) {
        // The way back is the same turn or flip, but for the two quarter turns.
        let orientation = match self.raster.orientation {
            Orientation::Rotate90 => Orientation::Rotate270,
            Orientation::Rotate270 => Orientation::Rotate90,
            other => other,
        };
        let upright = Raster { size: self.raster.walk().0, orientation, ..self.raster };
        let (_, first, [across, down]) = upright.walk();
        let start = first + x as isize * across + y as isize * down;
        for (plane, &channel) in self.texture.planes().iter().zip(self.raster.planes().1) {
            for (index, pixel) in (0..).zip(pixels.chunks_exact(self.raster.channels)) {
                plane[(start + index * across) as usize] = pixel[channel];
            }
        }
    }

    pub fn finish(self) -> Mended {
        let Self { raster, mut texture } = self;
        let ((format, sources), [width, height]) = (raster.planes(), raster.size);
        let (mut planes, mut replaced) = (texture.planes(), [0; 4]);
        for (plane, &channel) in planes.iter().zip(sources).filter(|_| !raster.keeps_voids) {
            replaced[channel] = make_finite(plane);
        }
        if format.is_color() {
            let (colors, alpha) = planes.samples().split_at_mut(3 * width * height);
            if raster.premultiplied {
                let shown = colors.iter_mut().zip(alpha.iter().cycle()).filter(|(_, a)| **a > 0.0);
                shown
                    .for_each(|(value, alpha)| *value = (*value / alpha).clamp(f32::MIN, f32::MAX));
            }
            if raster.linear {
                colors.iter_mut().for_each(|value| *value = linear_to_srgb(*value).max(f32::MIN));
            }
        }
        (texture.finish(), replaced.iter().sum())
    }
}

/// Makes NaN 0, and an infinity the channel's finite extreme on that side of 0. Gives their count.
fn make_finite(plane: &mut [f32]) -> usize {
    let count = plane.iter().filter(|sample| !sample.is_finite()).count();
    if count > 0 {
        let finite = plane.iter().filter(|sample| sample.is_finite());
        let (low, high) = finite.fold((0.0, 0.0), |(low, high), v| (v.min(low), v.max(high)));
        plane.iter_mut().for_each(|v| *v = if v.is_nan() { 0.0 } else { v.clamp(low, high) });
    }
    count
}
