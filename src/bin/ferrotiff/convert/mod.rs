//! `ferrotiff convert`.

mod color;
mod conform;
pub mod destination;
mod export;
pub mod geometry;
pub mod log;
pub mod progress;
mod tiff;

use std::io;
use std::path::Path;

use ferrotiff::{Audit, ErrorKind, ExportFormat, ImportFormat, PageList, Reader, Result, Threads};

use crate::arguments::{CompressionChoice, Convert, Format};
use crate::input::{self, misuse};
use crate::terminal::name;
pub use color::ColorOptions;
use destination::Destination;
use log::Log;
use progress::Progress;

/// A TIFF file under one of these endings would only mislead.
const OTHER_FORMATS: [&str; 9] = ["jxl", "gif", "bmp", "webp", "avif", "heic", "psd", "ppm", "pgm"];

/// What every part of a conversion needs.
struct Job<'a> {
    arguments: &'a Convert,
    threads: Threads,
    progress: Progress,
    log: Log,
}

fn format_of(arguments: &Convert) -> Result<Format> {
    let ending = arguments.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = match (arguments.format, ending.as_str()) {
        (Some(format), _) => format,
        (None, "png") => Format::Other(ExportFormat::Png),
        (None, "jpg" | "jpeg" | "jpe" | "jfif") => Format::Other(ExportFormat::Jpeg),
        (None, "pdf") => Format::Other(ExportFormat::Pdf),
        (None, ending) if OTHER_FORMATS.contains(&ending) => {
            return Err(misuse(format!("only TIFF, PNG, JPEG and PDF are written, not .{ending}")));
        }
        (None, _) => Format::Tiff,
    };
    match format {
        Format::Other(other) => export::check(&arguments.tiff, other).map(|()| format),
        Format::Tiff if arguments.png != Default::default() => {
            Err(misuse("OUT is TIFF, so the options under \"PNG, JPEG and PDF output\" in --help do not apply"))
        }
        Format::Tiff if arguments.tiff.quality.is_some() && arguments.tiff.compression.is_none() => {
            Err(misuse("--quality needs a --compression, such as jpeg"))
        }
        Format::Tiff => Ok(format),
    }
}

/// Opens IN. A PNG or JPEG file becomes a TIFF file first, for which a compression may have to be chosen.
fn open(arguments: &mut Convert, format: Format, threads: Threads) -> Result<Reader> {
    let file = input::open_file(&arguments.input)?;
    if ImportFormat::of(&file)?.is_none() {
        let source = input::read(file, threads)?;
        if let Some(index) = arguments.page.filter(|_| format == Format::Tiff && arguments.tiff.profile.is_none()) {
            let needed = Some(PageList::of_page(&source, index)?);
            if needed != arguments.chosen_pages() {
                (arguments.page, arguments.pages) = (None, needed);
            }
        }
        return Ok(source);
    }
    let source = input::import(&file, threads)?;
    if format == Format::Tiff && arguments.tiff.profile.is_none() {
        let (options, asked) = (tiff::copy_options(arguments)?.for_import(&source.page(0)?), &mut arguments.tiff);
        asked.compression = options.compression.map(CompressionChoice::Named).or(asked.compression);
        asked.predictor = options.predictor;
    }
    Ok(source)
}

/// Has the library compare the finished output with the input, and logs what it lacks.
fn audit(job: &mut Job, source: &Reader, destination: &Destination, format: Format, is_in_place: bool) -> Result<()> {
    let (asked, mut audit) = (&job.arguments.tiff, Audit::default());
    (audit.options, audit.page, audit.profile) =
        (tiff::copy_options(job.arguments)?, job.arguments.page, asked.profile);
    audit.pages = job.arguments.pages.clone();
    match format {
        Format::Tiff => {
            let copy = input::read(destination.file()?, job.threads)?;
            job.log.extend(&audit.losses(source, Some(&copy))?);
            if asked.verify {
                let verified = audit.verify(source, &copy, &mut |done| job.progress.show(done));
                verified.map_err(|error| error.at("--verify"))?;
            }
        }
        Format::Other(_) if is_in_place => job.log.extend(&audit.losses(source, None)?),
        // Nobody expects a picture beside its original to hold all of that.
        Format::Other(_) => {}
    }
    Ok(())
}

pub fn run(mut arguments: Convert) -> Result<()> {
    let name = |path: &Path, stream: &str| if path.as_os_str() == "-" { stream.into() } else { name(path) };
    let (from, to) = (name(&arguments.input, "standard input"), name(&arguments.output, "standard output"));
    let format = format_of(&arguments)?;
    let threads = arguments.threads.map_or(Threads::Auto, |count| Threads::Count(count.into()));
    let source = open(&mut arguments, format, threads).map_err(|error| error.at(&from))?;
    let arguments = &arguments;
    let destination = Destination::new(&arguments.output).map_err(|error| error.at(&to))?;
    let mut job = Job { arguments, threads, progress: Progress::new(), log: Log::default() };
    job.log.extend_about(None, source.take_warnings());
    let outcome = match format {
        Format::Tiff => tiff::write(&mut job, &source, destination.file()?),
        Format::Other(other) => export::write(&mut job, &source, other, destination.file()?),
    };
    let is_in_place = destination.replaces(&arguments.input);
    let outcome = outcome.and_then(|()| audit(&mut job, &source, &destination, format, is_in_place));
    let Job { progress, mut log, .. } = job;
    let outcome = outcome.and_then(|()| progress.step(1.0));
    drop(progress);
    log.extend_about(None, source.take_warnings());
    log.print(&from);
    outcome.map_err(|error| match error.kind() {
        ErrorKind::Io | ErrorKind::Cancelled => error.at(format_args!("cannot convert {from} to {to}")),
        _ => error.at(&from),
    })?;
    if let Some(loss) = log.first_loss.filter(|_| is_in_place && !arguments.allow_loss) {
        return Err(crate::job::refusal(loss).at(&to));
    }
    match destination.commit() {
        Err(error) if error.io_kind() == Some(io::ErrorKind::BrokenPipe) => Ok(()),
        outcome => outcome.map_err(|error| error.at(&to)),
    }
}
