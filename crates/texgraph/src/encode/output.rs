//! Where a file goes, with a way to complete a head that depends on all that follows it.

use std::io::{self, BufWriter, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

/// A stream that only goes forwards, where one that may seek is asked for.
pub struct Unseekable<W>(pub W);

impl<W: Write> Write for Unseekable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl<W> Seek for Unseekable<W> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::NotSeekable.into())
    }
}

pub(super) struct Output<W> {
    out: W,
    head: Head,
}

enum Head {
    Final,
    /// A draft stands at this position, to be written over.
    Drafted(u64),
    /// Nothing is written yet, and the rest of the file waits here.
    Withheld(BufWriter<SpooledTempFile>),
}

impl<W: Write + Seek> Output<W> {
    pub fn new(out: W) -> Self {
        Self { out, head: Head::Final }
    }

    /// Leaves room for a head as long as `draft`. If `out` cannot go back to it, what follows waits
    /// instead: in memory up to `spool_bytes`, and past that in a temporary file.
    pub fn draft_head(&mut self, draft: &[u8], spool_bytes: usize) -> io::Result<()> {
        self.head = match self.out.stream_position() {
            Ok(start) => self.out.write_all(draft).map(|()| Head::Drafted(start))?,
            Err(_) => Head::Withheld(BufWriter::new(SpooledTempFile::new(spool_bytes))),
        };
        Ok(())
    }

    pub fn complete_head(&mut self, head: &[u8]) -> io::Result<()> {
        match std::mem::replace(&mut self.head, Head::Final) {
            Head::Final => unreachable!("a head is drafted before it is completed"),
            Head::Drafted(start) => {
                self.out.seek(SeekFrom::Start(start))?;
                self.out.write_all(head)?;
            }
            Head::Withheld(rest) => {
                let mut rest = rest.into_inner().map_err(|error| in_spool(error.into_error()))?;
                rest.rewind().map_err(in_spool)?;
                self.out.write_all(head)?;
                io::copy(&mut rest, &mut self.out)?;
            }
        }
        Ok(())
    }
}

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.head {
            Head::Withheld(rest) => rest.write(bytes).map_err(in_spool),
            _ => self.out.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn in_spool(error: io::Error) -> io::Error {
    let folder = tempfile::env::temp_dir();
    let message = format!("its rows cannot wait in {}: {error}", folder.display());
    io::Error::new(error.kind(), message)
}
