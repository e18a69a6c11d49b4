//! TIFF to PNG, JPEG or PDF.

use std::fs::File;
use std::io;
use std::path::Path;

use ferrotiff::tags::Compression;
use ferrotiff::{Error, ExportFormat, ExportOptions, ImageChoice, PictureOptions, Reader, Result};

use super::Job;
use super::progress::check_interruption;
use crate::arguments::{CompressionChoice, Convert, TiffOptions};
use crate::input::misuse;

/// The quality that `--compression jpeg` stands for in a PDF file.
const USUAL_QUALITY: u8 = 75;

/// Refuses the options that only TIFF has.
pub fn check(asked: &TiffOptions, format: ExportFormat) -> Result<()> {
    let (name, may_be_lossy) = match format {
        ExportFormat::Jpeg => ("JPEG", true),
        ExportFormat::Pdf => ("PDF", true),
        _ => ("PNG", false),
    };
    let mut allowed = TiffOptions::default();
    if may_be_lossy {
        allowed.quality = asked.quality;
        // `--compression jpeg` only says aloud what a quality implies.
        allowed.compression = asked.compression.and(Some(CompressionChoice::Named(Compression::JPEG)));
    }
    let but = if may_be_lossy { ", but for --quality" } else { "" };
    match *asked == allowed {
        true => Ok(()),
        false => {
            Err(misuse(format!("OUT is {name}, so the options under \"TIFF output\" in --help do not apply{but}")))
        }
    }
}

fn picture_options(arguments: &Convert) -> PictureOptions {
    let (asked, mut options) = (&arguments.png, PictureOptions::default());
    options.image = match asked.subifd {
        Some(number) => ImageChoice::SubImage(number),
        None if asked.thumbnail => ImageChoice::Own,
        None => ImageChoice::Main,
    };
    options.max_size = asked.max_size.map(|most| (most, most));
    (options.geometry, options.use_overviews) = (arguments.geometry.geometry(), options.image == ImageChoice::Main);
    options.folder = Some(arguments.input.parent().unwrap_or(Path::new("")).into());
    (options.stretch, options.keep_going, options.own_thread) = (asked.stretch, asked.keep_going, true);
    options.management = arguments.color.management();
    options
}

/// Adds what the user can do about an error in preparing a picture.
fn with_advice(error: Error) -> Error {
    if error.io_kind() == Some(io::ErrorKind::NotFound) {
        misuse(format!("{error}; put it beside the page, or pass --keep-going"))
    } else if error.to_string().ends_with("may lack components") {
        misuse(format!("{error}; pass --keep-going to compose the rest"))
    } else {
        error
    }
}

pub fn write(job: &mut Job, source: &Reader, format: ExportFormat, mut file: File) -> Result<()> {
    let (arguments, mut options) = (job.arguments, ExportOptions::new(format));
    options.picture = picture_options(arguments);
    options.quality = arguments.tiff.quality;
    if format == ExportFormat::Pdf && arguments.tiff.compression.is_some() {
        options.quality.get_or_insert(USUAL_QUALITY);
    }
    options.pages = match &arguments.pages {
        Some(list) => list.pages(source)?,
        None => Vec::from_iter(arguments.page),
    };
    let outcome = source.export(&mut file, &options, &mut |done| job.progress.show(done));
    job.log.extend(&check_interruption().and(outcome.map_err(with_advice))?);
    Ok(())
}
