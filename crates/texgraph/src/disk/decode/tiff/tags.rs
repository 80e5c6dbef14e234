//! The directories of a TIFF or a BigTIFF, and the tags in them.

use std::cell::RefCell;
use std::collections::{HashSet, VecDeque};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

use tiff::tags::Tag;

use super::super::{Failure, zeroed};

/// How many thumbnails, overviews and masks may come before the picture.
const MOST_DIRECTORIES: usize = 256;

/// The tags of one picture, and the file that they point into. Values are read when asked for, so
/// a damaged tag that nothing needs does no harm.
pub(crate) struct Tags<R> {
    file: RefCell<R>,
    length: u64,
    pub big_endian: bool,
    /// The bytes of an offset: 8 in a BigTIFF, else 4.
    word: usize,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    tag: u16,
    kind: u16,
    count: u64,
    /// Where in the file the values are.
    offset: u64,
}

/// A stretch of the file. Several can be read by turns.
pub(super) struct Section<'a, R> {
    file: &'a RefCell<R>,
    offset: u64,
    left: u64,
}

impl<R: Read + Seek> Read for Section<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.borrow_mut();
        file.seek(SeekFrom::Start(self.offset))?;
        let count = file.by_ref().take(self.left).read(out)?;
        (self.offset, self.left) = (self.offset + count as u64, self.left - count as u64);
        Ok(count)
    }
}

impl<R: Read + Seek> Tags<R> {
    /// Those of the first picture that is no thumbnail, overview or mask, or else of the first.
    pub fn of_main_picture(file: R) -> Result<Self, Failure> {
        Ok(Self::search(file, |tags| Ok(!tags.is_subsidiary()?))?.0)
    }

    /// Those of the first mask of full size.
    pub fn of_mask(file: R) -> Option<Self> {
        let is_mask = |tags: &Self| Ok(tags.integer(Tag::NewSubfileType)? == Some(0b100));
        Self::search(file, is_mask).ok().and_then(|(tags, is_found)| is_found.then_some(tags))
    }

    /// Those of the first picture that is wanted, or else of the first, and which it is.
    fn search(
        mut file: R,
        is_wanted: impl Fn(&Self) -> Result<bool, Failure>,
    ) -> Result<(Self, bool), Failure> {
        let length = file.seek(SeekFrom::End(0))?;
        let file = RefCell::new(file);
        let mut tags = Self { file, length, big_endian: false, word: 4, entries: Vec::new() };
        tags.big_endian = tags.bytes_at(0, 2)? == b"MM";
        tags.word = if tags.number_at(2, 2)? == 43 { 8 } else { 4 };
        let first = tags.number_at(tags.word as u64, tags.word)?;
        let (mut waiting, mut seen) = (VecDeque::from([first]), HashSet::from([0]));
        while let Some(offset) = waiting.pop_front() {
            if seen.len() > MOST_DIRECTORIES || !seen.insert(offset) {
                continue;
            }
            let next = tags.enter(offset)?;
            if is_wanted(&tags)? {
                return Ok((tags, true));
            }
            waiting.extend(tags.integers(Tag::SubIfd)?.into_iter().take(MOST_DIRECTORIES));
            waiting.push_back(next);
        }
        tags.enter(first)?;
        Ok((tags, false))
    }

    /// Takes the entries of the directory at `offset`, and gives the offset of the next one.
    fn enter(&mut self, offset: u64) -> Result<u64, Failure> {
        let (word, entry_len) = (self.word, 4 + 2 * self.word);
        let count_len = if word == 8 { 8 } else { 2 };
        let count = self.number_at(offset, count_len)?.min(1 << 16);
        let (start, len) = (offset + count_len as u64, count * entry_len as u64);
        let table = self.bytes_at(start, len)?;
        let entry = |(bytes, at): (&[u8], u64)| {
            let [tag, kind] = [0, 2].map(|at| self.number(&bytes[at..at + 2]) as u16);
            let (count, value) = (self.number(&bytes[4..4 + word]), &bytes[4 + word..]);
            let is_inline = count.saturating_mul(value_len(kind) as u64) <= word as u64;
            let offset = if is_inline { at + 4 + word as u64 } else { self.number(value) };
            Entry { tag, kind, count, offset }
        };
        let places = (start..).step_by(entry_len);
        self.entries = table.chunks_exact(entry_len).zip(places).map(entry).collect();
        Ok(self.number_at(start + len, word).unwrap_or(0))
    }

