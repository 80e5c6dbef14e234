//! The rows of a band, cut into strips that are encoded side by side.

use std::io;
use std::ops::Range;

use rayon::prelude::*;
use texgraph_eval::BAND_ROWS;

use super::codec::Picture;
use crate::{Texture, room};

/// Large enough to pay for a table of codes, small enough to stay in the processor's cache.
const STRIP_BYTES: usize = 256 << 10;
/// How much is encoded before any of it is written, however large the band.
const BATCH_BYTES_A_THREAD: usize = 8 << 20;

/// How a picture is cut. That depends on its width alone, and no strip lies in two bands.
#[derive(Clone, Copy)]
pub(super) struct Strips {
    /// Of each strip but the last.
    pub rows: usize,
    row_bytes: usize,
}

impl Strips {
    /// For a format that leaves the number of rows open.
    pub fn of(picture: Picture) -> Self {
        let rows = (STRIP_BYTES / picture.row_bytes()).clamp(1, BAND_ROWS).next_power_of_two();
        Self::new(rows, picture.row_bytes())
    }

    pub fn new(rows: usize, row_bytes: usize) -> Self {
        assert!(BAND_ROWS.is_multiple_of(rows), "a strip of {rows} rows may lie in two bands");
        Self { rows, row_bytes }
    }

    /// The band's rows in runs of whole strips, each enough to keep the threads busy.
    pub fn batches(self, band: &Texture) -> impl Iterator<Item = Range<usize>> {
        let strips_a_thread = BATCH_BYTES_A_THREAD.div_ceil(self.rows * self.row_bytes);
        runs(0..band.height(), self.rows * strips_a_thread * rayon::current_num_threads())
    }

    /// Has `encode` work on the rows of each strip, with scratch space to keep between strips, and
    /// gives the results to `write` in order.
    pub fn encode<Scratch: Default, Strip: Send>(
        self,
        band: &Texture,
        encode: impl Fn(Range<usize>, &mut Scratch) -> io::Result<Strip> + Sync,
        mut write: impl FnMut(Strip) -> io::Result<()>,
    ) -> io::Result<()> {
        self.batches(band).try_for_each(|batch| {
            // The strips, should they not compress, and as much again to work in.
            room::room_for(2 * batch.len() * self.row_bytes)?;
            let strips = runs(batch, self.rows).collect::<Vec<_>>().into_par_iter();
            let strips = strips.map_init(Scratch::default, |scratch, rows| encode(rows, scratch));
            strips.collect::<Vec<_>>().into_iter().try_for_each(|strip| write(strip?))
        })
    }
}

fn runs(all: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    all.clone().step_by(len).map(move |start| start..all.end.min(start + len))
}
