//! Looping GIF and APNG, written a frame at a time.

use std::io::{self, Write};

use super::codec::Picture;
use super::{
    Compression, Depth, Encoding, FileFormat, SaveError, Timing, palette, quantize, require,
};
use crate::{Format, Texture, room};

/// A looping animation being written. It keeps no frame in memory.
pub struct Animation<W: Write> {
    encoding: Encoding,
    timing: Timing,
    written: u32,
    /// Held until the first frame tells the size.
    out: Option<W>,
    started: Option<Writer<W>>,
}

impl<W: Write> Animation<W> {
    /// `encoding` is GIF or APNG.
    pub fn new(encoding: Encoding, timing: Timing, out: W) -> Result<Self, SaveError> {
        timing.check(encoding.format)?;
        Ok(Self { encoding, timing, written: 0, out: Some(out), started: None })
    }

    /// Writes the next frame, which must have the size and format of the first.
    pub fn frame(&mut self, texture: &Texture) -> Result<(), SaveError> {
        let (format, width, height) = (texture.format(), texture.width(), texture.height());
        let (encoding, index, frames) = (self.encoding, self.written, self.timing.frames);
        require(index < frames, || format!("the animation has only {frames} frames"))?;
        encoding.check(format, width, height)?;
        let picture = Picture { encoding, format, width, height };
        if let Some(out) = self.out.take() {
            self.started = Some(Writer::new(picture, self.timing, out)?);
        }
        let Some(writer) = self.started.as_mut().filter(|writer| writer.picture == picture) else {
            let message = format!("frame {index}, {texture:?}, is unlike the first");
            return Err(SaveError::Unsupported(message));
        };
        writer.frame(quantize::whole(texture, encoding.depth)?, self.timing.delay(index))?;
        self.written += 1;
        Ok(())
    }

    /// Ends the file and flushes it. It fails if a frame is missing.
    pub fn finish(self) -> Result<(), SaveError> {
        let (written, frames) = (self.written, self.timing.frames);
        let Some(writer) = self.started.filter(|_| written == frames) else {
            let message = format!("the animation has {written} of its {frames} frames");
            return Err(SaveError::Unsupported(message));
        };
        Ok(writer.finish()?)
    }
}

/// Writes an animation of one frame.
pub(super) fn write_still(picture: Picture, samples: Vec<u8>, out: impl Write) -> io::Result<()> {
    let timing = Timing::new(1);
    let mut writer = Writer::new(picture, timing, out)?;
    writer.frame(samples, timing.delay(0))?;
    writer.finish()
}

/// Takes frames that are all like `picture`.
struct Writer<W: Write> {
    picture: Picture,
    file: File<W>,
}

enum File<W: Write> {
    Gif(gif::Encoder<W>),
    Apng(png::Writer<W>),
}

impl<W: Write> Writer<W> {
    fn new(picture: Picture, timing: Timing, out: W) -> io::Result<Self> {
        let file = match picture.encoding.format {
            FileFormat::Gif => File::Gif(start_gif(picture, out).map_err(from_gif)?),
            _ => File::Apng(start_apng(picture, timing, out).map_err(from_png)?),
        };
        Ok(Self { picture, file })
    }

    /// Only a GIF has a `delay` for each frame.
    fn frame(&mut self, samples: Vec<u8>, delay: u16) -> io::Result<()> {
        room::room_for(self.picture.encoder_bytes())?;
        match &mut self.file {
            File::Gif(gif) => {
                let frame = gif::Frame { delay, ..gif_frame(self.picture, samples) };
                gif.write_frame(&frame).map_err(from_gif)
            }
            File::Apng(png) => png.write_image_data(&samples).map_err(from_png),
        }
    }

    fn finish(self) -> io::Result<()> {
        match self.file {
            File::Gif(gif) => gif.into_inner().map_err(from_gif)?.flush(),
            File::Apng(png) => png.finish().map_err(from_png),
        }
    }
}

fn start_apng<W: Write>(
    Picture { encoding, format, width, height }: Picture,
    timing: Timing,
    out: W,
) -> Result<png::Writer<W>, png::EncodingError> {
    use png::BitDepth;
    let mut info = png::Info::with_size(width as u32, height as u32);
    info.color_type = super::png::color_type(format);
    info.bit_depth =
        if encoding.depth == Depth::Eight { BitDepth::Eight } else { BitDepth::Sixteen };
    info.srgb = format.is_color().then_some(png::SrgbRenderingIntent::Perceptual);
    let mut encoder = png::Encoder::with_info(out, info)?;
    encoder.set_compression(match encoding.compression {
        Compression::Fast => png::Compression::Fast,
        Compression::Small => png::Compression::Balanced,
    });
    encoder.set_animated(timing.frames, 0)?;
    encoder.set_frame_delay(1, timing.fps)?;
    encoder.write_header()
}

fn start_gif<W: Write>(picture: Picture, out: W) -> Result<gif::Encoder<W>, gif::EncodingError> {
    // The file's palette serves gray frames. Others bring their own.
    let grays: Vec<u8> = (0..=u8::MAX).flat_map(|level| [level; 3]).collect();
    let mut encoder = gif::Encoder::new(out, picture.width as u16, picture.height as u16, &grays)?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    Ok(encoder)
}

fn gif_frame(picture: Picture, mut samples: Vec<u8>) -> gif::Frame<'static> {
    let (width, height) = (picture.width as u16, picture.height as u16);
    if picture.format == Format::Gray {
        return gif::Frame::from_indexed_pixels(width, height, samples, None);
    }
    if picture.format.has_alpha() {
        for pixel in samples.as_chunks_mut::<4>().0 {
            *pixel = if pixel[3] < 128 { [0; 4] } else { [pixel[0], pixel[1], pixel[2], u8::MAX] };
        }
    }
    let frame = if picture.encoding.diffuses && palette::is_short(picture, &samples) {
        palette::diffused(picture, &samples)
    } else if picture.format.has_alpha() {
        gif::Frame::from_rgba_speed(width, height, &mut samples, palette::STRIDE)
    } else {
        gif::Frame::from_rgb_speed(width, height, &samples, palette::STRIDE)
    };
    // Else the frames before would show through.
    gif::Frame { dispose: gif::DisposalMethod::Background, ..frame }
}

fn from_gif(error: gif::EncodingError) -> io::Error {
    if let gif::EncodingError::Io(error) = error { error } else { io::Error::other(error) }
}

fn from_png(error: png::EncodingError) -> io::Error {
    if let png::EncodingError::IoError(error) = error { error } else { io::Error::other(error) }
}
