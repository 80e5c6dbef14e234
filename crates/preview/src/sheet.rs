//! Pictures in a grid, each over its caption.

use noto_sans_mono_bitmap::{
    FontWeight, RasterHeight, RasterizedChar, get_raster, get_raster_width,
};
use texgraph::node::math::{lerp, saturate};
use texgraph::{Format, Texture, TextureMut};

use crate::PreviewError;
use crate::view::{MAX_SIDE, require};

const PAPER: f32 = 0.125;
const INK: f32 = 0.92;
const GAP: usize = 8;
const FONT: RasterHeight = RasterHeight::Size16;
const LETTER: usize = get_raster_width(FontWeight::Regular, FONT);
const LINE: usize = FONT.val() + 2;
/// Small pictures are spaced out to fit captions of up to this many letters.
const LETTERS_KEPT: usize = 28;

/// A contact sheet being filled in.
pub struct ContactSheet {
    pixels: TextureMut,
    width: usize,
    columns: usize,
    count: usize,
    picture: (usize, usize),
    /// From one picture to the next.
    pitch: (usize, usize),
}

impl ContactSheet {
    /// A sheet with a place for a picture of `size` over each caption, in reading order.
    ///
    /// A caption is a list of lines. Characters beyond Latin-1 are shown by their numbers, and a
    /// line that is too long loses its middle.
    pub fn new(
        captions: &[Vec<String>],
        columns: usize,
        size: (usize, usize),
    ) -> Result<Self, PreviewError> {
        let columns = columns.clamp(1, captions.len().max(1));
        let longest = captions.iter().flatten().map(|line| spell(line).len()).max().unwrap_or(0);
        let lines = captions.iter().map(Vec::len).max().unwrap_or(0);
        let room = size.0.max(longest.min(LETTERS_KEPT) * LETTER);
        let pitch = (room.saturating_add(GAP), size.1.saturating_add(lines * LINE + GAP + 2));
        let side = |pitch: usize, count: usize| pitch.saturating_mul(count).saturating_add(GAP);
        let (width, height) =
            (side(pitch.0, columns), side(pitch.1, captions.len().div_ceil(columns)));
        require("sheet's width", Some(width as f32), 1.0..=MAX_SIDE as f32)?;
        require("sheet's height", Some(height as f32), 1.0..=MAX_SIDE as f32)?;

        let mut pixels = TextureMut::new(Format::Rgb, width, height)?;
        pixels.planes().iter().for_each(|plane| plane.fill(PAPER));
        let mut sheet =
            Self { pixels, width, columns, count: captions.len(), picture: size, pitch };
        for (index, caption) in captions.iter().enumerate() {
            let (left, top) = sheet.corner(index);
            for (row, line) in caption.iter().enumerate() {
                sheet.write(
                    &shorten(spell(line), room / LETTER),
                    left,
                    top + size.1 + 4 + row * LINE,
                );
            }
        }
        Ok(sheet)
    }

    /// Puts a picture in its place, over a checkerboard where it is transparent.
    ///
    /// # Panics
    /// If there is no such place, or the picture's size is not the sheet's.
    pub fn place(&mut self, index: usize, picture: &Texture) {
        assert!(index < self.count, "the sheet has no place {index}");
        assert_eq!((picture.width(), picture.height()), self.picture);
        let (left, top) = self.corner(index);
        // The fourth channel of data is no opacity.
        let has_alpha = picture.format() == Format::Rgba;
        for (channel, plane) in self.pixels.planes().iter().enumerate() {
            for (x, y) in
                (0..picture.height()).flat_map(|y| (0..picture.width()).map(move |x| (x, y)))
            {
                let pixel = picture.pixel(x, y).map(saturate);
                let checker = if (x / 8 + y / 8) % 2 == 0 { 0.4 } else { 0.6 };
                let alpha = if has_alpha { pixel[3] } else { 1.0 };
                plane[(top + y) * self.width + left + x] = lerp(checker, pixel[channel], alpha);
            }
        }
    }

    /// The finished sheet.
    pub fn finish(self) -> Texture {
        self.pixels.finish()
    }

    fn corner(&self, index: usize) -> (usize, usize) {
        (GAP + index % self.columns * self.pitch.0, GAP + index / self.columns * self.pitch.1)
    }

    fn write(&mut self, letters: &[char], left: usize, top: usize) {
        for plane in self.pixels.planes().iter() {
            for (column, glyph) in letters.iter().filter_map(|&letter| glyph(letter)).enumerate() {
                for (y, row) in glyph.rows().enumerate() {
                    let line = &mut plane[(top + y) * self.width + left + column * LETTER..];
                    for (out, &ink) in line.iter_mut().zip(row) {
                        *out = lerp(PAPER, INK, f32::from(ink) / 255.0);
                    }
                }
            }
        }
    }
}

impl std::fmt::Debug for ContactSheet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut sheet = f.debug_struct("ContactSheet");
        sheet.field("count", &self.count).field("picture", &self.picture).finish_non_exhaustive()
    }
}

fn glyph(letter: char) -> Option<RasterizedChar> {
    get_raster(letter, FontWeight::Regular, FONT).filter(|_| !letter.is_control())
}

/// The text in letters that the font has.
fn spell(text: &str) -> Vec<char> {
    let spelt = |letter: char| match glyph(letter) {
        Some(_) => vec![letter],
        None => letter.escape_default().collect(),
    };
    text.chars().flat_map(spelt).collect()
}

/// Keeps both ends, since a caption starts with its name and ends with its value.
fn shorten(mut letters: Vec<char>, most: usize) -> Vec<char> {
    if letters.len() > most {
        let kept = most.saturating_sub(2);
        letters.splice(kept / 2..letters.len() - kept.div_ceil(2), ['.'; 2]);
    }
    letters
}
