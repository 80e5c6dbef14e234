//! Allocations that may fail.

use std::cell::Cell;
use std::collections::TryReserveError;

use crate::options::MeshError;

thread_local! {
    static IS_ASKING: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is making an allocation whose failure becomes a [`MeshError`].
pub fn allocation_may_fail() -> bool {
    IS_ASKING.get()
}

#[inline]
pub(crate) fn ask(reserve: impl FnOnce() -> Result<(), TryReserveError>) -> Result<(), MeshError> {
    IS_ASKING.set(true);
    let result = reserve();
    IS_ASKING.set(false);
    result.map_err(|_| MeshError::OutOfMemory)
}
