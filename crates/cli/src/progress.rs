//! A progress bar that shows only on a terminal, and only once the work has proved slow.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_millis(400);
const STEPS: u64 = 1000;

#[derive(Clone)]
pub struct Progress {
    bar: ProgressBar,
    start: Instant,
}

impl Progress {
    pub fn new(label: &str) -> Self {
        let style = ProgressStyle::with_template("{msg} [{bar:40}] {percent}%, {eta} left");
        let style = style.expect("the template is valid").progress_chars("=> ");
        let bar = ProgressBar::new(STEPS).with_style(style).with_message(label.to_owned());
        Self { bar, start: Instant::now() }
    }

    pub fn set(&self, share: f64) {
        if self.start.elapsed() > DELAY {
            self.bar.set_position((share * STEPS as f64) as u64);
        }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}
