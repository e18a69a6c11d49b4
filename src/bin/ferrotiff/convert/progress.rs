//! The progress bar, and the signals that stop a conversion tidily.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ferrotiff::{Error, ErrorKind, Result};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

const STEPS: u64 = 1000;

pub struct Progress {
    /// It draws only on a terminal.
    bar: ProgressBar,
    is_interrupted: Arc<AtomicBool>,
    /// The page that is being converted, and how many there are.
    pub page: (u32, u32),
}

impl Progress {
    pub fn new() -> Result<Self> {
        let is_interrupted = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            // The first signal lets the unfinished file be removed; a second ends the process at once.
            flag::register_conditional_default(signal, is_interrupted.clone())?;
            flag::register(signal, is_interrupted.clone())?;
        }
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left");
        let bar = ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Ok(Self { bar, is_interrupted, page: (0, 1) })
    }

    /// Shows the fraction of the page that is done, and says whether to go on.
    pub fn show(&self, done: f64) -> bool {
        let done = (f64::from(self.page.0) + done) / f64::from(self.page.1);
        self.bar.set_position((done * STEPS as f64) as u64);
        !self.is_interrupted.load(Ordering::Relaxed)
    }

    /// Says whether to go on, on any thread.
    pub fn watcher(&self) -> impl FnMut(f64) -> bool + Send + use<> {
        let is_interrupted = self.is_interrupted.clone();
        move |_| !is_interrupted.load(Ordering::Relaxed)
    }

    /// [`Self::show`], for loops of our own.
    pub fn step(&self, done: f64) -> Result<()> {
        self.show(done).then_some(()).ok_or_else(|| Error::new(ErrorKind::Cancelled, "interrupted"))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
        // There is nothing left to stop tidily, so from now on a signal has its usual effect.
        self.is_interrupted.store(true, Ordering::Relaxed);
    }
}
