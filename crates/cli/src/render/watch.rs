//! Rendering again whenever a file changes.

use std::thread;

use texgraph::internal::Watcher;
use texgraph::{Cancel, Disk, Loader};

/// Calls `render` now and after each change, cancelling it if the next change comes first.
pub fn forever(disk: &Disk, mut render: impl FnMut(&Loader, &Cancel)) -> ! {
    loop {
        let (watcher, cancel) = (Watcher::default(), Cancel::default());
        thread::scope(|scope| {
            scope.spawn(|| {
                while watcher.changes() == 0 {
                    thread::sleep(Watcher::INTERVAL);
                }
                cancel.cancel();
            });
            render(&Loader::default().resolver(watcher.watching(disk.clone(), |_| true)), &cancel);
        });
        // An editor may empty a file before it fills it.
        thread::sleep(Watcher::INTERVAL / 2);
    }
}
