//! To TIFF/EP: each image, with the thumbnail and the camera data that belong to it, becomes a frame.

use ferrotiff::profile::ep::{self, Coding};
use ferrotiff::tags::Compression;
use ferrotiff::{Reader, Result, Writer};

use crate::convert::Job;
use crate::input::misuse;

pub fn write(job: &mut Job, source: &Reader, writer: &mut Writer) -> Result<()> {
    let (asked, only) = (&job.arguments.tiff, job.arguments.page);
    if asked.tile.is_some() || asked.strip_rows.is_some() || asked.planar.is_some() || asked.predictor.is_some() {
        return Err(misuse("--profile ep chooses the layout itself: it takes only --compression and --quality"));
    }
    let mut options = ep::Options::new(match asked.compression {
        None | Some(Compression::NONE) => Coding::Uncompressed,
        Some(Compression::JPEG) => Coding::Jpeg,
        Some(other) => return Err(misuse(format!("TIFF/EP is uncompressed or JPEG, not {other}"))),
    });
    options.quality = asked.quality.unwrap_or(options.quality);
    let (pages, mut is_empty) = (source.page_count()?, true);
    for frame in ep::frames(source) {
        let frame = match (frame, only) {
            (Ok(frame), Some(index)) if frame.page == index => frame,
            (_, Some(_)) => continue,
            (frame, None) => frame?,
        };
        job.progress.page = if only.is_some() { (0, 1) } else { (frame.page, pages) };
        let copied = ep::copy_frame(writer, &frame, &options, &mut |done| job.progress.show(done));
        job.warn(copied.map_err(|error| error.at(format_args!("page {}", frame.page)))?);
        job.warn(frame.warnings);
        is_empty = false;
    }
    if is_empty {
        let index = only.unwrap_or(0);
        source.page(index)?;
        return Err(misuse(format!("page {index} is no frame of its own")));
    }
    Ok(())
}
