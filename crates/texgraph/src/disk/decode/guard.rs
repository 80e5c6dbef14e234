//! Keeps a decoder that panics or runs out of memory from ending the program.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::Failure;
use crate::room;

thread_local! {
    static IS_DECODING: Cell<bool> = const { Cell::new(false) };
}

/// Gives the message of a panic in `decode`, and prints none. Panics elsewhere go on to the hook
/// that the program had.
pub fn without_panics<T>(decode: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    // Where panics abort, their message is all that the user gets.
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        HOOK.call_once(|| {
            let earlier = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if !IS_DECODING.get() {
                    earlier(info);
                }
            }));
        });
    }
    let was_decoding = IS_DECODING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_DECODING.set(was_decoding);
    result.map_err(|payload| match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(payload) => payload.downcast_ref::<&str>().copied().unwrap_or("no reason").to_owned(),
    })
}

pub(super) fn zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>, Failure> {
    room::fallibly(|| bytemuck::try_zeroed_vec(len)).map_err(|()| Failure::OutOfMemory)
}

/// Fails unless this much, and a decoder's small tables, can be allocated now.
pub(super) fn room_for(bytes: u64) -> Result<(), Failure> {
    const TABLES: u64 = 2 << 20;
    let len = usize::try_from(bytes.saturating_add(TABLES)).unwrap_or(usize::MAX);
    room::room_for(len).map_err(|_| Failure::OutOfMemory)
}
