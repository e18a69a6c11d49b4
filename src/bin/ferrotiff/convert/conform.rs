//! `--profile`: the arguments as a [`Conversion`].

use ferrotiff::profile::Conversion;
use ferrotiff::profile::check::Profile;
use ferrotiff::{CopyOptions, Error, Reader, Result, Writer};

use super::Job;
use super::progress::check_interruption;

/// Phrases of the library's errors, and how the command says the same in terms of its options.
const WORDING: [(&str, &str); 3] = [
    ("naming a compression would", "a --compression would"),
    ("or compose the page", "or the page to PNG"),
    (
        "TIFF/EP chooses the layout itself: it takes only a compression and a quality",
        "--profile ep chooses the layout itself: it takes only --compression and --quality",
    ),
];

fn reworded(error: Error) -> Error {
    let message = error.to_string();
    match WORDING.iter().find(|(general, _)| message.contains(general)) {
        Some((general, own)) => Error::new(error.kind(), message.replace(general, own)),
        None => error,
    }
}

pub fn write(
    job: &mut Job,
    source: &Reader,
    writer: &mut Writer,
    profile: Profile,
    options: &CopyOptions,
) -> Result<()> {
    let mut conversion = Conversion::new(profile);
    let quality = job.arguments.tiff.quality.unwrap_or(conversion.options.codec.jpeg.quality);
    conversion.options = options.clone();
    conversion.options.codec.jpeg.quality = quality;
    let mut progress = |done| job.progress.show(done);
    let outcome = match job.arguments.chosen_pages() {
        Some(pages) => conversion.convert_pages(source, &pages, writer, &mut progress),
        None => conversion.convert_file(source, writer, &mut progress),
    };
    job.log.extend(&writer.take_warnings());
    check_interruption().and(outcome.map_err(reworded))
}
