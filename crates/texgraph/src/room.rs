//! Allocations that may fail, and say so.

use std::cell::Cell;
use std::io;

thread_local! {
    static IS_ASKING: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is making an allocation whose failure is handled. A global allocator that
/// ends the process on failure must let that one fail.
pub fn allocation_may_fail() -> bool {
    #[cfg(feature = "mesh")]
    if texgraph_mesh::allocation_may_fail() {
        return true;
    }
    IS_ASKING.get()
}

/// Runs one allocation whose failure the caller handles.
pub(crate) fn fallibly<T>(allocate: impl FnOnce() -> T) -> T {
    let was_asking = IS_ASKING.replace(true);
    let result = allocate();
    IS_ASKING.set(was_asking);
    result
}

/// Makes room for exactly `more` items.
pub(crate) fn reserve<T>(list: &mut Vec<T>, more: usize) -> io::Result<()> {
    fallibly(|| list.try_reserve_exact(more)).map_err(|_| {
        let mebibytes = more.saturating_mul(size_of::<T>()).div_ceil(1 << 20);
        let message = format!("not enough memory: {mebibytes} MiB more are needed");
        io::Error::new(io::ErrorKind::OutOfMemory, message)
    })
}

pub(crate) fn with_capacity<T>(len: usize) -> io::Result<Vec<T>> {
    let mut list = Vec::new();
    reserve(&mut list, len).map(|()| list)
}

pub(crate) fn filled<T: Clone>(value: T, len: usize) -> io::Result<Vec<T>> {
    let mut list = with_capacity(len)?;
    list.resize(len, value);
    Ok(list)
}

/// Fails unless this much can be allocated now. Libraries abort when they cannot allocate, so ask
/// before they do. No page is touched.
pub fn room_for(bytes: usize) -> io::Result<()> {
    // The compiler may otherwise drop an allocation that nothing uses.
    with_capacity::<u8>(bytes).map(|trial| drop(std::hint::black_box(trial)))
}

/// A file in memory, which fails to grow rather than abort.
#[cfg(feature = "mesh")]
#[derive(Default)]
pub(crate) struct Bytes(pub Vec<u8>);

#[cfg(feature = "mesh")]
impl io::Write for Bytes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.capacity() - self.0.len() < bytes.len() {
            let more = bytes.len().max(self.0.len() / 2);
            reserve(&mut self.0, more)?;
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
