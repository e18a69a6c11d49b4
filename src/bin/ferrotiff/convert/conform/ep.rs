//! To TIFF/EP: each image, with the thumbnail and the camera data that belong to it, becomes a frame.

use ferrotiff::profile::ep::{self, Coding, Frame};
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
    let mut copy = |frame: Frame, place: (u32, u32)| {
        job.progress.page = place;
        let copied = ep::copy_frame(writer, &frame, &options, &mut |done| job.progress.show(done));
        job.log.extend(&copied.map_err(|error| error.at(format_args!("page {}", frame.page)))?);
        job.log.extend(&frame.warnings);
        Ok(())
    };
    if let Some(index) = only {
        return copy(ep::frame_at(source, index)?, (0, 1));
    }
    let pages = source.page_count()?;
    ep::frames(source).try_for_each(|frame| {
        let frame = frame?;
        let place = (frame.page, pages);
        copy(frame, place)
    })
}
