//! Rows of samples with no header.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use texgraph_node::api::{HeightReading, RawSample};

use super::super::r16::{seems_oblong, sizes_in};
use super::{Wanted, admitted, extension};
use crate::elevation::{Survey, invalid, is_mark};

/// How much of a file's middle is looked at to tell its byte order.
const EXCERPT: u64 = 1 << 18;

#[derive(Clone, Copy, PartialEq)]
enum Number {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy)]
struct Layout {
    number: Number,
    bytes: usize,
    big_endian: bool,
}

impl Layout {
    fn of(sample: RawSample) -> Self {
        use RawSample::*;
        let number = match sample {
            I8 | I16Le | I16Be | I32Le | I32Be => Number::Signed,
            F32Le | F32Be | F64Le | F64Be => Number::Float,
            _ => Number::Unsigned,
        };
        let bytes = match sample {
            U8 | I8 => 1,
            U16Le | U16Be | I16Le | I16Be => 2,
            F64Le | F64Be => 8,
            _ => 4,
        };
        let big_endian = matches!(sample, U16Be | I16Be | U32Be | I32Be | F32Be | F64Be);
        Self { number, bytes, big_endian }
    }

    fn swapped(self) -> Self {
        Self { big_endian: !self.big_endian, ..self }
    }

    /// How to ask for it.
    fn advice(self) -> String {
        let (letter, bits) = (["U", "I", "F"][self.number as usize], 8 * self.bytes);
        let order = if bits == 8 { "" } else { ["Le", "Be"][usize::from(self.big_endian)] };
        let name = format!("{letter}{bits}{order}");
        format!("`--raw {}`, or `raw: {name}` in a graph", name.to_lowercase())
    }

    /// The stored number that stands for 1.
    fn full(self) -> f64 {
        match self.number {
            Number::Unsigned => (u64::MAX >> (64 - 8 * self.bytes)) as f64,
            Number::Signed => (u64::MAX >> (65 - 8 * self.bytes)) as f64,
            Number::Float => 1.0,
        }
    }

    fn values(self, bytes: &[u8]) -> impl Iterator<Item = f64> + Clone {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let spare = 64 - 8 * self.bytes;
        bytes.chunks_exact(self.bytes).map(move |bytes| {
            let bits = match self.big_endian {
                true => bytes.iter().fold(0, append),
                false => bytes.iter().rev().fold(0, append),
            };
            match (self.number, self.bytes) {
                (Number::Unsigned, _) => bits as f64,
                (Number::Signed, _) => ((bits << spare) as i64 >> spare) as f64,
                (Number::Float, 4) => f32::from_bits(bits as u32).into(),
                (Number::Float, _) => f64::from_bits(bits),
            }
        })
    }

    /// How many floats are of a size that no height has.
    fn absurd(self, bytes: &[u8]) -> usize {
        let is_absurd = |it: f64| it > 0.0 && it < 1e-12 || (1e7..1e30).contains(&it);
        self.values(bytes).filter(|it| is_absurd(it.abs())).count()
    }

    /// Whether the other byte order gives far likelier land.
    fn seems_swapped(self, bytes: &[u8]) -> bool {
        let [against, with] = if self.number == Number::Float {
            [self.absurd(bytes), self.swapped().absurd(bytes)]
        } else {
            let steps = |layout: Self| {
                layout.values(bytes).zip(layout.values(bytes).skip(1)).map(|(a, b)| (a - b).abs())
            };
            let both = || steps(self).zip(steps(self.swapped()));
            [both().filter(|(a, b)| a > b).count(), both().filter(|(a, b)| a < b).count()]
        };
        against >= 3 && against > 3 * with
    }
}