    fn is_subsidiary(&self) -> Result<bool, Failure> {
        const REDUCED_OR_MASK: u64 = 0b101;
        Ok(self.integer(Tag::NewSubfileType)?.is_some_and(|kind| kind & REDUCED_OR_MASK != 0)
            || self.integer(Tag::SubfileType)? == Some(2))
    }

    pub fn has(&self, tag: Tag) -> bool {
        self.find(tag).is_some()
    }

    /// A tag's first value.
    pub fn integer(&self, tag: Tag) -> Result<Option<u64>, Failure> {
        Ok(self.integers(tag)?.first().copied())
    }

    /// A tag's whole numbers, of which a missing tag has none.
    pub fn integers(&self, tag: Tag) -> Result<Vec<u64>, Failure> {
        self.values(tag, |kind, bytes| match kind {
            1 | 3 | 4 | 6..=9 | 13 | 16..=18 => Some(self.number(bytes)),
            _ => None,
        })
    }

    /// A tag's numbers of any type.
    pub fn reals(&self, tag: Tag) -> Result<Vec<f64>, Failure> {
        let unsigned = |bytes: &[u8]| self.number(bytes) as f64;
        let signed = |bytes: &[u8]| extend_sign(self.number(bytes), 8 * bytes.len()) as f64;
        self.values(tag, |kind, bytes| match kind {
            1 | 3 | 4 | 16 => Some(unsigned(bytes)),
            6 | 8 | 9 | 17 => Some(signed(bytes)),
            5 => Some(unsigned(&bytes[..4]) / unsigned(&bytes[4..])),
            10 => Some(signed(&bytes[..4]) / signed(&bytes[4..])),
            11 => Some(f32::from_bits(self.number(bytes) as u32).into()),
            12 => Some(f64::from_bits(self.number(bytes))),
            _ => None,
        })
    }

    /// A tag's values as they are stored, which is how to read text.
    pub fn bytes(&self, tag: Tag) -> Result<Vec<u8>, Failure> {
        let Some(Entry { kind, count, offset, .. }) = self.find(tag) else { return Ok(Vec::new()) };
        self.bytes_at(offset, count.saturating_mul(value_len(kind) as u64))
    }

    fn values<T: bytemuck::Zeroable>(
        &self,
        tag: Tag,
        value: impl Fn(u16, &[u8]) -> Option<T>,
    ) -> Result<Vec<T>, Failure> {
        let Some(Entry { kind, .. }) = self.find(tag) else { return Ok(Vec::new()) };
        let bytes = self.bytes(tag)?;
        let mut values = zeroed(bytes.len() / value_len(kind))?;
        for (out, bytes) in values.iter_mut().zip(bytes.chunks_exact(value_len(kind))) {
            let mistyped = || Failure::damaged(format!("the tag {tag:?} has the wrong type"));
            *out = value(kind, bytes).ok_or_else(mistyped)?;
        }
        Ok(values)
    }

    fn find(&self, tag: Tag) -> Option<Entry> {
        self.entries.iter().rfind(|entry| entry.tag == tag.to_u16()).copied()
    }

    /// As much of a stretch as the file has.
    pub(super) fn section(&self, offset: u64, len: u64) -> Section<'_, R> {
        let offset = offset.min(self.length);
        Section { file: &self.file, offset, left: len.min(self.length - offset) }
    }

    fn bytes_at(&self, offset: u64, len: u64) -> Result<Vec<u8>, Failure> {
        if offset.saturating_add(len) > self.length {
            return Err(io::Error::from(ErrorKind::UnexpectedEof).into());
        }
        let mut bytes = zeroed(usize::try_from(len).unwrap_or(usize::MAX))?;
        self.section(offset, len).read_exact(&mut bytes)?;
        Ok(bytes)
    }

    fn number_at(&self, offset: u64, len: usize) -> Result<u64, Failure> {
        Ok(self.number(&self.bytes_at(offset, len as u64)?))
    }

    fn number(&self, bytes: &[u8]) -> u64 {
        number(bytes, self.big_endian)
    }
}

/// An unsigned number of up to eight bytes.
#[inline(always)]
pub(super) fn number(bytes: &[u8], big_endian: bool) -> u64 {
    let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}

/// The two's complement number in the lowest `bits` bits.
pub(super) fn extend_sign(raw: u64, bits: usize) -> i64 {
    (raw << (64 - bits)) as i64 >> (64 - bits)
}

/// The bytes of one value of a field type.
fn value_len(kind: u16) -> usize {
    match kind {
        3 | 8 => 2,
        4 | 9 | 11 | 13 => 4,
        5 | 10 | 12 | 16..=18 => 8,
        _ => 1,
    }
}
