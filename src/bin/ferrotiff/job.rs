//! What the subcommands that write files have in common: a progress bar, warnings at the end, and signals.

use std::fs::File;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ferrotiff::{Error, ErrorKind, Reader, Result, Threads, Warning, Written};

use crate::convert::destination::Destination;
use crate::convert::progress::{Progress, check_interruption};
use crate::input::{self, misuse};
use crate::{sys, terminal};

/// Beyond this many, warnings would hide the result.
const MOST_WARNINGS: usize = 100;

/// The name of a file in messages. `stream` is what `-` stands for.
pub fn name(path: &Path, stream: &str) -> String {
    if path.as_os_str() == "-" { stream.into() } else { terminal::name(path) }
}

/// Opens a file, or standard input, to be read on all cores.
pub fn open(path: &Path) -> Result<Reader> {
    let file = input::open(path, Threads::Auto).map_err(|error| error.at(name(path, "standard input")))?;
    Ok(if path.as_os_str() == "-" { file } else { file.with_path(path) })
}

/// Runs `work` under a progress bar. A signal cancels it, so that it can remove what it has begun.
pub fn run<T>(work: impl FnOnce(&mut ferrotiff::Progress) -> Result<T>) -> Result<T> {
    // A run may have many jobs, and a second handler would take the first signal for the second.
    static IS_DEFERRING: AtomicBool = AtomicBool::new(false);
    if !IS_DEFERRING.swap(true, Relaxed) {
        sys::defer_signals()?;
    }
    watch(work)
}

/// [`run`] for a caller that has had signals deferred already, or that has nothing to remove.
pub fn watch<T>(work: impl FnOnce(&mut ferrotiff::Progress) -> Result<T>) -> Result<T> {
    let bar = Progress::new();
    work(&mut |done| bar.show(done)).map_err(|error| match error.kind() {
        ErrorKind::Cancelled => Error::new(ErrorKind::Cancelled, "interrupted"),
        _ => error,
    })
}

/// Prints warnings about the file `about`. Without one, they name their files themselves.
pub fn warn(about: Option<&Path>, warnings: &[Warning]) {
    let prefix = about.map(|path| name(path, "standard input") + ": ").unwrap_or_default();
    for warning in warnings.iter().take(MOST_WARNINGS) {
        terminal::complain("warning", format_args!("{prefix}{warning}"));
    }
    if warnings.len() > MOST_WARNINGS {
        terminal::complain("warning", format_args!("there are {} more warnings", warnings.len() - MOST_WARNINGS));
    }
}

/// Runs a job that writes several files, and prints their names.
pub fn write_many(about: Option<&Path>, work: impl FnOnce(&mut ferrotiff::Progress) -> Result<Written>) -> Result<()> {
    let (written, mut output) = (run(work)?, terminal::Output::new()?);
    warn(about, &written.warnings);
    written.paths.iter().try_for_each(|path| output.line(terminal::name(path)))?;
    output.flush()
}

/// The one file that a job writes.
pub struct Target<'a> {
    pub path: &'a Path,
    pub inputs: &'a [&'a Path],
    /// Whether it may replace one of `inputs` although something of that is lost.
    pub allows_loss: bool,
}

impl Target<'_> {
    /// Has `work` fill a temporary file, and puts that in its place. Warnings are about `about`, as in [`warn`].
    pub fn write(
        &self,
        about: Option<&Path>,
        work: impl FnOnce(File, &mut ferrotiff::Progress) -> Result<Vec<Warning>>,
    ) -> Result<()> {
        let at_output = |error: Error| error.at(name(self.path, "standard output"));
        let destination = Destination::new(self.path).map_err(at_output)?;
        let warnings = watch(|progress| work(destination.file()?, progress))?;
        check_interruption()?;
        warn(about, &warnings);
        let is_in_place = self.inputs.iter().any(|input| destination.replaces(input));
        if let Some(loss) = warnings.iter().find(|warning| warning.is_loss() && is_in_place && !self.allows_loss) {
            return Err(at_output(refusal(loss)));
        }
        match destination.commit() {
            Err(error) if error.io_kind() == Some(std::io::ErrorKind::BrokenPipe) => Ok(()),
            outcome => outcome.map_err(at_output),
        }
    }
}

/// The error for an input that is not replaced, because its copy lacks something.
pub fn refusal(loss: impl std::fmt::Display) -> Error {
    let advice = "give OUT another name, or pass --allow-loss";
    misuse(format!("it is not replaced, because something would be lost ({loss}): {advice}"))
}
