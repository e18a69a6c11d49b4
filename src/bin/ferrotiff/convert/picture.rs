//! The arguments as a [`Picture`].

use std::io;
use std::path::Path;

use ferrotiff::{Error, ImageChoice, Picture, PictureOptions, Reader, Result};

use super::Job;
use super::progress::check_interruption;
use crate::input::misuse;

pub fn options(job: &Job) -> PictureOptions {
    let (asked, mut options) = (&job.arguments.png, PictureOptions::default());
    options.image = match asked.subifd {
        Some(number) => ImageChoice::SubImage(number),
        None if asked.thumbnail => ImageChoice::Own,
        None => ImageChoice::Main,
    };
    options.max_size = asked.max_size.map(|most| (most, most));
    options.folder = Some(job.arguments.input.parent().unwrap_or(Path::new("")).into());
    (options.stretch, options.keep_going, options.own_thread) = (asked.stretch, asked.keep_going, true);
    options.management = job.arguments.color.management();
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

pub fn open(job: &mut Job, source: &Reader, index: u32, options: PictureOptions) -> Result<Picture> {
    let picture = Picture::new(source, index, &options, &mut |done| job.progress.show(done));
    check_interruption().and(picture.map_err(with_advice))
}
