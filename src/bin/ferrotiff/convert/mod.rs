//! `ferrotiff convert`.

mod conform;
mod destination;
mod log;
mod picture;
mod png;
mod progress;
mod reduce;
mod tiff;

use std::io;
use std::path::Path;

use ferrotiff::{ErrorKind, Result, Threads};

use crate::arguments::{Convert, Format};
use crate::input::{self, misuse};
use crate::terminal::name;
use destination::Destination;
use log::Log;
use progress::Progress;

/// A TIFF file under one of these endings would only mislead.
const OTHER_FORMATS: [&str; 12] =
    ["jpg", "jpeg", "jxl", "gif", "bmp", "webp", "avif", "heic", "pdf", "psd", "ppm", "pgm"];

/// What every part of a conversion needs.
struct Job<'a> {
    arguments: &'a Convert,
    threads: Threads,
    progress: Progress,
    log: Log,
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
    let name = |path: &Path, stream: &str| if path.as_os_str() == "-" { stream.into() } else { name(path) };
    let (from, to) = (name(&arguments.input, "standard input"), name(&arguments.output, "standard output"));
    let format = format_of(arguments)?;
    let threads = arguments.threads.map_or(Threads::Auto, |count| Threads::Count(count.into()));
    let source = input::open(&arguments.input, threads).map_err(|error| error.at(&from))?;
    let destination = Destination::new(&arguments.output).map_err(|error| error.at(&to))?;
    let mut job = Job { arguments, threads, progress: Progress::new()?, log: Log::default() };
    let outcome = match format {
        Format::Tiff => tiff::write(&mut job, &source, destination.file()?),
        Format::Png => png::write(&mut job, &source, destination.file()?),
    };
    let Job { progress, mut log, .. } = job;
    let outcome = outcome.and_then(|()| progress.step(1.0));
    drop(progress);
    log.extend(&source.warnings());
    log.print(&from);
    outcome.map_err(|error| match error.kind() {
        ErrorKind::Io | ErrorKind::Cancelled => error.at(format_args!("cannot convert {from} to {to}")),
        _ => error.at(&from),
    })?;
    if log.has_loss && destination.replaces(&arguments.input) {
        return Err(misuse("part of the file cannot be copied, so it is not replaced: give OUT another name").at(&to));
    }
    match destination.commit() {
        Err(error) if error.io_kind() == Some(io::ErrorKind::BrokenPipe) => Ok(()),
        outcome => outcome.map_err(|error| error.at(&to)),
    }
}
