//! Heights from an image file.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::ExportError;
use super::heights::{gray, gray_texture};
use crate::{
    Diagnostics, FileFormat, Limits, Loader, Memory, Options, Program, SourceFile, Texture,
    load_image,
};

/// Gray values beyond this are no fractions that overshot, but lengths.
const LARGEST_FRACTION: f32 = 4.0;

/// How an image's channels stand for heights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeightEncoding {
    /// Brightness: 0 to 1 in an integer file, and as stored in a float one.
    #[default]
    Gray,
    /// Mapbox's: the three bytes count decimetres above -10,000 m.
    TerrainRgb,
    /// Mapzen's: the three bytes count 256ths of a metre above -32,768 m.
    Terrarium,
}

/// An image file read as heights.
#[derive(Debug)]
pub struct Heightmap {
    program: Program,
    holds_lengths: bool,
    warnings: Vec<String>,
}

impl Heightmap {
    /// Reads any image that [`load_image`] does, resampled to `size` if that is given.
    ///
    /// A `.r16` file is rows of little-endian 16-bit samples. It has no header, so `size` says what
    /// its size is; without it, the file must be square.
    pub fn load(
        path: impl AsRef<Path>,
        encoding: HeightEncoding,
        size: Option<(usize, usize)>,
    ) -> Result<Self, ExportError> {
        let path = path.as_ref();
        let unreadable = ExportError::unreadable(path);
        let is_raw = FileFormat::of(path).is_ok_and(|format| format == FileFormat::R16);
        let (image, mut warnings) = if is_raw {
            (read_raw(path, size).map_err(&unreadable)?, Vec::new())
        } else {
            let image = load_image(path, false).map_err(&unreadable)?;
            (image.texture().clone(), image.warnings().map(str::to_owned).collect())
        };
        let [red, green, blue] = image.planes().rgb();
        if encoding == HeightEncoding::Gray && (red != green || green != blue) {
            let warning = "it is in colour, and its brightness is taken as the height; \
                           if it is Terrain-RGB or Terrarium, name that encoding";
            warnings.push(warning.to_owned());
        }
        let heights = match encoding {
            HeightEncoding::Gray => gray(&image)?,
            HeightEncoding::TerrainRgb => unpack(&image, 10.0, 10_000.0).map_err(&unreadable)?,
            HeightEncoding::Terrarium => unpack(&image, 256.0, 32_768.0).map_err(&unreadable)?,
        };
        let holds_lengths = encoding != HeightEncoding::Gray
            || heights.samples().iter().any(|height| height.abs() > LARGEST_FRACTION);
        let size = size.unwrap_or((heights.width(), heights.height()));
        let program = program(heights, size).map_err(|errors| {
            let causes: Vec<&str> = errors.iter().map(|error| error.message.as_str()).collect();
            ExportError::Unsuitable(causes.join("; "))
        })?;
        Ok(Self { program, holds_lengths, warnings })
    }

    /// A program whose one output, `height`, is the heights.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Whether the values are lengths such as metres, rather than fractions: so they are in an
    /// encoded file, and in a float one with values beyond ±4.
    pub fn holds_lengths(&self) -> bool {
        self.holds_lengths
    }

    /// What looks wrong with the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

fn invalid(message: String) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, message)
}

fn read_raw(path: &Path, size: Option<(usize, usize)>) -> io::Result<Texture> {
    // A pipe or a device has no length, and so is refused before it is opened.
    let length = fs::metadata(path)?.len();
    let side = (length / 2).isqrt() as usize;
    let (width, height) = size.unwrap_or((side, side));
    let expected = (width as u64).saturating_mul(height as u64).saturating_mul(2);
    if length == 0 {
        return Err(invalid("the file is empty".to_owned()));
    } else if length != expected {
        return Err(invalid(match size {
            Some(_) => {
                format!("it has {length} bytes, but {width}x{height} samples take {expected}")
            }
            None => format!("its {length} bytes are no square of 16-bit samples: give its size"),
        }));
    } else if width.max(height) > Limits::default().side {
        let limit = Limits::default().side;
        return Err(invalid(format!("it is {width}x{height}, and the limit is {limit} a side")));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(length).read_to_end(&mut bytes)?;
    if bytes.len() as u64 != length {
        return Err(ErrorKind::UnexpectedEof.into());
    }
    let samples = bytes.as_chunks().0;
    let height_at = |index: usize| f32::from(u16::from_le_bytes(samples[index])) / 65_535.0;
    gray_texture(width, height, height_at).map_err(io::Error::other)
}

/// Reads the three bytes of each pixel as one big-endian count of steps above `-depth`.
fn unpack(image: &Texture, steps_per_metre: f64, depth: f64) -> io::Result<Texture> {
    let planes = image.planes().rgb();
    let is_byte = |sample: &f32| {
        (0.0..=1.0).contains(sample) && (sample * 255.0 - (sample * 255.0).round()).abs() < 1e-3
    };
    if image.format().channels() < 3 || !planes.iter().all(|plane| plane.iter().all(is_byte)) {
        return Err(invalid("that encoding needs red, green and blue of 8 bits each".to_owned()));
    }
    let metres = |index: usize| {
        let bytes = planes.map(|plane| f64::from((plane[index] * 255.0).round()));
        ((bytes[0] * 65_536.0 + bytes[1] * 256.0 + bytes[2]) / steps_per_metre - depth) as f32
    };
    gray_texture(image.width(), image.height(), metres).map_err(io::Error::other)
}

/// As a graph, an image is resampled and cut into regions like any other heights.
fn program(heights: Texture, (width, height): (usize, usize)) -> Result<Program, Diagnostics> {
    let text = r#"Graph(wrap: None, outputs: {"height": Image(path: "heights")})"#;
    let files = Memory::default().image("heights", heights);
    let graph = Loader::default().resolver(files).parse(SourceFile::new("heightmap", text))?;
    graph.compile(&Options::default().size(width, height))
}
