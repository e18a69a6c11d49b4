//! To TIFF/EP: each image, with the thumbnail and the camera data that belong to it, becomes a frame.

use std::ops::Range;

use super::{Conversion, fraction_of_all, log_of};
use crate::profile::ep::{Coding, Frame, Options, copy_frame};
use crate::tags::Compression;
use crate::{CopyOptions, Error, Progress, Result, Writer};

fn frame_options(asked: &CopyOptions) -> Result<Options> {
    if asked.tiling.is_some() || asked.planar.is_some() || asked.predictor.is_some() {
        return Err(Error::usage("TIFF/EP chooses the layout itself: it takes only a compression and a quality"));
    }
    let coding = match asked.compression {
        None | Some(Compression::NONE) => Coding::Uncompressed,
        Some(Compression::JPEG) => Coding::Jpeg,
        Some(other) => return Err(Error::usage(format!("TIFF/EP is uncompressed or JPEG, not {other}"))),
    };
    Ok(Options { quality: asked.codec.jpeg.quality, ..Options::new(coding) })
}

impl Conversion {
    /// Copies `frames`, which start on `pages` of their file.
    pub(super) fn write_frames(
        &self,
        frames: impl IntoIterator<Item = Result<Frame>>,
        pages: Range<u32>,
        target: &mut Writer,
        progress: &mut Progress,
    ) -> Result<()> {
        let options = frame_options(&self.options)?;
        for frame in frames {
            let frame = frame?;
            let mut progress = |done| progress(fraction_of_all(&pages, frame.page, done));
            let copied = copy_frame(target, &frame, &options, &mut progress);
            copied.map_err(|error| error.at(format_args!("page {}", frame.page)))?;
            log_of(target).note(&frame.warnings);
        }
        Ok(())
    }
}
