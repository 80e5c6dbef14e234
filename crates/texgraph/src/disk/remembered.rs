//! Decoded images, kept because a graph is compiled again for each frame and each edit.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, UNIX_EPOCH};

use crate::stamp::Stamp;
use crate::{HeightReading, LoadedImage};

/// Bytes of samples. The latest image is kept whatever its size, since its program holds it anyway.
const BUDGET: usize = 1 << 30;
const MOST_IMAGES: usize = 256;

/// The one used longest ago comes first.
#[derive(Debug, Default)]
pub(super) struct Remembered(Mutex<Vec<Entry>>);

/// What a file was read as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Purpose {
    Image { color: bool },
    Heights(HeightReading),
}

#[derive(Debug)]
struct Entry {
    path: PathBuf,
    purpose: Purpose,
    stamp: Stamp,
    image: LoadedImage,
}

impl Remembered {
    pub fn get_or(
        &self,
        path: &Path,
        purpose: Purpose,
        metadata: &Metadata,
        decode: impl FnOnce() -> io::Result<LoadedImage>,
    ) -> io::Result<LoadedImage> {
        let Some(stamp) = Stamp::new(metadata).filter(is_settled) else { return decode() };
        // Decoding under the lock keeps two threads from decoding one file.
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = entries.iter().position(|entry| entry.path == path && entry.purpose == purpose);
        let image = match known.map(|index| entries.remove(index)) {
            Some(entry) if entry.stamp == stamp => entry.image,
            _ => decode()?,
        };
        entries.push(Entry { path: path.to_owned(), purpose, stamp, image: image.clone() });
        let bytes = |entry: &Entry| size_of_val(entry.image.texture().samples());
        while entries.len() > MOST_IMAGES
            || (entries.len() > 1 && entries.iter().map(bytes).sum::<usize>() > BUDGET)
        {
            entries.remove(0);
        }
        Ok(image)
    }
}

/// Whether a file is too old to change again within the same tick of the clock.
fn is_settled(stamp: &Stamp) -> bool {
    let Ok(since_epoch) = stamp.modified.duration_since(UNIX_EPOCH) else { return false };
    let is_coarse = since_epoch.subsec_nanos() == 0;
    let tick = Duration::from_millis(if is_coarse { 2000 } else { 20 });
    stamp.modified.elapsed().unwrap_or_else(|ahead| ahead.duration()) > tick
}
