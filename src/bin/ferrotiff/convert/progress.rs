//! The progress bar. Its callbacks also stop the work when a signal has come.

use ferrotiff::{Error, ErrorKind, Result};
use indicatif::{ProgressBar, ProgressStyle};

use crate::sys;

const STEPS: u64 = 1000;

/// Fails if a signal has asked the command to stop.
pub fn check_interruption() -> Result<()> {
    if sys::is_interrupted() { Err(Error::new(ErrorKind::Cancelled, "interrupted")) } else { Ok(()) }
}

/// The bar draws only on a terminal.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left");
        Self(ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())))
    }

    /// Shows the fraction of the work that is done, and says whether to go on.
    pub fn show(&self, done: f64) -> bool {
        self.0.set_position((done * STEPS as f64) as u64);
        !sys::is_interrupted()
    }

    /// [`Self::show`] for the command's own loops, which stop by an error.
    pub fn step(&self, done: f64) -> Result<()> {
        self.show(done);
        check_interruption()
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