pub(super) fn read(
    mut file: File,
    path: &Path,
    reading: &HeightReading,
    wanted: Wanted,
) -> io::Result<Survey> {
    let length = file.metadata()?.len();
    let mut excerpt = Vec::new();
    file.seek(SeekFrom::Start(length.saturating_sub(EXCERPT) / 16 * 8))?;
    (&file).take(EXCERPT).read_to_end(&mut excerpt)?;
    file.rewind()?;

    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let given = reading.raw_size.map(<[usize; 2]>::from);
    let named: Vec<_> = given.map_or_else(|| sizes_in(&name).collect(), |size| vec![size]);
    let bytes = |sample, [width, height]: [usize; 2]| {
        (width as u64).saturating_mul(height as u64).saturating_mul(Layout::of(sample).bytes as u64)
    };
    let square = |sample| [(length / Layout::of(sample).bytes as u64).isqrt() as usize; 2];
    let likely = candidates(path, reading.raw, &excerpt);
    let stated = named.iter().flat_map(|&size| likely.iter().map(move |&sample| (sample, size)));
    let squares = likely.iter().filter(|_| given.is_none()).map(|&sample| (sample, square(sample)));
    let Some((sample, size)) = stated.chain(squares).find(|&(it, size)| bytes(it, size) == length)
    else {
        return Err(invalid(match given {
            Some(size @ [width, height]) => {
                let expected = bytes(likely[0], size);
                format!("it has {length} bytes, but {width}x{height} samples take {expected}")
            }
            None => {
                let bits = 8 * Layout::of(likely[0]).bytes;
                format!("its {length} bytes are no square of {bits}-bit samples: {GIVE_SIZE}")
            }
        }));
    };
    let mut survey = admitted(size, wanted)?;
    decode(file, sample, [reading.nodata, None], &mut survey)?;

    let (layout, side) = (Layout::of(sample), size[0]);
    if layout.seems_swapped(&excerpt) {
        let advice = layout.swapped().advice();
        survey.warnings.push(format!("its byte order looks wrong: if it is spiky, give {advice}"));
    } else if sample != likely[0] {
        let advice = layout.advice();
        survey.warnings.push(format!("its samples are guessed from its length, as with {advice}"));
    } else if layout.number == Number::Unsigned && !named.contains(&size) {
        let mut planes = survey.planes();
        let samples = planes.gray();
        if seems_oblong(side, |index| (samples[index] * 65_535.0).round() as u16) {
            let warning = format!("it is read as {side}x{side}, but its rows do not line up");
            survey.warnings.push(format!("{warning}: {GIVE_SIZE}"));
        }
    }
    Ok(survey)
}

const GIVE_SIZE: &str = "give its size, with `--size` or in its name, as in land_640x200.raw";

/// What the samples may be, the likeliest first.
fn candidates(path: &Path, given: Option<RawSample>, excerpt: &[u8]) -> Vec<RawSample> {
    use RawSample::{F32Le, U8, U16Le};
    match (given, extension(path).as_str()) {
        (Some(sample), _) => vec![sample],
        (None, "r8") => vec![U8],
        (None, "r16") => vec![U16Le],
        (None, "r32") => vec![F32Le],
        _ => {
            let floats = Layout::of(F32Le);
            let absurd = floats.absurd(excerpt).min(floats.swapped().absurd(excerpt));
            if absurd * 100 < excerpt.len() / 4 { vec![U16Le, F32Le, U8] } else { vec![U16Le, U8] }
        }
    }
}

/// Fills `survey`: unsigned samples run from 0 to 1, and signed ones are metres.
pub(super) fn decode(
    mut file: File,
    sample: RawSample,
    marks: [Option<f64>; 2],
    survey: &mut Survey,
) -> io::Result<()> {
    const BATCH: usize = 1 << 14;
    let layout = Layout::of(sample);
    let divisor = if layout.number == Number::Unsigned { layout.full() as f32 } else { 1.0 };
    survey.scale.full = (layout.number == Number::Signed).then(|| layout.full());
    let mut buffer = vec![0; BATCH * layout.bytes];
    for batch in survey.planes().gray().chunks_mut(BATCH) {
        let bytes = &mut buffer[..batch.len() * layout.bytes];
        file.read_exact(bytes)?;
        for (out, value) in batch.iter_mut().zip(layout.values(bytes)) {
            let is_void = marks.iter().flatten().any(|&mark| is_mark(value, mark));
            *out = if is_void { f32::NAN } else { value as f32 / divisor };
        }
    }
    Ok(())
}
