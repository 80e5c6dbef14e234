//! The length and the speed of an animation.

use super::{FileFormat, SaveError, require};

/// How many frames an animation has, and how quickly they pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    pub(super) frames: u32,
    pub(super) fps: u16,
}

impl Timing {
    /// At 25 frames a second.
    pub fn new(frames: u32) -> Self {
        Self { frames, fps: 25 }
    }

    /// Sets the frames a second.
    pub fn fps(self, fps: u16) -> Self {
        Self { fps, ..self }
    }

    /// Whether a file of this format can keep to it.
    pub fn check(self, format: FileFormat) -> Result<(), SaveError> {
        require(format.is_animated(), || format!("{format} holds no animation: use GIF or APNG"))?;
        require(self.frames > 0, || "an animation needs a frame".to_owned())?;
        // Browsers slow a quicker GIF down to 10 frames a second.
        let (fps, most) = (self.fps, if format == FileFormat::Gif { 50 } else { 1000 });
        require((1..=most).contains(&fps), || {
            format!("{format} plays from 1 to {most} frames a second, not {fps}")
        })
    }

    /// In the hundredths of a second that GIF counts in, rounded so that no error builds up.
    #[cfg(feature = "formats")]
    pub(super) fn delay(self, frame: u32) -> u16 {
        let start = |frame: u32| (f64::from(frame) * 100.0 / f64::from(self.fps)).round();
        (start(frame + 1) - start(frame)) as u16
    }
}
