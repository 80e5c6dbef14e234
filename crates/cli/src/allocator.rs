//! The last resort when memory runs out: a message and exit code 2, where Rust would abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{process, thread};

use texgraph::internal::{abandon_files, allocation_may_fail};

use crate::{Status, console};

struct Backstop;

#[global_allocator]
static ALLOCATOR: Backstop = Backstop;

// SAFETY: Each call goes to `System` as it came, and its result comes back as it is. Nothing here
// unwinds.
#[expect(unsafe_code, reason = "stable Rust has no other hook for a failed allocation")]
unsafe impl GlobalAlloc for Backstop {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn checked(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() && !allocation_may_fail() {
        give_up(bytes);
    }
    block
}

#[cold]
fn give_up(bytes: usize) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, Ordering::SeqCst) {
        // The first to fail ends the process, unless it waits for a lock that this thread holds.
        thread::sleep(Duration::from_secs(2));
    } else {
        console::say(format_args!("error: not enough memory: {bytes} bytes more were refused"));
        abandon_files();
    }
    process::exit(Status::BadInput as i32)
}
