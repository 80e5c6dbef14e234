//! Finished pixels.

use std::{fmt, sync::Arc};

use crate::planes::{Planes, PlanesMut};
use crate::samples::{Home, Recycler, Samples};

/// The channels of a texture, and whether they are colour or data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One channel of data.
    Gray,
    /// sRGB-encoded colour.
    Rgb,
    /// sRGB-encoded colour with straight alpha.
    Rgba,
    /// Three channels of data, such as a normal map.
    Xyz,
    /// Four channels of data. The fourth never weights the others.
    Xyzw,
}

impl Format {
    /// The format with three channels, or four with `alpha`.
    pub fn wide(color: bool, alpha: bool) -> Self {
        match (color, alpha) {
            (true, false) => Self::Rgb,
            (true, true) => Self::Rgba,
            (false, false) => Self::Xyz,
            (false, true) => Self::Xyzw,
        }
    }

    /// The number of channels: 1, 3 or 4.
    pub fn channels(self) -> usize {
        match self {
            Self::Gray => 1,
            Self::Rgb | Self::Xyz => 3,
            Self::Rgba | Self::Xyzw => 4,
        }
    }

    /// The number of channels before alpha: 1 or 3.
    pub fn color_channels(self) -> usize {
        self.channels().min(3)
    }

    /// Whether there is a fourth channel.
    pub fn has_alpha(self) -> bool {
        self.channels() == 4
    }

    /// Whether the samples are sRGB-encoded colour rather than data.
    pub fn is_color(self) -> bool {
        matches!(self, Self::Rgb | Self::Rgba)
    }

    /// The narrowest format that holds both.
    pub fn widest(self, other: Self) -> Self {
        if self == other {
            return self;
        }
        Self::wide(self.is_color() || other.is_color(), self.has_alpha() || other.has_alpha())
    }
}

/// The system could not supply the memory for a texture.
#[derive(Clone, Debug, thiserror::Error)]
#[error("not enough memory for a texture of {width}x{height} pixels")]
#[non_exhaustive]
pub struct OutOfMemory {
    /// The width asked for.
    pub width: usize,
    /// The height asked for.
    pub height: usize,
}

/// A texture being filled in.
pub struct TextureMut {
    format: Format,
    width: usize,
    height: usize,
    samples: Samples,
    home: Home,
}

impl Drop for TextureMut {
    fn drop(&mut self) {
        self.home.give_back(std::mem::take(&mut self.samples));
    }
}

impl TextureMut {
    /// A texture of zeros.
    pub fn new(format: Format, width: usize, height: usize) -> Result<Self, OutOfMemory> {
        Self::recycled(&Recycler::default(), format, width, height)
    }

    /// A texture that starts out holding anything.
    pub(crate) fn recycled(
        recycler: &Recycler,
        format: Format,
        width: usize,
        height: usize,
    ) -> Result<Self, OutOfMemory> {
        let len = width.saturating_mul(height).saturating_mul(format.channels());
        let (samples, home) = recycler.take(len).ok_or(OutOfMemory { width, height })?;
        Ok(Self { format, width, height, samples, home })
    }

    /// The channels, to write to.
    pub fn planes(&mut self) -> PlanesMut<'_> {
        PlanesMut::new(&mut self.samples, self.format.channels())
    }

    /// The finished texture.
    pub fn finish(self) -> Texture {
        Texture(Arc::new(self))
    }
}

/// A rectangle of `f32` samples, one plane a channel. Clones share the samples.
#[derive(Clone)]
pub struct Texture(Arc<TextureMut>);

impl Texture {
    /// The channels and their meaning.
    pub fn format(&self) -> Format {
        self.0.format
    }

    /// Pixels across.
    pub fn width(&self) -> usize {
        self.0.width
    }

    /// Pixels down.
    pub fn height(&self) -> usize {
        self.0.height
    }

    /// Every sample: channel after channel, each in rows from the top.
    pub fn samples(&self) -> &[f32] {
        &self.0.samples
    }

    /// The channels.
    pub fn planes(&self) -> Planes<'_> {
        Planes::new(self.samples(), self.format().channels())
    }

    /// One pixel as red, green, blue and alpha. Gray is repeated, and a missing alpha is 1.
    ///
    /// # Panics
    /// If the pixel is outside the texture.
    pub fn pixel(&self, x: usize, y: usize) -> [f32; 4] {
        assert!(x < self.width() && y < self.height(), "pixel ({x}, {y}) is outside {self:?}");
        let index = y * self.width() + x;
        let [red, green, blue] = self.planes().rgb().map(|plane| plane[index]);
        [red, green, blue, self.planes().alpha().map_or(1.0, |alpha| alpha[index])]
    }
}

/// Textures are equal when every bit is.
impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        let shape = |texture: &Self| (texture.format(), texture.width(), texture.height());
        shape(self) == shape(other)
            && bytemuck::cast_slice::<_, u32>(self.samples())
                == bytemuck::cast_slice::<_, u32>(other.samples())
    }
}

impl Eq for Texture {}

impl fmt::Debug for Texture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Texture({}x{} {:?})", self.width(), self.height(), self.format())
    }
}
