//! Looping GIF and APNG, written a frame at a time.

use std::io::{self, Write};

use super::{Compression, Depth, Encoding, FileFormat, SaveError, quantize, require};
use crate::{Format, Texture};

/// One in this many pixels is looked at to choose the colours of a GIF frame.
const PALETTE_STRIDE: i32 = 10;

/// How many frames an animation has, and how quickly they pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    frames: u32,
    fps: u16,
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
    fn delay(self, frame: u32) -> u16 {
        let start = |frame: u32| (f64::from(frame) * 100.0 / f64::from(self.fps)).round();
        (start(frame + 1) - start(frame)) as u16
    }
}

/// A looping animation being written. It keeps no frame in memory.
pub struct Animation<W: Write> {
    encoding: Encoding,
    timing: Timing,
    written: u32,
    /// Held until the first frame tells the size.
    out: Option<W>,
    started: Option<(Shape, Writer<W>)>,
}

type Shape = (Format, usize, usize);

enum Writer<W: Write> {
    Gif(gif::Encoder<W>),
    Apng(png::Writer<W>),
}

impl<W: Write> Animation<W> {
    /// `encoding` is GIF or APNG.
    pub fn new(encoding: Encoding, timing: Timing, out: W) -> Result<Self, SaveError> {
        timing.check(encoding.format)?;
        Ok(Self { encoding, timing, written: 0, out: Some(out), started: None })
    }

    /// Writes the next frame, which must have the size and format of the first.
    pub fn frame(&mut self, texture: &Texture) -> Result<(), SaveError> {
        let (shape, frames) =
            ((texture.format(), texture.width(), texture.height()), self.timing.frames);
        require(self.written < frames, || format!("the animation has only {frames} frames"))?;
        self.encoding.check(shape.0, shape.1, shape.2)?;
        if let Some(out) = self.out.take() {
            let writer = match self.encoding.format {
                FileFormat::Gif => Writer::Gif(start_gif(shape, out).map_err(from_gif)?),
                _ => Writer::Apng(self.start_apng(shape, out).map_err(super::png::as_io)?),
            };
            self.started = Some((shape, writer));
        }
        let Some((_, writer)) = self.started.as_mut().filter(|(first, _)| *first == shape) else {
            let message = format!("frame {}, {texture:?}, is unlike the first", self.written);
            return Err(SaveError::Unsupported(message));
        };
        match writer {
            Writer::Gif(gif) => {
                let delay = self.timing.delay(self.written);
                gif.write_frame(&gif::Frame { delay, ..gif_frame(texture) }).map_err(from_gif)?;
            }
            Writer::Apng(png) => {
                let bytes = match self.encoding.depth {
                    Depth::Eight => quantize::interleaved::<1>(texture),
                    _ => quantize::interleaved::<2>(texture),
                };
                png.write_image_data(&bytes).map_err(super::png::as_io)?;
            }
        }
        self.written += 1;
        Ok(())
    }

    /// Ends the file and flushes it. It fails if a frame is missing.
    pub fn finish(self) -> Result<(), SaveError> {
        let (written, frames) = (self.written, self.timing.frames);
        match self.started.filter(|_| written == frames) {
            Some((_, Writer::Gif(gif))) => Ok(gif.into_inner().map_err(from_gif)?.flush()?),
            Some((_, Writer::Apng(png))) => Ok(png.finish().map_err(super::png::as_io)?),
            None => Err(SaveError::Unsupported(format!(
                "the animation has {written} of its {frames} frames"
            ))),
        }
    }

    fn start_apng(
        &self,
        (format, width, height): Shape,
        out: W,
    ) -> Result<png::Writer<W>, png::EncodingError> {
        use png::BitDepth;
        let mut info = png::Info::with_size(width as u32, height as u32);
        info.color_type = super::png::color_type(format);
        info.bit_depth =
            if self.encoding.depth == Depth::Eight { BitDepth::Eight } else { BitDepth::Sixteen };
        info.srgb = format.is_color().then_some(png::SrgbRenderingIntent::Perceptual);
        let mut encoder = png::Encoder::with_info(out, info)?;
        let is_fast = self.encoding.compression == Compression::Fast;
        encoder.set_compression(if is_fast {
            png::Compression::Fast
        } else {
            png::Compression::Balanced
        });
        encoder.set_animated(self.timing.frames, 0)?;
        encoder.set_frame_delay(1, self.timing.fps)?;
        encoder.write_header()
    }
}

fn start_gif<W: Write>(
    (_, width, height): Shape,
    out: W,
) -> Result<gif::Encoder<W>, gif::EncodingError> {
    // The file's palette serves gray frames. Others bring their own.
    let grays: Vec<u8> = (0..=u8::MAX).flat_map(|level| [level; 3]).collect();
    let mut encoder = gif::Encoder::new(out, width as u16, height as u16, &grays)?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    Ok(encoder)
}

fn gif_frame(texture: &Texture) -> gif::Frame<'static> {
    let (width, height) = (texture.width() as u16, texture.height() as u16);
    if texture.format() == Format::Gray {
        let levels = quantize::interleaved::<1>(texture);
        return gif::Frame::from_indexed_pixels(width, height, levels, None);
    }
    let mut bytes = vec![0; 4 * texture.width() * texture.height()];
    quantize::rgba8(texture, &mut bytes);
    for pixel in bytes.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] < 128) {
        *pixel = [0; 4];
    }
    let frame = gif::Frame::from_rgba_speed(width, height, &mut bytes, PALETTE_STRIDE);
    // Else the frames before would show through.
    gif::Frame { dispose: gif::DisposalMethod::Background, ..frame }
}

fn from_gif(error: gif::EncodingError) -> io::Error {
    if let gif::EncodingError::Io(error) = error { error } else { io::Error::other(error) }
}
