//! `ferrotiff convert`.

mod conform;
mod destination;
mod picture;
mod png;
mod progress;
mod reduce;
mod tiff;

use std::io;

use ferrotiff::{ErrorKind, Result, Threads};

use crate::arguments::{Convert, Format};
use crate::input::{self, misuse};
use crate::terminal::{self, name};
use destination::Destination;
use progress::Progress;

/// A TIFF file under one of these endings would only mislead.
const OTHER_FORMATS: [&str; 12] =
    ["jpg", "jpeg", "jxl", "gif", "bmp", "webp", "avif", "heic", "pdf", "psd", "ppm", "pgm"];

/// What every part of a conversion needs.
struct Job<'a> {
    arguments: &'a Convert,
    threads: Threads,
    progress: Progress,
    /// Printed at the end, clear of the progress bar.
    warnings: Vec<String>,
}

impl Job<'_> {
    fn warn(&mut self, warnings: impl IntoIterator<Item = impl ToString>) {
        const MOST: usize = 100;
        for warning in warnings.into_iter().map(|warning| warning.to_string()) {
            if self.warnings.len() < MOST && !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}

fn format_of(arguments: &Convert) -> Result<Format> {
    let ending = arguments.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = match arguments.format {
        Some(format) => format,
        None if ending == "png" => Format::Png,
        None if OTHER_FORMATS.contains(&ending.as_str()) => {
            return Err(misuse(format!("only TIFF and PNG are written, not .{ending}: end OUT in .tif or .png")));
        }
        None => Format::Tiff,
    };
    match format {
        Format::Png if arguments.tiff != Default::default() => {
            Err(misuse("OUT is PNG, so the options under \"TIFF output\" in --help do not apply"))
        }
        Format::Tiff if arguments.png != Default::default() => {
            Err(misuse("--max-size, --subifd, --thumbnail and --keep-going are for PNG output: end OUT in .png"))
        }
        _ => Ok(format),
    }
}

pub fn run(arguments: &Convert) -> Result<()> {
    let (format, from, to) = (format_of(arguments)?, name(&arguments.input), name(&arguments.output));
    let threads = arguments.threads.map_or(Threads::Auto, |count| Threads::Count(count.into()));
    let source = input::open(&arguments.input, threads).map_err(|error| error.at(&from))?;
    let destination = Destination::new(&arguments.output).map_err(|error| error.at(&to))?;
    let mut job = Job { arguments, threads, progress: Progress::new()?, warnings: Vec::new() };
    let outcome = match format {
        Format::Tiff => tiff::write(&mut job, &source, destination.file()?),
        Format::Png => png::write(&mut job, &source, destination.file()?),
    };
    let Job { progress, warnings, .. } = job;
    drop(progress);
    warnings.iter().for_each(|warning| terminal::complain("warning", format_args!("{from}: {warning}")));
    outcome.map_err(|error| match error.kind() {
        ErrorKind::Io | ErrorKind::Cancelled => error.at(format_args!("cannot convert {from} to {to}")),
        _ => error.at(&from),
    })?;
    match destination.commit() {
        Err(error) if error.io_kind() == Some(io::ErrorKind::BrokenPipe) => Ok(()),
        outcome => outcome.map_err(|error| error.at(&to)),
    }
}
